// A page is a fixed script and style, and one block of JSON that the script turns into text nodes and drawings.
#pragma once

#include <filesystem>
#include <string_view>

#include "formats/json.hpp"

namespace boardtwin::html {

/// `page` is one that page/embed.cmake has made.
void write_page(const std::filesystem::path& path, std::string_view page, std::string_view title, const Json& data);

}  // namespace boardtwin::html

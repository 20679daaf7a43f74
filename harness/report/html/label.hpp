// A name or message from the user or the firmware, as the page shows it: printable, and of bounded length.
#pragma once

#include <string>
#include <string_view>

#include "formats/text.hpp"

namespace boardtwin::html {

inline std::string label(std::string_view text, std::size_t longest = 120) {
    return printable(text.substr(0, longest)) + (text.size() > longest ? "..." : "");
}

}  // namespace boardtwin::html

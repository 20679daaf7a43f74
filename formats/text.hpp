// Text as people save it, and text made safe to show.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "formats/error.hpp"

namespace boardtwin {

/// A whole file. Refuses a missing file, a folder, a device or pipe, and one over `limit` bytes.
std::string read_file(const std::filesystem::path& path, std::size_t limit);
/// UTF-8 with \n line ends, from UTF-8, UTF-16 or UTF-32 with any line ends; drops a BOM and a final Ctrl-Z.
/// Bytes that are not UTF-8 are read as Windows-1252. Refuses a NUL, which no text holds.
std::string decode_text(std::string_view bytes, const Location& where);
std::string read_text_file(const std::filesystem::path& path, std::size_t limit);

std::string_view trim(std::string_view text);
std::string to_lower(std::string_view text);
bool same_name(std::string_view a, std::string_view b);  ///< Equal but for letter case.

/// A hint for an unknown name: "did you mean X?" if one is close, else the (first few) choices.
std::string suggest(std::string_view unknown, const std::vector<std::string>& choices);

/// "a, b and c", cut short if there are many.
std::string listed(const std::vector<std::string>& names);
/// "1 byte", "2 bytes"
std::string counted(std::uint64_t count, std::string_view noun);

/// For one line of a terminal: control characters and invalid UTF-8 become \n, \r, \t or \xNN.
std::string printable(std::string_view text);
/// Input as a message shows it: printable, in single quotes, and cut if it is long.
std::string excerpt(std::string_view text);
/// A JSON string with its quotes; valid whatever the bytes.
std::string json_string(std::string_view text);
/// XML 1.0 character data or attribute content; valid whatever the bytes.
std::string xml_text(std::string_view text);

}  // namespace boardtwin

// Lines, words and digits of decoded text. Internal to formats/.
#pragma once

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <optional>
#include <string_view>

#include "formats/text.hpp"

namespace boardtwin::formats {

constexpr std::size_t mebibyte = 1 << 20;

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; }
constexpr bool is_blank(char c) { return c == ' ' || c == '\t'; }
/// -1 if `c` is not a hexadecimal digit.
constexpr int hex_digit(char c) {
    if (is_digit(c)) return c - '0';
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'f' ? (c | 0x20) - 'a' + 10 : -1;
}

constexpr bool contains(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

/// Empty unless all of the text is one number that fits.
template <typename Integer>
std::optional<Integer> whole_number(std::string_view text, int base = 10) {
    Integer value = 0;
    const char* end = text.data() + text.size();
    const auto result = std::from_chars(text.data(), end, value, base);
    return result.ec == std::errc() && result.ptr == end ? std::optional(value) : std::nullopt;
}

inline std::optional<std::uint64_t> parse_hex(std::string_view digits) {
    return whole_number<std::uint64_t>(digits, 16);
}

/// Removes the first word from `text` and returns it; empty if there is none.
inline std::string_view take_word(std::string_view& text) {
    text = trim(text);
    const auto word = text.substr(0, text.find_first_of(" \t"));
    text = trim(text.substr(word.size()));
    return trim(word);
}

/// Whether `word` is one of the words of `list`.
inline bool is_one_of(std::string_view word, std::string_view list) {
    while (!list.empty()) {
        if (same_name(take_word(list), word)) return true;
    }
    return false;
}

/// Whether a trimmed line is empty or a comment, in any of the ways that assemblers and their users mark one.
constexpr bool is_remark(std::string_view line) {
    return line.empty() || line[0] == ';' || line[0] == '#' || line[0] == '*' || line.starts_with("//");
}

class LineReader {
public:
    explicit LineReader(std::string_view text) : rest_(text) {}

    bool next() {
        if (rest_.empty()) return false;
        line_ = rest_.substr(0, rest_.find('\n'));
        rest_.remove_prefix(std::min(line_.size() + 1, rest_.size()));
        ++number_;
        return true;
    }
    /// Passes over blank lines and comments, and trims the line.
    bool next_content() {
        while (next()) {
            line_ = trim(line_);
            if (!is_remark(line_)) return true;
        }
        return false;
    }

    std::string_view line() const { return line_; }
    int number() const { return number_; }

private:
    std::string_view rest_;
    std::string_view line_;
    int number_ = 0;
};

}  // namespace boardtwin::formats

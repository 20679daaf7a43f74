// Names, and text made safe to show.
#include "formats/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "formats/utf8.hpp"

namespace boardtwin {
namespace {

using namespace formats;

char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c + ('a' - 'A')) : c; }

// Insertions, deletions, changes and swaps of neighbours each count as one.
std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> older(b.size() + 1), old(b.size() + 1), row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (std::size_t i = 1; i <= a.size(); ++i) {
        older.swap(old);
        old.swap(row);
        row[0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (a[i - 1] != b[j - 1])});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                row[j] = std::min(row[j], older[j - 2] + 1);
            }
        }
    }
    return row.back();
}

const std::string* closest(std::string_view unknown, const std::vector<std::string>& choices) {
    constexpr std::size_t longest_name = 100;
    if (unknown.empty() || unknown.size() > longest_name) return nullptr;
    const std::string name = to_lower(unknown);
    const std::size_t allowed = std::min<std::size_t>((name.size() + 1) / 3, 3);
    const std::string* best = nullptr;
    std::size_t best_distance = allowed + 1;
    for (const std::string& choice : choices) {
        if (choice.size() > longest_name) continue;
        const std::string candidate = to_lower(choice);
        std::size_t distance = edit_distance(name, candidate);
        const bool abbreviates = name.size() >= 3 && candidate.starts_with(name);
        if (abbreviates) distance = std::min(distance, allowed);
        if (distance < best_distance) {
            best = &choice;
            best_distance = distance;
        }
    }
    return best;
}

// Line separators and changes of writing direction disturb a terminal as much as control codes do.
bool is_control(char32_t code) {
    return code < 0x20 || (code >= 0x7F && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069);
}

/// `escape` gives the replacement for a character, or nothing to keep it.
template <typename Escape>
std::string escaped(std::string_view text, Escape escape) {
    std::string result;
    result.reserve(text.size());
    while (!text.empty()) {
        const Character character = first_character(text);
        const auto bytes = text.substr(0, character.size);
        const std::string replacement = escape(character, bytes);
        result += replacement.empty() ? bytes : replacement;
        text.remove_prefix(character.size);
    }
    return result;
}

std::string short_escape(char32_t code) {
    switch (code) {
        case '\n': return "\\n";
        case '\r': return "\\r";
        case '\t': return "\\t";
        default: return {};
    }
}

std::string hex_escapes(std::string_view bytes) {
    std::string result;
    for (const unsigned char byte : bytes) result += fmt::format("\\x{:02X}", byte);
    return result;
}

}  // namespace

std::string_view trim(std::string_view text) {
    const auto is_space = [](char c) { return c == ' ' || (c >= '\t' && c <= '\r'); };
    while (!text.empty() && (is_space(text.front()) || text.starts_with(no_break_space))) {
        text.remove_prefix(is_space(text.front()) ? 1 : no_break_space.size());
    }
    while (!text.empty() && (is_space(text.back()) || text.ends_with(no_break_space))) {
        text.remove_suffix(is_space(text.back()) ? 1 : no_break_space.size());
    }
    return text;
}

std::string to_lower(std::string_view text) {
    std::string result(text);
    std::transform(result.begin(), result.end(), result.begin(), lower);
    return result;
}

bool same_name(std::string_view a, std::string_view b) {
    return std::equal(a.begin(), a.end(), b.begin(), b.end(), [](char x, char y) { return lower(x) == lower(y); });
}

std::string suggest(std::string_view unknown, const std::vector<std::string>& choices) {
    constexpr std::size_t most_shown = 16;
    if (choices.empty()) return "there is nothing to choose from";
    if (const std::string* near = closest(unknown, choices)) return "did you mean " + *near + "?";
    if (choices.size() == 1) return "the only choice is " + choices[0];
    std::string hint = "the choices are " + choices[0];
    for (std::size_t i = 1; i < std::min(choices.size(), most_shown); ++i) hint += ", " + choices[i];
    if (choices.size() > most_shown) hint += fmt::format(" and {} more", choices.size() - most_shown);
    return hint;
}

std::string listed(const std::vector<std::string>& names) {
    constexpr std::size_t most = 8;
    if (names.size() < 2) return names.empty() ? "" : names.front();
    const std::size_t before_last = std::min(names.size() - 1, most - 1);
    return fmt::format("{} and {}", fmt::join(names.begin(), names.begin() + before_last, ", "),
                       names.size() > most ? fmt::format("{} more", names.size() - before_last) : names.back());
}

std::string counted(std::uint64_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string printable(std::string_view text) {
    return escaped(text, [](const Character& character, std::string_view bytes) -> std::string {
        if (character.valid && !is_control(character.code)) return {};
        const std::string escape = short_escape(character.code);
        return escape.empty() ? hex_escapes(bytes) : escape;
    });
}

std::string excerpt(std::string_view text) { return "'" + printable(shorten(text, 60)) + "'"; }

// A byte that is not UTF-8 becomes the Latin-1 character of that number, so its value can still be seen.
std::string json_string(std::string_view text) {
    const auto escape = [](const Character& character, std::string_view bytes) -> std::string {
        if (character.code == '"' || character.code == '\\') return fmt::format("\\{}", bytes);
        if (character.valid && !is_control(character.code)) return {};
        const std::string brief = short_escape(character.code);
        return brief.empty() ? fmt::format("\\u{:04x}", static_cast<unsigned>(character.code)) : brief;
    };
    return '"' + escaped(text, escape) + '"';
}

std::string xml_text(std::string_view text) {
    return escaped(text, [](const Character& character, std::string_view bytes) -> std::string {
        switch (character.code) {
            case '&': return "&amp;";
            case '<': return "&lt;";
            case '>': return "&gt;";
            case '"': return "&quot;";
            case '\'': return "&apos;";
            // In an attribute, a parser would turn these into spaces.
            case '\t':
            case '\n':
            case '\r': return fmt::format("&#{};", static_cast<unsigned>(character.code));
            default: break;
        }
        // XML 1.0 forbids most of these even as character references.
        const bool forbidden =
            !character.valid || is_control(character.code) || character.code == 0xFFFE || character.code == 0xFFFF;
        return forbidden ? hex_escapes(bytes) : std::string();
    });
}

}  // namespace boardtwin

// What the PIC18's linkers write: the maps of MPLINK (MPASM, C18) and gplink (gpasm, SDCC), and XC8's .sym and .map.
#include <map>

#include "formats/address_space.hpp"
#include "formats/scan.hpp"
#include "formats/symbols/readers.hpp"

namespace boardtwin::formats {
namespace {

/// A C name is found with the compiler's underscore or without.
void add_pic_symbol(std::vector<Symbol>& symbols, std::string_view name, std::uint64_t value, bool in_file) {
    if (value != space::offset_of(value)) return;
    const auto offset = static_cast<std::uint32_t>(value);
    const bool in_eeprom = offset >= space::pic_eeprom_in_image;
    const std::uint32_t address =
        in_eeprom ? space::eeprom + offset - space::pic_eeprom_in_image : (in_file ? space::data : 0) + offset;
    const Symbol::Kind kind = in_file || in_eeprom ? Symbol::Kind::data : Symbol::Kind::code;
    symbols.push_back({std::string(name), address, kind});
    if (name.size() > 1 && name[0] == '_' && is_letter(name[1]))
        symbols.push_back({std::string(name.substr(1)), address, kind});
}

/// `memory` is 0 for code and 1 for the file registers; it is empty for an absolute value.
void add_xc8_symbol(std::vector<Symbol>& symbols, std::string_view name, std::uint64_t value, std::string_view memory) {
    const bool linkers_own = (name.starts_with("__") && !name.starts_with("___")) || name.starts_with("intlevel");
    const bool is_register = memory.empty() && name.starts_with('_') && value >= 0xF80 && value <= 0xFFF;
    if (linkers_own || !(memory == "0" || memory == "1" || is_register)) return;
    add_pic_symbol(symbols, name, value, memory != "0");
}

std::vector<std::string_view> words_of_line(std::string_view line) {
    std::vector<std::string_view> words;
    for (line = trim(line); !line.empty();) words.push_back(take_word(line));
    return words;
}

}  // namespace

std::optional<std::vector<Symbol>> parse_mplink_map(std::string_view text) {
    const std::size_t start = text.find("Symbols - Sorted by Name");
    if (start == std::string_view::npos) return std::nullopt;
    std::vector<Symbol> symbols;
    for (LineReader lines(text.substr(start)); lines.next() && !contains(lines.line(), "Sorted by Address");) {
        const auto words = words_of_line(lines.line());
        if (words.size() < 4 || !words[1].starts_with("0x") || !is_one_of(words[2], "program data")) continue;
        if (const auto value = parse_hex(words[1].substr(2)))
            add_pic_symbol(symbols, words[0], *value, words[2] == "data");
    }
    return symbols;
}

std::optional<std::vector<Symbol>> parse_xc8_symbols(std::string_view text) {
    const std::size_t end = text.find("\n%segments");
    if (end == std::string_view::npos) return std::nullopt;
    std::vector<Symbol> symbols;
    for (LineReader lines(text.substr(0, end)); lines.next();) {
        // Name, value, a base, class and memory.
        const auto words = words_of_line(lines.line());
        const auto value = words.size() == 5 ? parse_hex(words[1]) : std::nullopt;
        if (value) add_xc8_symbol(symbols, words[0], *value, words[3] == "ABS" ? "" : words[4]);
    }
    return symbols;
}

std::optional<std::vector<Symbol>> parse_xc8_map(std::string_view text) {
    if (!contains(text, "Machine type is 18") || !contains(text, "Symbol Table")) return std::nullopt;
    LineReader lines(text);
    std::map<std::string_view, std::string_view> memories{{"(abs)", ""}};
    while (lines.next() && trim(lines.line()) != "Symbol Table") {
        // Name, link, load, length, selector and memory. A section of bits has a scale too, and no byte addresses.
        const auto words = words_of_line(lines.line());
        if (words.size() == 6 && words[5].size() == 1 && parse_hex(words[1])) memories.emplace(words[0], words[5]);
    }
    std::vector<Symbol> symbols;
    while (lines.next() && !contains(lines.line(), "FUNCTION INFORMATION")) {
        const auto words = words_of_line(lines.line());
        for (std::size_t i = 0; i + 3 <= words.size(); i += 3) {
            const auto section = memories.find(words[i + 1]);
            const auto value = parse_hex(words[i + 2]);
            if (section != memories.end() && value) add_xc8_symbol(symbols, words[i], *value, section->second);
        }
    }
    return symbols;
}

}  // namespace boardtwin::formats

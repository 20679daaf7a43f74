// One reader for each kind of symbol file. Internal to formats/.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/elf_file.hpp"
#include "formats/symbols/symbols.hpp"

namespace boardtwin::formats {

std::vector<Symbol> elf_symbols(const ElfFile& elf);

/// Each gives nothing for text in another format, and throws for damaged text in its own.
std::optional<std::vector<Symbol>> parse_nm_list(std::string_view text, const std::string& file, const Image* program);
std::optional<std::vector<Symbol>> parse_easy68k_listing(std::string_view text, const std::string& file);
std::optional<std::vector<Symbol>> parse_linker_map(std::string_view text);
std::optional<std::vector<Symbol>> parse_ti_map(std::string_view text);
std::optional<std::vector<Symbol>> parse_mpasm_listing(std::string_view text);
std::optional<std::vector<Symbol>> parse_mplink_map(std::string_view text);
std::optional<std::vector<Symbol>> parse_xc8_symbols(std::string_view text);
std::optional<std::vector<Symbol>> parse_xc8_map(std::string_view text);
std::optional<std::vector<Symbol>> parse_sdcc_map(std::string_view text, const std::string& file);
std::optional<std::vector<Symbol>> parse_sdcc_listing(std::string_view text);
std::optional<std::vector<Symbol>> parse_sdcc_records(std::string_view text);
std::optional<std::vector<Symbol>> parse_keil_map(std::string_view text, const std::string& file);

/// SDCC and Keil put an underscore before C names. This adds the name with it and without.
void add_8051_symbol(std::vector<Symbol>& symbols, std::string_view name, std::uint32_t address);

/// Tools on 64-bit hosts extend the sign of a negative constant.
constexpr bool fits_32_bits(std::uint64_t value) { return value >> 32 == 0 || value >> 31 == UINT64_MAX >> 31; }

/// A compiler's .L and $C$ labels, and the marks ($a, $d.1, $xrv32i) that ARM and RISC-V put between code and data.
constexpr bool is_tool_label(std::string_view name) {
    if (name.starts_with(".L") || name.starts_with("$C$") || name.starts_with("$xrv")) return true;
    return name.size() >= 2 && name[0] == '$' && (name.size() == 2 || name[2] == '.');
}

}  // namespace boardtwin::formats

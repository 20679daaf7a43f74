// Symbols from ELF files, nm lists, and the listings and maps of assemblers and linkers.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace boardtwin {

struct Symbol {
    enum class Kind { code, data, constant };
    std::string name;
    std::uint32_t value = 0;
    Kind kind = Kind::code;
};

class SymbolTable {
public:
    SymbolTable() = default;
    explicit SymbolTable(std::vector<Symbol> symbols);

    /// The exact name, or else the only one that differs in letter case; null if none.
    const Symbol* find(std::string_view name) const;
    /// "copy+6" from the nearest label at or below, not a constant, within 4 KiB; empty if none.
    std::string describe(std::uint32_t address) const;
    const std::vector<Symbol>& all() const { return symbols_; }

private:
    std::vector<Symbol> symbols_;
    std::vector<std::size_t> by_name_;
    std::vector<std::size_t> labels_by_address_;  ///< The best label of each address.
};

struct Image;

/// `program` is what they are for, if that is known. It betrays an nm list that is not in hexadecimal.
SymbolTable read_symbols(const std::filesystem::path& path, const Image* program = nullptr);
/// From the image itself if it is ELF, else from NAME.sym, .L68, .lst or .map beside it; empty if there are none.
/// Passes over a file in another tool's format, but refuses a damaged one in a format that it knows.
SymbolTable find_symbols(const std::filesystem::path& image, const Image* program = nullptr);

}  // namespace boardtwin

// The symbol table of an ELF program.
#include "formats/scan.hpp"
#include "formats/symbols/readers.hpp"

namespace boardtwin::formats {
namespace {

// Names may share bytes of the string table, so their total is not bounded by the size of the file.
constexpr std::size_t most_symbol_name_bytes = 64 * mebibyte;

std::optional<Symbol::Kind> kind_of(const GElf_Sym& symbol, const ElfFile& elf) {
    const int type = GELF_ST_TYPE(symbol.st_info);
    if (type != STT_NOTYPE && type != STT_OBJECT && type != STT_FUNC) return std::nullopt;
    if (symbol.st_shndx == SHN_ABS) return Symbol::Kind::constant;
    if (symbol.st_shndx == SHN_UNDEF || symbol.st_shndx >= elf.sections().size()) return std::nullopt;
    const auto flags = elf.sections()[symbol.st_shndx].sh_flags;
    return (flags & SHF_EXECINSTR) != 0 && type != STT_OBJECT ? Symbol::Kind::code : Symbol::Kind::data;
}

}  // namespace

std::vector<Symbol> elf_symbols(const ElfFile& elf) {
    const auto& sections = elf.sections();
    const auto table = std::find_if(sections.begin(), sections.end(),
                                    [](const GElf_Shdr& section) { return section.sh_type == SHT_SYMTAB; });
    if (table == sections.end()) return {};
    Elf_Data* entries = elf_getdata(elf_getscn(elf.handle(), table - sections.begin()), nullptr);
    if (entries == nullptr || table->sh_link >= sections.size()) elf.refuse_damaged("its symbols cannot be read");
    const auto names = elf.bytes(sections[table->sh_link].sh_offset, sections[table->sh_link].sh_size);

    std::vector<Symbol> symbols;
    std::size_t name_bytes = 0;
    GElf_Sym entry;
    for (int i = 0; gelf_getsym(entries, i, &entry) != nullptr; ++i) {
        const auto kind = kind_of(entry, elf);
        if (!kind || !fits_32_bits(entry.st_value)) continue;
        const std::size_t end = names.find('\0', entry.st_name);
        if (end == std::string_view::npos) elf.refuse_damaged("a symbol's name lies outside the string table");
        const auto name = names.substr(entry.st_name, end - entry.st_name);
        name_bytes += name.size();
        if (name_bytes > most_symbol_name_bytes) elf.refuse_damaged("its symbols' names are too long");
        if (name.empty() || is_tool_label(name)) continue;
        // Bit 0 of an ARM function's value selects Thumb; it is no part of the address.
        const bool thumb = elf.header().e_machine == EM_ARM && GELF_ST_TYPE(entry.st_info) == STT_FUNC;
        symbols.push_back({std::string(name), static_cast<std::uint32_t>(entry.st_value) & ~(thumb ? 1U : 0U), *kind});
    }
    return symbols;
}

}  // namespace boardtwin::formats

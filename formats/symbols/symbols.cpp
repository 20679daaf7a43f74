// Finds a program's symbol file, and tells its format.
#include "formats/symbols/symbols.hpp"

#include <algorithm>
#include <utility>

#include "formats/input_file.hpp"
#include "formats/input_source.hpp"
#include "formats/scan.hpp"
#include "formats/symbols/readers.hpp"
#include "formats/text.hpp"

namespace boardtwin {
namespace {

using namespace formats;
namespace fs = std::filesystem;

constexpr std::size_t largest_symbol_file = 64 * mebibyte;

bool has_extension(const fs::path& path, std::string_view extension) {
    return same_name(path.extension().native(), extension);
}

/// Nothing if the format is not known.
std::optional<std::vector<Symbol>> parse_symbols(const fs::path& path, const Image* program) {
    const std::string file = path.string();
    std::string bytes = read_file(path, largest_symbol_file);
    if (is_elf(bytes)) return elf_symbols(ElfFile(std::move(bytes), {file}));
    std::string text;
    try {
        text = decode_text(bytes, {file});
    } catch (const InputError&) {
        return std::nullopt;
    }
    // An .rst differs from the .lst before it only in having the linked addresses.
    if (has_extension(path, ".rst")) return parse_sdcc_listing(text);
    if (auto symbols = parse_sdcc_map(text, file)) return symbols;
    if (auto symbols = parse_sdcc_records(text)) return symbols;
    if (auto symbols = parse_keil_map(text, file)) return symbols;
    if (auto symbols = parse_easy68k_listing(text, file)) return symbols;
    if (auto symbols = parse_linker_map(text)) return symbols;
    for (const auto parse : {parse_ti_map, parse_mpasm_listing, parse_mplink_map, parse_xc8_symbols, parse_xc8_map}) {
        if (auto symbols = parse(text)) return symbols;
    }
    return parse_nm_list(text, file, program);
}

// Files from Windows may differ from the image in the case of the whole name. The exact name goes first.
std::vector<fs::path> files_beside(const fs::path& image) {
    const std::string stem = image.stem();
    std::vector<fs::path> named_alike;
    std::error_code error;
    for (const fs::path& path : inputs_in(image.parent_path(), error)) {
        if (same_name(path.stem().native(), stem) && is_input_file(path)) named_alike.push_back(path);
    }
    std::vector<fs::path> files;
    for (const std::string_view extension : {".sym", ".L68", ".lst", ".map", ".m51", ".cdb", ".rst"}) {
        std::copy_if(named_alike.begin(), named_alike.end(), std::back_inserter(files),
                     [&](const fs::path& path) { return has_extension(path, extension); });
    }
    std::stable_partition(files.begin(), files.end(), [&](const fs::path& path) { return path.stem() == stem; });
    return files;
}

}  // namespace

SymbolTable read_symbols(const fs::path& path, const Image* program) {
    auto symbols = parse_symbols(path, program);
    const char* hint =
        "give an ELF file that is not stripped, the output of nm, an EASy68K listing, or the map of GNU ld, SDCC or "
        "Keil";
    if (!symbols) throw InputError({path}, "this is not a symbol file of a known format", hint);
    if (symbols->empty()) throw InputError({path}, "the file holds no symbols", hint);
    return SymbolTable(std::move(*symbols));
}

SymbolTable find_symbols(const fs::path& image, const Image* program) {
    std::vector<fs::path> files = files_beside(image);
    if (is_elf(InputFile(image).read(0, SELFMAG))) files.insert(files.begin(), image);
    for (const fs::path& file : files) {
        auto symbols = parse_symbols(file, program);
        if (!symbols || symbols->empty()) continue;
        // SDCC's map has only the global names.
        for (const fs::path& other : files) {
            if (other == file || !(has_extension(other, ".cdb") || has_extension(other, ".rst"))) continue;
            if (const auto more = parse_symbols(other, program))
                symbols->insert(symbols->end(), more->begin(), more->end());
        }
        return SymbolTable(std::move(*symbols));
    }
    return {};
}

}  // namespace boardtwin

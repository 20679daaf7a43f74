// Firmware images and their symbols.
#include <fmt/core.h>

#include <array>

#include "formats/image/image.hpp"
#include "formats/scan.hpp"
#include "formats/symbols/symbols.hpp"
#include "tests/fuzz/targets.hpp"

namespace boardtwin::fuzz {
namespace {

/// Gives each line that looks like an S-record or Intel HEX the right count and checksum.
std::string with_sound_records(std::string_view input) {
    std::string mended;
    for (formats::LineReader lines(input); lines.next(); mended += '\n') {
        std::string line(lines.line());
        const bool intel = line.starts_with(':');
        const std::size_t first = intel ? 1 : 2;
        if ((intel || line.starts_with('S')) && line.size() >= first + 4) {
            const std::size_t bytes = (line.size() - first) / 2;
            line.resize(first + 2 * (bytes - 1));
            line.replace(first, 2, fmt::format("{:02X}", (bytes - (intel ? 5 : 1)) & 0xFF));
            std::uint64_t sum = intel ? 0 : 0xFF;
            for (std::size_t at = first; at < line.size(); at += 2)
                sum -= formats::parse_hex(line.substr(at, 2)).value_or(0);
            line += fmt::format("{:02X}", sum & 0xFF);
        }
        mended += line;
    }
    return mended;
}

void check_image(const Image& read) {
    require(!read.chunks.empty(), "an image has data");
    std::uint32_t last = 0;
    for (const Image::Chunk& chunk : read.chunks) {
        require(!chunk.bytes.empty() && chunk.address >= last, "an image's chunks are in order");
        require(chunk.address + chunk.bytes.size() <= std::uint64_t{1} << 32, "an image ends within 4 GiB");
        last = chunk.address;
    }
}

void check_symbols(const SymbolTable& table) {
    for (const Symbol& symbol : table.all()) {
        const Symbol* found = table.find(symbol.name);
        require(found != nullptr && found->name == symbol.name, "a symbol is found by its name");
        require(!symbol.name.empty(), "a symbol has a name");
        if (symbol.kind != Symbol::Kind::constant)
            require(!table.describe(symbol.value).empty(), "a label names its address");
    }
}

}  // namespace

void image(std::string_view input) {
    constexpr std::array names{"image.hex", "image.s68", "image.bin", "image.txt", "image.lst", "image"};
    const char* name = names[input.size() % names.size()];  // It settles what the content leaves open.
    accepts([&] {
        const std::filesystem::path file = as_file(name, with_sound_records(input));
        check_image(read_image(file));
        check_image(read_image_halves(file, file));
    });
    check_image(read_image(as_file(name, input)));
}

void symbols(std::string_view input) {
    // An SDCC listing is known by its name alone.
    if (accepts([&] { check_symbols(read_symbols(as_file("symbols.rst", input))); })) return;
    const Image program{.chunks = {{0x400, std::vector<std::uint8_t>(0x100)}}};
    check_symbols(read_symbols(as_file("symbols.map", input), &program));
}

}  // namespace boardtwin::fuzz

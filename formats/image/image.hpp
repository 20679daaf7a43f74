// Firmware images: S-records, Intel HEX, TI-TXT, ELF and raw binary.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "formats/error.hpp"

namespace boardtwin {

enum class ImageFormat { s_record, intel_hex, ti_txt, elf, binary };

struct Image {
    /// One record of a text format or one segment of a binary one, so that a load error can name its line.
    struct Chunk {
        std::uint32_t address = 0;
        std::vector<std::uint8_t> bytes;
        Location where;
    };

    ImageFormat format = ImageFormat::binary;
    std::string file;
    std::vector<Chunk> chunks;  ///< Never empty; in address order; any that overlap agree.
    std::optional<std::uint32_t> entry;
    std::string cpu;  ///< Where the file says: "m68k", "msp430", "arm", "riscv", "x86-64"...; else empty.
    /// The last line of a file that lacks the end record of its format, and so may have been cut short.
    std::optional<Location> unended;
};

/// Tells the format from the content. A raw binary starts at `binary_base`.
Image read_image(const std::filesystem::path& path, std::uint32_t binary_base = 0);
/// The images of two byte-wide chips, in any format but ELF: byte N of `even` goes to base + 2N, of `odd` one above.
Image read_image_halves(const std::filesystem::path& even, const std::filesystem::path& odd, std::uint32_t base = 0);

}  // namespace boardtwin

// Intel HEX: a colon, then a count, a 16-bit offset, a type, data and a checksum.
#include <fmt/core.h>

#include <algorithm>

#include "formats/image/builder.hpp"
#include "formats/image/readers.hpp"
#include "formats/image/record.hpp"

namespace boardtwin::formats {
namespace {

enum RecordType { data_record, end_of_file, segment_address, segment_start, linear_address, linear_start };

void check_shape(int type, std::size_t size, const Location& where) {
    constexpr std::size_t sizes[] = {0, 0, 2, 4, 2, 4};
    if (type > linear_start) {
        throw InputError(where, fmt::format("unknown record type {:02X}", type), "Intel HEX has the types 00 to 05");
    }
    if (type == data_record || size == sizes[type]) return;
    throw InputError(where,
                     fmt::format("bad record length: type {:02X} holds {} bytes, not {}", type, sizes[type], size),
                     damaged_image_hint);
}

}  // namespace

Image parse_intel_hex(std::string_view text, const std::string& file) {
    ImageBuilder image(ImageFormat::intel_hex, file);
    Location where{file};
    std::uint64_t base = 0;
    bool segmented = false;
    bool awaits_data = false;
    int end_line = 0;
    for (LineReader lines(text); lines.next_content();) {
        where.line = lines.number();
        if (lines.line()[0] != ':') {
            throw InputError(where, excerpt(lines.line()) + " is not an Intel HEX record",
                             "each line must start with a colon: check that this is the assembler's output");
        }
        const auto bytes = decode_record(lines.line().substr(1), {.uncounted_bytes = 5, .sum = 0}, where);
        const std::uint32_t offset = big_endian(std::span(bytes).first(2));
        const int type = bytes[2];
        const auto data = std::span(bytes).subspan(3);
        check_shape(type, data.size(), where);
        if (end_line != 0 && type != end_of_file) refuse_after_end(where, end_line);
        awaits_data = type == segment_address || type == linear_address;
        switch (type) {
            case data_record: {
                // An offset wraps within its segment; a linear address wraps only at 4 GiB.
                const std::uint64_t room = segmented ? 0x10000 - offset : address_space - base - offset;
                const std::size_t before_wrap = std::min<std::uint64_t>(data.size(), room);
                image.add(base + offset, data.first(before_wrap), where);
                image.add(segmented ? base : 0, data.subspan(before_wrap), where);
                break;
            }
            case end_of_file: end_line = where.line; break;
            case segment_start: image.set_entry(16 * big_endian(data.first(2)) + big_endian(data.last(2))); break;
            case linear_start: image.set_entry(big_endian(data)); break;
            default:
                segmented = type == segment_address;
                base = std::uint64_t{big_endian(data)} << (segmented ? 4 : 16);
        }
    }
    if (awaits_data && end_line == 0) {
        throw InputError(where, "the file is truncated: it ends on an address, with no data and no end record",
                         damaged_image_hint);
    }
    if (end_line == 0) image.set_unended(where);
    return image.finish();
}

}  // namespace boardtwin::formats

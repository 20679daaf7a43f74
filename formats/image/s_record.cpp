// Motorola S-records: S, a type, then a count, an address, data and a checksum.
#include <fmt/core.h>

#include "formats/image/builder.hpp"
#include "formats/image/readers.hpp"
#include "formats/image/record.hpp"

namespace boardtwin::formats {
namespace {

// By record type. S4 is reserved.
constexpr std::size_t address_sizes[] = {2, 2, 3, 4, 0, 2, 3, 4, 3, 2};

int record_type(std::string_view line, const Location& where) {
    if (line.size() < 2 || (line[0] != 'S' && line[0] != 's') || !is_digit(line[1])) {
        throw InputError(where, excerpt(line) + " is not an S-record",
                         "each line must start with S0 to S9: check that this is the assembler's output");
    }
    if (line[1] == '4') throw InputError(where, "S4 is a reserved record type", "build the image without symbols");
    return line[1] - '0';
}

// Some tools widen the field of S5 instead of using S6, and some let it wrap.
void check_count(std::span<const std::uint8_t> field, std::uint64_t records, const Location& where) {
    if (field.size() > 4) throw InputError(where, "bad record length for a count record", damaged_image_hint);
    if (big_endian(field) == records % (std::uint64_t{1} << 8 * field.size())) return;
    throw InputError(where,
                     fmt::format("the count record says {} data records, but there are {}", big_endian(field), records),
                     "lines were lost or added: build or copy the file again");
}

}  // namespace

Image parse_s_records(std::string_view text, const std::string& file) {
    ImageBuilder image(ImageFormat::s_record, file);
    Location where{file};
    std::uint64_t records = 0;
    std::uint64_t records_since_count = 0;
    int end_line = 0;
    bool in_symbols = false;
    for (LineReader lines(text); lines.next_content();) {
        where.line = lines.number();
        // Motorola's assemblers and `objcopy -O symbolsrec` list symbols between two lines that start with $$.
        if (lines.line().starts_with("$$") || (in_symbols && contains(lines.line(), "$"))) {
            in_symbols = lines.line() != "$$";
            continue;
        }
        const int type = record_type(lines.line(), where);
        const auto bytes = decode_record(lines.line().substr(2), {.uncounted_bytes = 1, .sum = 0xFF}, where);
        if (bytes.size() < address_sizes[type]) {
            throw InputError(where, fmt::format("bad record length: too short for the address of an S{}", type),
                             damaged_image_hint);
        }
        const std::uint32_t address = big_endian(std::span(bytes).first(address_sizes[type]));
        const auto data = std::span(bytes).subspan(address_sizes[type]);
        if (type == 0) {
            if (contains(std::string(data.begin(), data.end()), "EASY68K")) image.set_cpu("m68k");
        } else if (type <= 3) {
            if (end_line != 0) refuse_after_end(where, end_line);
            image.add(address, data, where);
            ++records;
            ++records_since_count;
        } else if (type <= 6) {
            // In a file of several blocks, each may count only its own.
            if (big_endian(bytes) != records_since_count) check_count(bytes, records, where);
            records_since_count = 0;
        } else {
            if (!data.empty())
                throw InputError(where, "bad record length: an end record holds no data", damaged_image_hint);
            image.set_entry(address);
            end_line = where.line;
        }
    }
    return image.finish();
}

}  // namespace boardtwin::formats

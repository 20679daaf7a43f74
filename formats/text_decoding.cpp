// From the bytes of a file to UTF-8.
#include "formats/text_decoding.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/byte_order.hpp"
#include "formats/input_file.hpp"
#include "formats/scan.hpp"
#include "formats/text.hpp"
#include "formats/utf8.hpp"

namespace boardtwin {
namespace {

using namespace formats;

constexpr char32_t byte_order_mark = 0xFEFF;
constexpr char control_z = 0x1A;

struct Encoding {
    std::size_t width = 1;
    ByteOrder order = ByteOrder::little;
};

// Without a mark, wide text is known by its ASCII: line ends, digits and spaces, whatever the language.
Encoding detect_encoding(std::string_view bytes) {
    constexpr Encoding wide[] = {
        {4, ByteOrder::little}, {4, ByteOrder::big}, {2, ByteOrder::little}, {2, ByteOrder::big}};
    for (const Encoding& encoding : wide) {
        const auto first = bytes.substr(0, encoding.width);
        if (first.size() == encoding.width && to_number(first, encoding.order) == byte_order_mark) return encoding;
    }
    const auto sample = bytes.substr(0, 4096);
    Encoding best;
    std::size_t best_share = 25;
    for (const Encoding& encoding : wide) {
        const std::size_t units = sample.size() / encoding.width;
        std::size_t ascii = 0;
        bool has_nul = false;
        for (std::size_t i = 0; i < units; ++i) {
            const auto unit = to_number(sample.substr(i * encoding.width, encoding.width), encoding.order);
            ascii += unit < 0x80;
            has_nul |= unit == 0;
        }
        if (units > 0 && !has_nul && 100 * ascii / units > best_share) {
            best = encoding;
            best_share = 100 * ascii / units;
        }
    }
    return best;
}

char32_t from_windows_1252(char32_t byte) {
    constexpr std::u16string_view row_80_to_9f = u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
    static_assert(row_80_to_9f.size() == 32);
    return byte < 0xA0 ? row_80_to_9f[byte - 0x80] : byte;
}

char32_t from_any_code_page(char32_t byte) { return byte == U'\u00B5' || byte == U'\u00A0' ? byte : U'\uFFFD'; }

class Decoder {
public:
    using CodePage = char32_t (*)(char32_t byte);

    Decoder(std::string_view bytes, CodePage code_page, const Location& where)
        : rest_(bytes), encoding_(detect_encoding(bytes)), code_page_(code_page), where_(where) {}

    std::string decode() {
        text_.reserve(rest_.size() / encoding_.width);
        char32_t previous = 0;
        while (!rest_.empty()) {
            if (previous != '\r' && copy_plain_run()) continue;
            const char32_t code = encoding_.width == 1 ? next_narrow() : next_wide();
            if (code == 0) refuse("a NUL byte: this is not a text file, or it is damaged");
            // A mark in mid-file is left by joining files.
            const bool dropped = code == byte_order_mark || (code == '\n' && previous == '\r');
            if (!dropped) append_utf8(text_, code == '\r' ? '\n' : code);
            previous = code;
        }
        // XMODEM pads with many, and an editor may add a line end after them.
        const std::size_t last = text_.find_last_not_of("\x1A\n \t");
        const std::size_t end = text_.find(control_z, last == std::string::npos ? 0 : last);
        if (end != std::string::npos) text_.resize(end);
        return std::move(text_);
    }

private:
    /// Most text is ASCII, which needs no decoding.
    bool copy_plain_run() {
        if (encoding_.width != 1) return false;
        const auto is_plain = [](unsigned char c) { return c != 0 && c != '\r' && c < 0x80; };
        const auto run = rest_.substr(0, std::find_if_not(rest_.begin(), rest_.end(), is_plain) - rest_.begin());
        text_ += run;
        rest_.remove_prefix(run.size());
        return !run.empty();
    }

    char32_t next_narrow() {
        const Character character = first_character(rest_);
        rest_.remove_prefix(character.size);
        return character.valid ? character.code : code_page_(character.code);
    }

    char32_t next_wide() {
        char32_t code = next_unit();
        if (encoding_.width == 2 && code >= 0xD800 && code < 0xDC00) {
            const char32_t low = next_unit();
            if (low >= 0xDC00 && low < 0xE000) code = 0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00);
        }
        if (!is_unicode_scalar(code)) refuse(fmt::format("the UTF-{} text is damaged", 8 * encoding_.width));
        return code;
    }

    char32_t next_unit() {
        const auto unit = rest_.substr(0, encoding_.width);
        rest_.remove_prefix(unit.size());
        // DOS's COPY appends a Ctrl-Z of one byte to any file.
        if (unit.size() == 1 && unit[0] == control_z) return control_z;
        if (unit.size() < encoding_.width) {
            refuse(fmt::format("the UTF-{} text ends in the middle of a character", 8 * encoding_.width));
        }
        return to_number(unit, encoding_.order);
    }

    [[noreturn]] void refuse(const std::string& message) const {
        const auto line = where_.line > 0 ? where_.line : 1 + std::count(text_.begin(), text_.end(), '\n');
        throw InputError({where_.file, static_cast<int>(line)}, message,
                         "check that this is the right file, and save it as plain UTF-8 text");
    }

    std::string_view rest_;
    Encoding encoding_;
    CodePage code_page_;
    const Location& where_;
    std::string text_;
};

}  // namespace

std::string read_file(const std::filesystem::path& path, std::size_t limit) {
    const InputFile file(path);
    if (file.size() > limit) {
        const std::string most =
            limit % mebibyte == 0 ? fmt::format("{} MiB", limit / mebibyte) : fmt::format("{} bytes", limit);
        throw InputError(file.where(),
                         fmt::format("the file is too large: {} bytes, over the limit of {}", file.size(), most),
                         "check that this is the right file");
    }
    return file.read(0, file.size());
}

std::string decode_text(std::string_view bytes, const Location& where) {
    return Decoder(bytes, from_windows_1252, where).decode();
}

std::string formats::decode_text_without_guessing(std::string_view bytes, const Location& where) {
    return Decoder(bytes, from_any_code_page, where).decode();
}

std::string read_text_file(const std::filesystem::path& path, std::size_t limit) {
    return decode_text(read_file(path, limit), {path.string()});
}

}  // namespace boardtwin

// The output of nm: a value, perhaps a size, a type letter and a name on each line.
#include <algorithm>
#include <set>

#include "formats/image/image.hpp"
#include "formats/scan.hpp"
#include "formats/symbols/readers.hpp"

namespace boardtwin::formats {
namespace {

struct Entry {
    std::uint64_t value = 0;
    char type = 0;
    std::string_view name;
    std::string_view digits;  ///< Empty if they can only be hexadecimal.
};

std::optional<Entry> parse_entry(std::string_view line) {
    auto word = take_word(line);
    const std::string_view digits = std::all_of(word.begin(), word.end(), is_digit) ? word : "";
    if (word.starts_with('$')) word.remove_prefix(1);
    if (same_name(word.substr(0, 2), "0x")) word.remove_prefix(2);
    const auto value = parse_hex(word);
    word = take_word(line);
    if (word.size() > 1 && parse_hex(word)) word = take_word(line);
    if (!value || word.size() != 1 || line.empty() || !(is_letter(word[0]) || contains("?-", word)))
        return std::nullopt;
    // A demangled name may hold spaces; `nm -l` adds the source line after a tab.
    return Entry{*value, word[0], trim(line.substr(0, line.find('\t'))), digits};
}

/// An undefined symbol, or the name of the file that the next lines are from.
bool has_no_value(std::string_view line) {
    const auto first = take_word(line);
    return line.empty() ? first.ends_with(':') : is_one_of(first, "U w v");
}

std::optional<Symbol::Kind> kind_of(char type) {
    const std::string_view letter(&type, 1);
    if (is_one_of(letter, "A")) return Symbol::Kind::constant;
    if (is_one_of(letter, "T W I")) return Symbol::Kind::code;
    if (is_one_of(letter, "N - ?")) return std::nullopt;
    return Symbol::Kind::data;
}

/// A label may stand at the very end of its code.
bool lies_in(const Image& program, std::uint64_t address) {
    const auto after = std::partition_point(program.chunks.begin(), program.chunks.end(),
                                            [&](const Image::Chunk& chunk) { return chunk.address <= address; });
    return after != program.chunks.begin() && address - std::prev(after)->address <= std::prev(after)->bytes.size();
}

/// Nothing in the output of `nm -t d` or `-t o` says its radix. But then its labels fit the program best in that one.
void check_radix(const std::set<std::string_view>& labels, const Image& program, const Location& where) {
    const auto fitting = [&](int radix) {
        return std::count_if(labels.begin(), labels.end(), [&](std::string_view digits) {
            const auto address = whole_number<std::uint64_t>(digits, radix);
            return address && lies_in(program, *address);
        });
    };
    // A linker's mark beyond the code, such as _end, may fit by chance.
    if (std::max(fitting(10), fitting(8)) < fitting(16) + 2) return;
    throw InputError(where, "these values seem to be decimal or octal: as hexadecimal, labels lie outside the firmware",
                     "run nm without -t; or, if they are hexadecimal, put 0x before one");
}

}  // namespace

std::optional<std::vector<Symbol>> parse_nm_list(std::string_view text, const std::string& file, const Image* program) {
    std::vector<Symbol> symbols;
    std::size_t good_lines = 0;
    std::size_t bad_lines = 0;
    LineReader first_bad("");
    std::set<std::string_view> labels;
    int first_label = 0;
    bool hexadecimal = false;
    for (LineReader lines(text); lines.next_content();) {
        const auto entry = parse_entry(lines.line());
        if (!entry) {
            if (!has_no_value(lines.line()) && bad_lines++ == 0) first_bad = lines;
            continue;
        }
        ++good_lines;
        const auto kind = kind_of(entry->type);
        hexadecimal = hexadecimal || entry->digits.empty();
        if (kind == Symbol::Kind::code) {
            if (labels.empty()) first_label = lines.number();
            labels.insert(entry->digits);
        }
        if (kind && fits_32_bits(entry->value) && !is_tool_label(entry->name)) {
            symbols.push_back({std::string(entry->name), static_cast<std::uint32_t>(entry->value), *kind});
        }
    }
    if (good_lines == 0 || good_lines < bad_lines) return std::nullopt;
    if (bad_lines > 0) {
        throw InputError({file, first_bad.number()}, excerpt(first_bad.line()) + " is not a line of an nm list",
                         "write a hexadecimal value, a type letter and a name, as in `00000400 T start`");
    }
    if (program != nullptr && !hexadecimal) check_radix(labels, *program, {file, first_label});
    return symbols;
}

}  // namespace boardtwin::formats

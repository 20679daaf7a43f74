#include "formats/capture/vcd_header.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>

#include "formats/quantity.hpp"
#include "formats/scan.hpp"

namespace boardtwin::formats {
namespace {

constexpr std::size_t most_vcd_bits = 500'000;
constexpr std::size_t most_name_bytes = 64 * mebibyte;

using Words = std::vector<std::string>;

std::string joined(const Words& words, std::size_t first, const char* between) {
    return fmt::format("{}", fmt::join(words.begin() + std::min(first, words.size()), words.end(), between));
}

std::optional<int> vcd_integer(std::string_view text) {
    const std::optional<int> value = whole_number<int>(trim(text));
    return value > -1'000'000'000 && value < 1'000'000'000 ? value : std::nullopt;
}

/// A vector's bits are named `before`, a number and `after`.
struct BitNames {
    std::string before;
    std::string after;
    int rightmost = 0;
    int leftmost = 0;

    std::size_t width() const { return std::abs(leftmost - rightmost) + 1; }
};

/// "A1..A16" or "A1..16", as a trace of ours names a bus.
std::optional<BitNames> range_of_nets(std::string_view name) {
    const std::size_t dots = name.find("..");
    if (dots == std::string_view::npos) return std::nullopt;
    const auto stem = [](std::string_view net) { return net.substr(0, net.find_last_not_of("0123456789") + 1); };
    const std::string_view first = name.substr(0, dots);
    const std::string_view last = name.substr(dots + 2);
    const auto from = vcd_integer(first.substr(stem(first).size()));
    const auto to = vcd_integer(last.substr(stem(last).size()));
    if (!from || !to) return std::nullopt;
    return BitNames{std::string(stem(first)), "", *from, *to};
}

/// Takes a final "[7:0]" off the name.
BitNames bit_names(std::string& name, std::size_t width) {
    BitNames names{"", "]", 0, static_cast<int>(width) - 1};
    const std::size_t open = name.rfind('[');
    const std::size_t colon = name.find(':', open);
    if (name.ends_with(']') && colon != std::string::npos) {
        const auto left = vcd_integer(name.substr(open + 1, colon - open - 1));
        const auto right = vcd_integer(name.substr(colon + 1, name.size() - colon - 2));
        if (left && right && BitNames{"", "", *right, *left}.width() == width) {
            names = {"", "]", *right, *left};
            name.resize(open);
        }
    }
    names.before = name + "[";
    const std::optional<BitNames> nets = range_of_nets(name);
    return nets && nets->width() == width ? *nets : names;
}

class HeaderReader {
public:
    explicit HeaderReader(WordStream& words) : words_(words) {}

    VcdHeader read() {
        for (std::string keyword; keyword != "$enddefinitions";) {
            keyword = words_.next();
            if (keyword.empty()) refuse_vcd(words_, "the file ends before $enddefinitions");
            if (keyword == "META") {  // sigrok-cli prints this line into its own output.
                words_.skip_line();
            } else if (keyword.starts_with('$')) {
                take(keyword, read_vcd_section(words_));
            } else {
                refuse_vcd(words_, fmt::format("{} is not a declaration", excerpt(keyword)));
            }
        }
        if (header_.tick_ps == 0) {
            throw InputError(words_.where(), "the file gives no $timescale",
                             "add a line such as `$timescale 1 ns $end` at its top");
        }
        return std::move(header_);
    }

private:
    void take(const std::string& keyword, const Words& section) {
        if (keyword == "$var") declare(section);
        if (keyword == "$timescale") set_timescale(to_lower(joined(section, 0, "")));
        if (keyword == "$version") header_.by_sigrok = contains(joined(section, 0, " "), "sigrok");
        if (keyword == "$comment") note_sample_rate(section);
        if (keyword == "$scope") {
            outer_sizes_.push_back(scope_.size());
            scope_ += (scope_.empty() ? "" : ".") + joined(section, 1, " ");
        }
        if (keyword == "$upscope" && !outer_sizes_.empty()) {
            scope_.resize(outer_sizes_.back());
            outer_sizes_.pop_back();
        }
    }

    void set_timescale(const std::string& text) {
        constexpr std::array units{"fs", "ps", "ns", "us", "ms", "s"};
        double count = 0;
        const char* end = text.data() + text.size();
        const std::string_view unit(std::from_chars(text.data(), end, count).ptr, end);
        const auto* found = std::find(units.begin(), units.end(), unit == "µs" ? "us" : unit);
        if (found == units.end() || !(count > 0 && count < 1e12)) {
            throw InputError(words_.where(), fmt::format("{} is not a timescale", excerpt(text)),
                             "write a number and one of s, ms, us, ns, ps and fs");
        }
        header_.tick_ps = count * std::pow(1000.0L, found - units.begin()) / 1000;
    }

    /// sigrok writes "Acquisition with 2/8 channels at 1 MHz".
    void note_sample_rate(const Words& comment) {
        if (comment.size() != 7 || comment[0] != "Acquisition" || !comment[6].ends_with("Hz")) return;
        const double hertz = parse_quantity(comment[5] + comment[6], Unit::hertz, words_.where());
        if (hertz >= 1 && hertz <= 1e12) header_.sample_rate = {hertz};
    }

    void declare(const Words& section) {
        if (section.size() < 4) refuse_vcd(words_, "a $var needs a type, a width, a code and a name");
        if (section[0] == "port") {
            throw InputError(words_.where(), "extended VCD is not read", "dump with $dumpvars, not $dumpports");
        }
        if (is_one_of(section[0], "real realtime shortreal real_parameter string event")) {
            header_.variables.push_back({section[2]});
            return;
        }
        const int declared = vcd_integer(section[1]).value_or(-1);
        if (declared < 0) refuse_vcd(words_, fmt::format("{} is not a width", excerpt(section[1])));
        const auto width = static_cast<std::size_t>(declared);

        // An analyser's channel may have spaces in its name. A space before a bit-select means nothing.
        std::string name = decode_text(joined(section, 3, " "), words_.where());
        if (name.starts_with('\\')) name.erase(0, 1);
        if (const std::size_t gap = name.rfind(" ["); gap != std::string::npos) name.erase(gap, 1);
        name_bytes_ += width * (name.size() + scope_.size());
        if (header_.channels.size() + width > most_vcd_bits || name_bytes_ > most_name_bytes) {
            throw InputError(words_.where(),
                             fmt::format("the file declares over {} bits, or over 64 MiB of names", most_vcd_bits),
                             "dump fewer signals");
        }
        header_.variables.push_back({section[2], header_.channels.size(), width});
        const BitNames names = bit_names(name, width);
        for (int bit = 0; bit < declared; ++bit) {
            const int number = names.rightmost + (names.leftmost >= names.rightmost ? bit : -bit);
            header_.channels.push_back(
                {width == 1 ? name : fmt::format("{}{}{}", names.before, number, names.after), scope_});
        }
    }

    WordStream& words_;
    VcdHeader header_;
    std::string scope_;
    std::vector<std::size_t> outer_sizes_;
    std::size_t name_bytes_ = 0;
};

}  // namespace

VcdHeader read_vcd_header(WordStream& words) { return HeaderReader(words).read(); }

std::vector<std::string> read_vcd_section(WordStream& words) {
    constexpr std::size_t most_kept = 32;  // Only a comment is longer.
    const Location start = words.where();
    Words section;
    for (std::string_view word; (word = words.next()) != "$end";) {
        if (word.empty()) throw InputError(start, "this section has no $end", "the file is cut short; save it again");
        if (section.size() < most_kept) section.emplace_back(word);
    }
    return section;
}

void refuse_vcd(const WordStream& words, const std::string& message) {
    throw InputError(words.where(), message, "the file is damaged or cut short; export it again as VCD");
}

}  // namespace boardtwin::formats

// Quantities with units, read and written.
#include "formats/quantity.hpp"

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <cmath>
#include <optional>

#include "formats/scan.hpp"
#include "formats/text.hpp"
#include "formats/utf8.hpp"

namespace boardtwin {
namespace {

using namespace formats;

struct UnitFacts {
    Unit unit;
    std::string_view noun;
    std::string_view symbol;
    std::string_view spellings;
    std::string_view examples;
    bool symbol_needed;
    bool may_be_negative;
};

constexpr std::array<UnitFacts, 9> unit_specs{{
    {Unit::ratio, "a ratio", "", "% dB dBFS", "0.5, 50% or -12dB", false, true},
    {Unit::second, "a time", "s", "s sec secs second seconds", "250ms, 2s or 1.5min", true, true},
    {Unit::hertz, "a frequency", "Hz", "Hz hertz", "440Hz or 8MHz", true, false},
    {Unit::volt, "a voltage", "V", "V volt volts", "5V or 200mV", true, true},
    {Unit::ampere, "a current", "A", "A amp amps ampere amperes", "5mA or 1.5A", true, true},
    {Unit::ohm, "a resistance", "Ω", "\u03A9 \u2126 \u03C9 R ohm ohms", "220R, 4.7k or 1Mohm", false, false},
    {Unit::farad, "a capacitance", "F", "F farad farads", "47uF or 100nF", true, false},
    {Unit::henry, "an inductance", "H", "H henry henries", "10mH or 47uH", true, false},
    {Unit::baud, "a baud rate", "baud", "baud Bd bps bit/s", "9600 or 38.4k", false, false},
}};

const UnitFacts& facts_of(Unit unit) { return unit_specs.at(static_cast<std::size_t>(unit)); }

struct Prefix {
    std::string_view spelling;
    int exponent;
};

// M and m are not here: what they mean depends on the unit.
constexpr Prefix prefixes[] = {{"", 0},        {"p", -12},     {"pico", -12},  {"n", -9},     {"nano", -9},  {"u", -6},
                               {"\u00B5", -6}, {"\u03BC", -6}, {"\u039C", -6}, {"micro", -6}, {"milli", -3}, {"k", 3},
                               {"kilo", 3},    {"meg", 6},     {"mega", 6},    {"g", 9},      {"giga", 9}};

struct Scale {
    int exponent = 0;
    int factor = 1;
    bool decibels = false;
};

std::string_view take_digits(std::string_view& text) {
    const auto digits = text.substr(0, text.find_first_not_of("0123456789"));
    text.remove_prefix(digits.size());
    return digits;
}

bool take(std::string_view& text, std::string_view start) {
    if (!text.starts_with(start)) return false;
    text.remove_prefix(start.size());
    return true;
}

/// Keeps the digits as text and adds the prefix to their exponent, so that 4.7k is exactly 4700.
class QuantityParser {
public:
    QuantityParser(std::string_view text, Unit unit, const Location& where)
        : text_(trim(text)), facts_(facts_of(unit)), where_(where) {
        read_number();
        scale_ = read_suffix();
    }

    template <typename Real>
    Real value() const {
        const std::string number = fmt::format("{}e{}", digits_, exponent_ + scale_.exponent);
        Real result = 0;
        const auto status = std::from_chars(number.data(), number.data() + number.size(), result).ec;
        result *= negative_ && result != 0 ? -scale_.factor : scale_.factor;
        if (scale_.decibels) result = std::pow(Real{10}, result / 20);
        if (status != std::errc() || !std::isfinite(result)) refuse("is out of range");
        if (result < 0 && !facts_.may_be_negative) refuse("is negative");
        return result;
    }

private:
    void read_number() {
        if (text_.empty()) throw InputError(where_, fmt::format("{} is missing", facts_.noun), usual_hint());
        std::string_view rest = text_;
        negative_ = take(rest, "-") || take(rest, "\u2212");
        if (!negative_) take(rest, "+");
        digits_ = take_digits(rest);
        const bool has_point = take(rest, ".");
        if (has_point) digits_ += "." + std::string(take_digits(rest));
        if (rest.size() > 1 && rest[0] == ',' && is_digit(rest[1])) {
            refuse("has a comma", "write a decimal point, as in 4.7, and no separator between thousands");
        }
        if (digits_.empty() || digits_ == ".") refuse(fmt::format("is not {}", facts_.noun));
        const bool has_exponent = read_exponent(rest);
        if (!has_point && !has_exponent && read_letter_as_point(rest)) return;
        // Typesetting puts thin spaces before units.
        if (!take(rest, "\u202F")) take(rest, "\u2009");
        suffix_ = trim(rest);
    }

    bool read_exponent(std::string_view& text) {
        std::string_view rest = text;
        if (!take(rest, "e") && !take(rest, "E")) return false;
        const bool negative = take(rest, "-");
        if (!negative) take(rest, "+");
        const auto digits = take_digits(rest);
        if (digits.empty()) return false;
        if (digits.size() > 4) refuse("is out of range");
        exponent_ = std::stoi(std::string(digits)) * (negative ? -1 : 1);
        text = rest;
        return true;
    }

    // The code of IEC 60062: 4k7, 4R7, 2u2F, 3V3. Not for times, where 1h30 and 1m30s mean something else.
    bool read_letter_as_point(std::string_view rest) {
        if (rest.empty() || facts_.unit == Unit::second || facts_.unit == Unit::ratio) return false;
        const auto letter = rest.substr(0, first_character(rest).size);
        rest.remove_prefix(letter.size());
        const auto fraction = take_digits(rest);
        if (fraction.empty() || !is_one_of(letter, "p n u \u00B5 \u03BC m k g R V A")) return false;
        digits_ += "." + std::string(fraction);
        suffix_ = std::string(letter) + std::string(trim(rest));
        return true;
    }

    Scale read_suffix() const {
        const bool zero = digits_.find_first_not_of("0.") == std::string::npos;
        if (suffix_.empty() && (zero || !facts_.symbol_needed)) return {};
        if (const auto scale = scale_in(facts_)) return *scale;
        if (facts_.unit != Unit::ratio && !facts_.symbol_needed) {
            if (const auto exponent = prefix_exponent(suffix_, "")) return {*exponent};
        }
        for (const UnitFacts& other : unit_specs) {
            if (scale_in(other)) refuse(fmt::format("is {}, not {}", other.noun, facts_.noun));
        }
        if (facts_.symbol_needed && prefix_exponent(suffix_, "")) refuse("has no unit");
        if (suffix_.find_first_of("0123456789") != std::string::npos) refuse("is not one number with one unit");
        refuse(fmt::format("has the unknown unit {}", excerpt(suffix_)));
    }

    std::optional<Scale> scale_in(const UnitFacts& facts) const {
        if (facts.unit == Unit::ratio) {
            if (!is_one_of(suffix_, facts.spellings)) return std::nullopt;
            return suffix_ == "%" ? Scale{.exponent = -2} : Scale{.decibels = true};
        }
        if (facts.unit == Unit::second) {
            if (is_one_of(suffix_, "min mins minute minutes")) return Scale{.factor = 60};
            if (is_one_of(suffix_, "h hr hrs hour hours")) return Scale{.factor = 3600};
        }
        const std::string_view suffix = suffix_;
        for (std::string_view spellings = facts.spellings; !spellings.empty();) {
            const std::size_t size = spellings.substr(0, spellings.find(' ')).size();
            const auto split = suffix.size() - std::min(size, suffix.size());
            if (!same_name(suffix.substr(split), take_word(spellings))) continue;
            if (const auto exponent = prefix_exponent(trim(suffix.substr(0, split)), suffix.substr(split))) {
                return Scale{*exponent};
            }
        }
        return std::nullopt;
    }

    std::optional<int> prefix_exponent(std::string_view prefix, std::string_view symbol) const {
        if (same_name(prefix, "m")) return milli_or_mega(prefix == "M", symbol);
        for (const Prefix& known : prefixes) {
            if (same_name(prefix, known.spelling)) return known.exponent;
        }
        return std::nullopt;
    }

    // Letter case is often lost, so it decides only where both sizes occur on a board.
    int milli_or_mega(bool capital, std::string_view symbol) const {
        switch (facts_.unit) {
            case Unit::hertz:
            case Unit::baud: return 6;
            case Unit::ohm:
                if (!capital && (symbol.empty() || symbol.starts_with("ohm"))) {
                    refuse("could be milliohms or megohms", "write M for megohms, and mR or mΩ for milliohms");
                }
                return capital ? 6 : -3;
            case Unit::farad:
                if (capital && same_name(symbol, "F")) {
                    refuse("could be microfarads or millifarads", "write uF or mF");
                }
                return -3;
            default: return -3;
        }
    }

    std::string usual_hint() const { return fmt::format("write {} like {}", facts_.noun, facts_.examples); }

    [[noreturn]] void refuse(const std::string& problem, const std::string& hint = {}) const {
        throw InputError(where_, excerpt(text_) + " " + problem, hint.empty() ? usual_hint() : hint);
    }

    std::string_view text_;
    const UnitFacts& facts_;
    const Location& where_;
    bool negative_ = false;
    std::string digits_;
    int exponent_ = 0;
    std::string suffix_;
    Scale scale_;
};

}  // namespace

double parse_quantity(std::string_view text, Unit unit, const Location& where) {
    return QuantityParser(text, unit, where).value<double>();
}

Time parse_time(std::string_view text, const Location& where) {
    // A double cannot count the picoseconds in more than a few hours.
    const long double ps = QuantityParser(text, Unit::second, where).value<long double>() * 1e12L;
    if (ps < 0) throw InputError(where, excerpt(text) + " is negative", "a time is 0 or more");
    if (ps > longest_time.ps) {
        throw InputError(where, excerpt(text) + " is too long",
                         fmt::format("the longest time is {} h", longest_time.ps / seconds(3600).ps));
    }
    if (ps > 0 && ps < 0.5L)
        throw InputError(where, excerpt(text) + " is too short", "time is counted in steps of 1 ps");
    return {std::llround(ps)};
}

std::string format_quantity(double value, Unit unit) {
    constexpr std::string_view symbols[] = {"p", "n", "µ", "m", "", "k", "M", "G"};
    if (value == 0) value = 0;  // Drops the sign of -0.
    if (unit == Unit::ratio) return fmt::format("{:.4g}", value);
    int group = 0;
    if (std::isfinite(value) && value != 0) {
        // Rounded first, since 999.96 belongs to the next prefix.
        const std::string rounded = fmt::format("{:.3e}", value);
        std::from_chars(rounded.data(), rounded.data() + rounded.size(), value);
        group = static_cast<int>(std::floor(std::stoi(rounded.substr(rounded.find('e') + 1)) / 3.0));
    }
    // "mHz" would be read back as megahertz and "MV" as millivolts, and nobody counts in kiloseconds.
    const bool is_rate = unit == Unit::hertz || unit == Unit::baud;
    const int lowest = is_rate ? 0 : -4;
    const int highest = is_rate || unit == Unit::ohm ? 3 : unit == Unit::second ? 0 : 1;
    group = group < -4 || group > 3 ? 0 : std::clamp(group, lowest, highest);
    return fmt::format("{:.7g} {}{}", value / std::pow(1000.0, group), symbols[group + 4], facts_of(unit).symbol);
}

std::string format_in_full(double value, Unit unit) {
    return fmt::format("{:.12g}{}{}", value, unit == Unit::ratio ? "" : " ", facts_of(unit).symbol);
}

std::string format_time(Time time) { return format_quantity(time.seconds(), Unit::second); }

}  // namespace boardtwin

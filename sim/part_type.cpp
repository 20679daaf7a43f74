#include "sim/part_type.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <stdexcept>

#include "formats/scan.hpp"
#include "formats/text.hpp"

namespace boardtwin {
namespace {

using formats::is_digit;

constexpr int widest_range = 256;
constexpr std::size_t longest_range = 300;

void expand_range(std::string_view word, const Location& where, const NameTest& exists,
                  std::vector<std::string>& names) {
    const std::size_t dots = word.find("..");
    const std::string_view first = word.substr(0, dots);
    std::string last(word.substr(dots + 2));
    const auto refuse = [&] {
        return InputError(
            where, excerpt(word) + " is not a range",
            fmt::format("write two names that differ in one number, such as A1..A13; at most {} names", widest_range));
    };
    if (word.size() > longest_range) throw refuse();

    // Try each number in the first name, from the right, as the one that counts.
    for (std::size_t end = first.size(); end > 0; --end) {
        if (!is_digit(first[end - 1]) || (end < first.size() && is_digit(first[end]))) continue;
        std::size_t begin = end;
        while (begin > 0 && is_digit(first[begin - 1])) --begin;
        const std::string_view before = first.substr(0, begin);
        const std::string_view after = first.substr(end);
        if (after.empty() && !last.empty() && std::all_of(last.begin(), last.end(), is_digit)) last.insert(0, before);
        if (last.size() <= before.size() + after.size()) continue;
        const std::string digits = last.substr(before.size(), last.size() - before.size() - after.size());
        if (!same_name(last, fmt::format("{}{}{}", before, digits, after))) continue;
        if (digits.size() > 6 || end - begin > 6 || !std::all_of(digits.begin(), digits.end(), is_digit)) continue;

        const int from = std::stoi(std::string(first.substr(begin, end - begin)));
        const int to = std::stoi(digits);
        if (std::abs(to - from) >= widest_range) throw refuse();

        const std::size_t width = from <= to ? end - begin : digits.size();
        for (int i = 0; i <= std::abs(to - from); ++i) {
            const int number = to >= from ? from + i : from - i;
            const std::string padded = fmt::format("{}{:0{}}{}", before, number, width, after);
            names.push_back(exists && exists(padded) ? padded : fmt::format("{}{}{}", before, number, after));
        }
        return;
    }
    throw refuse();
}

std::vector<Limit> family_limits(const PinSpec& pin) {
    struct Figures {
        double voh, vih, iol, ioh, iil, iih, delay;
    };
    Figures f{};
    switch (pin.family) {
        case Family::ls: f = {2.7, 2.0, 8e-3, 400e-6, 400e-6, 20e-6, 22e-9}; break;
        case Family::hc: f = {4.4, 3.5, 4e-3, 4e-3, 1e-6, 1e-6, 25e-9}; break;
        case Family::cmos: f = {2.4, 2.2, 2e-3, 1e-3, 1e-6, 1e-6}; break;  // With TTL levels, as memories have.
        case Family::nmos: f = {2.4, 2.0, 1.6e-3, 200e-6, 10e-6, 10e-6}; break;
        case Family::none:
        case Family::rs232: return {};
    }
    std::vector<Limit> limits;
    const auto add = [&](bool applies, Rating rating, double value) {
        if (applies && value > 0) limits.push_back({rating, "", {value}});
    };
    const bool drives = pin.kind != PinKind::input;
    const bool drives_high = drives && pin.kind != PinKind::open_drain;
    const bool reads = pin.kind == PinKind::input || pin.kind == PinKind::bidirectional;
    add(drives_high, Rating::voh, f.voh);
    add(drives_high, Rating::ioh, f.ioh);
    add(drives, Rating::iol, f.iol);
    add(drives, Rating::delay, f.delay);
    add(reads, Rating::vih, f.vih);
    add(reads, Rating::iil, f.iil);
    add(reads, Rating::iih, f.iih);
    return limits;
}

void share_among_pins(PartType& type) {
    const auto pin_named = [&](const std::string& name) -> PinSpec& {
        for (PinSpec& pin : type.pins) {
            if (pin.name == name) return pin;
        }
        throw std::logic_error(fmt::format("{} declares no pin {}", type.name, name));
    };
    for (PinSpec& pin : type.pins) pin.limits = family_limits(pin);
    for (const Limit& limit : type.limits) {
        for (const std::string& name : expand_names(limit.pins, {type.name})) {
            std::vector<Limit>& limits = pin_named(name).limits;
            std::erase_if(limits, [&](const Limit& other) { return other.rating == limit.rating; });
            limits.push_back(limit);
        }
    }
    int section = 0;
    for (const std::string& pins : type.sections) {
        ++section;
        for (const std::string& name : expand_names(pins, {type.name})) pin_named(name).section = section;
    }
}

}  // namespace

const FamilySpec& spec_of(Family family) {
    static const std::array<FamilySpec, 6> specs{{
        {"", Strength::pull, {0}, {5}, {2.5}, {2.5}},
        {"LS", Strength::push_pull, {0.25}, {3.4}, {1.3}, {1.3}},
        {"HC", Strength::push_pull, {0}, {5}, {2.5}, {2.5}},
        {"CMOS", Strength::mos, {0}, {5}, {2.5}, {2.5}},
        {"NMOS", Strength::mos, {0.25}, {3.4}, {1.4}, {1.4}},
        {"RS-232", Strength::push_pull, {-8}, {8}, {1.7}, {1.2}},
    }};
    return specs[static_cast<std::size_t>(family)];
}

std::string_view name_of(PinKind kind) {
    static constexpr std::array names{"input",   "output",       "tri-state output", "open-drain", "input and output",
                                      "passive", "analog input", "analog output",    "loop input", "loop output"};
    return names[static_cast<std::size_t>(kind)];
}

ParameterSpec ParameterSpec::fixed() const {
    ParameterSpec copy = *this;
    copy.adjustable = false;
    return copy;
}

std::string ParameterSpec::range() const {
    switch (kind) {
        case Kind::quantity: return format_quantity(least, unit) + " to " + format_quantity(most, unit);
        case Kind::integer: return fmt::format("{:.0f} to {:.0f}", least, most);
        case Kind::choice: return fmt::format("{}", fmt::join(choices, ", "));
        case Kind::path: break;
    }
    return "a file";
}

ParameterSpec quantity_parameter(std::string name, std::string initial, Unit unit, double least, double most,
                                 std::string summary) {
    return {std::move(name), ParameterSpec::Kind::quantity, std::move(initial), std::move(summary), unit, least, most};
}

ParameterSpec integer_parameter(std::string name, std::string initial, std::int64_t least, std::int64_t most,
                                std::string summary) {
    return {std::move(name), ParameterSpec::Kind::integer, std::move(initial),       std::move(summary),
            Unit::ratio,     static_cast<double>(least),   static_cast<double>(most)};
}

ParameterSpec choice_parameter(std::string name, std::vector<std::string> choices, std::string summary) {
    ParameterSpec spec{std::move(name), ParameterSpec::Kind::choice, choices.front(), std::move(summary)};
    spec.choices = std::move(choices);
    return spec;
}

ParameterSpec path_parameter(std::string name, std::string summary) {
    return ParameterSpec{std::move(name), ParameterSpec::Kind::path, "", std::move(summary)}.fixed();
}

void PartRegistry::add(PartType type) {
    std::vector<PinSpec> pins;
    for (const PinSpec& group : type.pins) {
        for (std::string& name : expand_names(group.name, {type.name})) {
            pins.push_back({std::move(name), group.kind, group.family});
        }
    }
    type.pins = std::move(pins);
    share_among_pins(type);
    types_.push_back(std::move(type));
}

const PartType& PartRegistry::find(std::string_view name, const Location& where) const {
    std::vector<std::string> names;
    for (const PartType& type : types_) {
        const auto matches = [&](const std::string& other) { return same_name(name, other); };
        if (matches(type.name) || std::any_of(type.aliases.begin(), type.aliases.end(), matches)) return type;
        names.push_back(type.name);
    }
    throw InputError(where, fmt::format("unknown part type '{}'", name),
                     suggest(name, names) + " (`boardtwin parts` lists them all)");
}

std::vector<std::string> split_names(std::string_view text) {
    std::vector<std::string> words;
    for (std::size_t begin = 0; (begin = text.find_first_not_of(" \t\n,", begin)) != std::string_view::npos;) {
        const std::string_view word = text.substr(begin, text.find_first_of(" \t\n,", begin) - begin);
        // "A1 .. A3" is one range.
        if (words.empty() || !(word.starts_with("..") || words.back().ends_with(".."))) words.emplace_back();
        words.back() += word;
        begin += word.size();
    }
    return words;
}

std::vector<std::string> expand_names(std::string_view text, const Location& where, const NameTest& exists) {
    std::vector<std::string> names;
    for (std::string& word : split_names(text)) {
        if (word.find("..") != std::string::npos) {
            expand_range(word, where, exists, names);
        } else {
            names.push_back(std::move(word));
        }
        if (names.size() > widest_range) {
            throw InputError(where, fmt::format("more than {} names in one list", widest_range), "split the list");
        }
    }
    return names;
}

}  // namespace boardtwin

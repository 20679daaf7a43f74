#include "harness/campaign/lists.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "formats/scan.hpp"
#include "formats/text.hpp"
#include "harness/campaign/plan.hpp"
#include "harness/faults/fault.hpp"

namespace boardtwin::campaign {
namespace {

/// With a prefix, unless that would round it.
std::string value_text(double value, Unit unit) {
    std::string text = format_quantity(value, unit);
    if (std::abs(parse_quantity(text, unit, {}) - value) > 1e-12 * std::abs(value)) {
        text = format_in_full(value, unit);
    }
    std::erase(text, ' ');
    return text;
}

/// As --fault takes it.
std::string fault_text(const Node& fault) {
    Fields entries;
    for (const Node& entry : fault.entries()) {
        const std::string text = joined_text(entry);
        const bool plain = text.find_first_of(",[]{}#'\"") == std::string::npos && text.find_first_of("%&*!|>@`") != 0;
        entries.push_back(fmt::format("{}: {}", entry.key, plain ? text : json_string(text)));
    }
    return fmt::format("{}", fmt::join(entries, ", "));
}

FaultSet parse_fault_set(const Node& entry) {
    FaultSet set{.where = entry.where};
    if (entry.kind == Node::Kind::scalar && same_name(trim(entry.text()), "none")) return set;
    for (const Node& item : entry.kind == Node::Kind::list ? entry.items() : std::vector{entry}) {
        const Node fault = item.kind == Node::Kind::scalar ? fault_from_text(item.text(), item.where) : item;
        parse_fault(fault);
        set.faults.push_back(fault_text(fault));
    }
    return set;
}

}  // namespace

Fields split_list(std::string_view text, const Location& where) {
    Fields items;
    for (std::size_t begin = 0; begin <= text.size();) {
        const std::size_t end = std::min(text.find(',', begin), text.size());
        if (items.emplace_back(trim(text.substr(begin, end - begin))).empty()) {
            throw InputError(where, fmt::format("a value is missing from {}", excerpt(text)),
                             "write values with commas between them, or a range FROM..TO:STEP");
        }
        begin = end + 1;
    }
    return items;
}

std::optional<Range> Range::in(std::string_view text) {
    const std::size_t dots = text.find("..");
    if (dots == std::string_view::npos || dots == 0 || formats::is_letter(text[0]) || formats::contains(text, "/")) {
        return std::nullopt;
    }
    const std::string_view rest = text.substr(dots + 2);
    // 1...5 would else be read as 1 to .5
    if (rest.starts_with('.')) return std::nullopt;
    const std::size_t colon = rest.find(':');
    Range range{std::string(trim(text.substr(0, dots))), std::string(trim(rest.substr(0, colon)))};
    if (colon != std::string_view::npos) range.step = trim(rest.substr(colon + 1));
    return range;
}

Fields Range::values(std::optional<Unit> unit, std::size_t most, const Location& where) const {
    // A long double holds any seed exactly.
    const auto number = [&](const std::string& text) {
        return unit ? static_cast<long double>(parse_quantity(text, *unit, where))
                    : static_cast<long double>(parse_integer(text, where));
    };
    const long double first = number(from), span = number(to) - first;
    if (span < 0) throw InputError(where, fmt::format("{} is below {}", to, from), "put the lower end first");
    const long double stride = step ? number(*step) : unit && span > 0 ? span / 10 : 1;
    if (stride <= 0) throw InputError(where, "the step of the range is not above 0", "write FROM..TO:STEP");
    const long double steps = std::floor(span / stride + (unit ? 1e-9L : 0));
    if (steps >= most) {
        throw InputError(where, fmt::format("{}..{} has more than {} values", from, to, most),
                         "narrow it, or give a longer step as FROM..TO:STEP");
    }
    Fields all;
    for (std::size_t i = 0; i <= static_cast<std::size_t>(steps); ++i) {
        const long double value = first + stride * i;
        const bool zero = std::abs(value) < 1e-9L * stride;
        all.push_back(unit ? value_text(zero ? 0 : static_cast<double>(value), *unit)
                           : std::to_string(static_cast<std::int64_t>(value)));
    }
    return all;
}

std::vector<std::uint64_t> parse_seeds(std::string_view text, std::uint64_t first) {
    const Location where{"--seeds"};
    const std::string hint = fmt::format("give a count from 1 to {}, a range such as 100..199, or a list", most_runs);
    const Fields items = split_list(text, where);
    if (formats::contains(text, "-")) throw InputError(where, excerpt(text) + " has a minus sign", hint);
    std::vector<std::uint64_t> seeds;
    if (items.size() == 1 && !Range::in(items[0])) {
        const std::int64_t count = parse_integer(items[0], where);
        if (count < 1 || count > static_cast<std::int64_t>(most_runs) ||
            first + count - 1 > static_cast<std::uint64_t>(std::numeric_limits<std::int64_t>::max())) {
            throw InputError(where, fmt::format("there cannot be {} seeds from {} on", count, first), hint);
        }
        for (std::int64_t i = 0; i < count; ++i) seeds.push_back(first + i);
        return seeds;
    }
    for (const std::string& item : items) {
        const std::optional<Range> range = Range::in(item);
        for (const std::string& seed : range ? range->values(std::nullopt, most_runs, where) : Fields{item}) {
            seeds.push_back(parse_seed(seed, where));
        }
        if (seeds.size() > most_runs) throw InputError(where, "there are too many seeds", hint);
    }
    std::sort(seeds.begin(), seeds.end());
    if (const auto twin = std::adjacent_find(seeds.begin(), seeds.end()); twin != seeds.end()) {
        throw InputError(where, fmt::format("the seed {} is given twice", *twin), "it would count twice in the rates");
    }
    return seeds;
}

std::vector<FaultSet> read_fault_list(const std::filesystem::path& file) {
    const Node root = read_document(file);
    const char* hint = "write a list with one entry for each run, such as `- {stuck: AS, level: high}`";
    if (root.kind == Node::Kind::map) {
        check_format_version(root, 1);
        if (root.find("faults") == nullptr) throw InputError({file}, "this is not a list of faults", hint);
        root.allow_keys({"format", "faults"});
    }
    std::vector<FaultSet> sets;
    for (const Node& entry : (root.kind == Node::Kind::map ? root.at("faults") : root).items()) {
        sets.push_back(parse_fault_set(entry));
    }
    if (sets.empty() || sets.size() > most_levels) {
        throw InputError({file}, fmt::format("the list has {} entries, and may have 1 to {}", sets.size(), most_levels),
                         hint);
    }
    return sets;
}

}  // namespace boardtwin::campaign

#include <fmt/format.h>

#include <algorithm>

#include "formats/quantity.hpp"
#include "formats/text.hpp"
#include "harness/campaign/reports.hpp"

namespace boardtwin::campaign {
namespace {

constexpr std::size_t most_groups_shown = 10;
constexpr std::size_t most_values_shown = 16;

/// Only never and always are 0% and 100%.
std::string percent(double share) {
    if (share == 0 || share == 1) return fmt::format("{}%", 100 * share);
    const double margin = std::min(share, 1 - share);
    return fmt::format("{:.{}f}%", 100 * share, std::max(1, static_cast<int>(-std::log10(margin)) - 1));
}

std::string rate_text(const Rate& rate) {
    return fmt::format("{} ({} to {})", percent(rate.share()), percent(rate.low()), percent(rate.high()));
}

std::string group_text(const Results& results, std::size_t index) {
    const Group& group = results.groups[index];
    const std::string first = format_time(group.times.front()), last = format_time(group.times.back());
    std::string text =
        fmt::format("{}. {}\n   {} of {} runs, {}, at {}\n", index + 1, printable(group.cause), group.rate.count,
                    group.rate.runs, rate_text(group.rate), first == last ? first : first + " to " + last);
    text += fmt::format("   $ {}\n", results.plan.command(group.example));
    for (std::string_view rest = group.explanation; !rest.empty();) {
        const std::string_view line = rest.substr(0, rest.find('\n'));
        text += fmt::format("     {}\n", printable(line));
        rest.remove_prefix(std::min(rest.size(), line.size() + 1));
    }
    return text + '\n';
}

/// Neighbours that fail equally often share a line.
Factor in_stretches(const Factor& factor) {
    Factor joined{factor.name};
    for (std::size_t first = 0, end = 0; first < factor.rates.size(); first = end) {
        Rate& sum = joined.rates.emplace_back();
        for (; end < factor.rates.size() && factor.rates[end].share() == factor.rates[first].share(); ++end) {
            sum = {sum.count + factor.rates[end].count, sum.runs + factor.rates[end].runs};
        }
        joined.labels.push_back(factor.labels[first] + (end - first > 1 ? " to " + factor.labels[end - 1] : ""));
    }
    return joined;
}

std::string factor_text(const Factor& whole) {
    const bool joins = whole.ordered && whole.labels.size() > most_values_shown;
    const Factor factor = joins ? in_stretches(whole) : whole;
    std::string text = fmt::format("Failures by {}", printable(factor.name));
    if (factor.labels.size() > most_values_shown) {
        const auto fails = [](const Rate& rate) { return rate.count > 0; };
        return text + fmt::format(": at {} of its {} values; --out and --json list them\n\n",
                                  std::count_if(whole.rates.begin(), whole.rates.end(), fails), whole.labels.size());
    }
    std::size_t width = 0;
    for (const std::string& label : factor.labels) width = std::max(width, printable(label).size());
    for (std::size_t i = 0; i < factor.labels.size(); ++i) {
        const Rate& rate = factor.rates[i];
        text += fmt::format("\n   {:<{}} {:>5} of {:<5} {}", printable(factor.labels[i]), width, rate.count, rate.runs,
                            rate.runs > 0 ? rate_text(rate) : "-");
    }
    return text + "\n\n";
}

}  // namespace

std::string headline(const Results& results) {
    return fmt::format("{} of {} failed", results.failing.count, counted(results.failing.runs, "run"));
}

std::string results_text(const Results& results) {
    std::string text;
    const std::size_t shown = std::min(results.groups.size(), most_groups_shown);
    for (std::size_t index = 0; index < shown; ++index) text += group_text(results, index);
    if (shown < results.groups.size()) {
        text += fmt::format("and {} more, which --out and --json list\n\n", results.groups.size() - shown);
    }
    for (const Factor& factor : results.factors) text += factor_text(factor);
    text += fmt::format("{}: {}", printable(results.plan.name), headline(results));
    if (results.failing.runs > 0) text += fmt::format(", {} with 95% confidence", rate_text(results.failing));
    const std::size_t left = results.plan.size() - results.failing.runs;
    return text + (left > 0 ? fmt::format("; {} have not run\n", left) : "\n");
}

}  // namespace boardtwin::campaign

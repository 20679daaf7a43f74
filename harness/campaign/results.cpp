#include "harness/campaign/results.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace boardtwin::campaign {
namespace {

/// A tolerance is cut into this many equal bands.
constexpr int bands = 5;

}  // namespace

Results::Results(const Plan& its_plan, const Runner& runner) : plan(its_plan), runner_(runner) {
    list_factors();
    std::map<std::string, Group> by_cause;
    each_run([&](std::size_t run, const Point& point, const Verdict& verdict, std::size_t /*group*/) {
        count(point, verdict);
        if (verdict.status == Status::passed) return;
        Group& group = by_cause[verdict.cause];
        if (group.times.empty()) group = {verdict.cause, verdict.status, {}, {}, run, verdict.message};
        group.times.push_back(verdict.ended);
    });
    for (auto& [cause, group] : by_cause) {
        group.rate = {group.times.size(), failing.runs};
        std::sort(group.times.begin(), group.times.end());
        groups.push_back(std::move(group));
    }
    std::stable_sort(groups.begin(), groups.end(),
                     [](const Group& a, const Group& b) { return a.rate.count > b.rate.count; });
    for (std::size_t i = 0; i < groups.size(); ++i) group_numbers_[groups[i].cause] = i + 1;
}

void Results::each_run(const std::function<void(std::size_t, const Point&, const Verdict&, std::size_t)>& visit) const {
    for (std::size_t run = 0; run < plan.size(); ++run) {
        const Point point = plan.at(run);
        const std::optional<Fields> answer = runner_.answer(run_job(point));
        if (!answer) continue;
        const Verdict verdict = Verdict::from(*answer);
        const auto group = group_numbers_.find(verdict.cause);
        visit(run, point, verdict, group != group_numbers_.end() ? group->second : 0);
    }
}

void Results::list_factors() {
    for (const Axis& axis : plan.axes) {
        Factor& factor = factors.emplace_back(Factor{axis.name, axis.ordered});
        for (const Level& level : axis.levels) factor.labels.push_back(level.label);
    }
    for (const Spread& spread : plan.spreads) {
        Factor& factor = factors.emplace_back(Factor{spread.parameter + " error", true});
        const auto edge = [&](int band) { return 100 * spread.most * (2 * band - bands) / bands; };
        for (int band = 0; band < bands; ++band) {
            factor.labels.push_back(fmt::format("{:+.4g}% to {:+.4g}%", edge(band), edge(band + 1)));
        }
    }
    for (Factor& factor : factors) factor.rates.resize(factor.labels.size());
}

void Results::count(const Point& point, const Verdict& verdict) {
    const auto add_to = [&](Rate& rate) {
        ++rate.runs;
        rate.count += verdict.status == Status::passed ? 0 : 1;
    };
    add_to(failing);
    auto factor = factors.begin();
    for (const std::size_t level : point.levels) add_to(factor++->rates[level]);
    for (std::size_t i = 0; i < plan.spreads.size(); ++i) {
        const double place = (point.percent_off[i] / 100 / plan.spreads[i].most + 1) / 2;
        add_to(factor++->rates[std::clamp(static_cast<int>(place * bands), 0, bands - 1)]);
    }
    exit = std::max(exit, plan.own_faults && verdict.exit == Exit::bad_input ? Exit::failed : verdict.exit);
    for (const auto& measurement : verdict.measurements) measured.insert(measurement.first);
}

}  // namespace boardtwin::campaign

// The JSON result, and the page that draws its totals.
#include <utility>

#include "formats/json.hpp"
#include "harness/campaign/reports.hpp"
#include "harness/report/html/label.hpp"
#include "harness/report/html/page_file.hpp"

namespace boardtwin::html {

/// page/embed.cmake makes this.
const char* campaign_page();

}  // namespace boardtwin::html

namespace boardtwin::campaign {
namespace {

Json with_rate(Json json, const Rate& rate) {
    json.add("count", rate.count).add("runs", rate.runs).add("rate", Json::real(rate.share()));
    return json.add("low", Json::real(rate.low())).add("high", Json::real(rate.high()));
}

Json group_json(const Plan& plan, const Group& group) {
    // Enough for a plot, from the first to the last.
    const std::size_t count = std::min<std::size_t>(group.times.size(), 101);
    std::vector<Time> times{group.times.front()};
    for (std::size_t i = 1; i < count; ++i) times.push_back(group.times[i * (group.times.size() - 1) / (count - 1)]);
    return with_rate(Json::object({{"cause", group.cause}, {"status", name_of(group.status)}}), group.rate)
        .add("command", plan.command(group.example))
        .add("message", group.message)
        .add("explanation", group.explanation)
        .add("times_s", times);
}

Json factor_json(const Factor& factor) {
    const auto value_json = [&](const Rate& rate) {
        return with_rate(Json::object({{"value", factor.labels[&rate - factor.rates.data()]}}), rate);
    };
    return Json::object(
        {{"name", factor.name}, {"ordered", factor.ordered}, {"values", Json::lines(factor.rates, value_json)}});
}

Json totals_json(const Results& results) {
    const Plan& plan = results.plan;
    return Json::object(
        {{"name", plan.name},
         {"planned", plan.size()},
         {"failures", with_rate(Json::object(), results.failing)},
         {"groups", Json::lines(results.groups, [&](const Group& group) { return group_json(plan, group); })},
         {"factors", Json::lines(results.factors, factor_json)}});
}

}  // namespace

void write_json(const Results& results, const Writer& out) {
    const Plan& plan = results.plan;
    out(Json::object({{"format", 1}, {"campaign", totals_json(results)}}).unclosed());
    out(",\n\"runs\": [");
    const char* separator = "\n";
    results.each_run([&](std::size_t /*run*/, const Point& point, const Verdict& verdict, std::size_t group) {
        Json values = Json::object(), errors = Json::object(), means = Json::object();
        for (std::size_t i = 0; i < plan.axes.size(); ++i)
            values.add(plan.axes[i].name, plan.axes[i].levels[point.levels[i]].label);
        for (std::size_t i = 0; i < plan.spreads.size(); ++i)
            errors.add(plan.spreads[i].parameter, point.percent_off[i]);
        for (const auto& [name, mean] : verdict.measurements) means.add(name, mean);
        const Json run = Json::object({{"name", plan.name},
                                       {"status", name_of(verdict.status)},
                                       {"seed", point.seed},
                                       {"values", values},
                                       {"errors_percent", errors},
                                       {"simulated_s", Json::real(verdict.simulated.seconds())},
                                       {"group", group > 0 ? Json(group) : Json()},
                                       {"message", verdict.message},
                                       {"means", means}});
        out(fmt::format("{}{}, \"findings\": {}}}", std::exchange(separator, ",\n"), run.unclosed(), verdict.findings));
    });
    out("\n]}\n");
}

void write_page(const Results& results, const std::filesystem::path& file) {
    html::write_page(file, html::campaign_page(),
                     fmt::format("{}: {}", html::label(results.plan.name), headline(results)), totals_json(results));
}

}  // namespace boardtwin::campaign

#include <fmt/format.h>

#include "formats/text.hpp"
#include "harness/campaign/reports.hpp"

namespace boardtwin::campaign {
namespace {

/// By RFC 4180.
class Row {
public:
    /// An apostrophe keeps a spreadsheet from taking it for a formula.
    Row& text(std::string_view raw) {
        std::string cell = printable(raw);
        if (trim(cell).find_first_of("=+-@") == 0) cell.insert(0, "'");
        // Some spreadsheets split at a semicolon.
        if (cell.find_first_of("\",;") == std::string::npos) return add(cell);
        std::string quoted = "\"";
        for (const char character : cell) quoted.append(character == '"' ? 2 : 1, character);
        return add(quoted + '"');
    }
    template <typename Number>
    Row& number(Number value) {
        return add(fmt::to_string(value));
    }
    std::string line() const { return fmt::format("{}\r\n", fmt::join(cells_, ",")); }

private:
    Row& add(std::string cell) {
        cells_.push_back(std::move(cell));
        return *this;
    }

    Fields cells_;
};

}  // namespace

void write_runs_csv(const Results& results, const Writer& out) {
    const Plan& plan = results.plan;
    Row heading;
    heading.text("run").text("seed");
    for (const Axis& axis : plan.axes) heading.text(axis.name);
    for (const Spread& spread : plan.spreads) heading.text(spread.parameter + " error_percent");
    for (const char* name : {"status", "time_s", "group", "cause", "message"}) heading.text(name);
    for (const std::string& name : results.measured) heading.text(name);
    out(heading.line());

    results.each_run([&](std::size_t run, const Point& point, const Verdict& verdict, std::size_t group) {
        Row row;
        row.number(run + 1).number(point.seed);
        for (std::size_t i = 0; i < plan.axes.size(); ++i) row.text(plan.axes[i].levels[point.levels[i]].label);
        for (const double off : point.percent_off) row.number(off);
        row.text(name_of(verdict.status)).number(verdict.ended.seconds());
        row.text(group > 0 ? std::to_string(group) : "").text(verdict.cause).text(verdict.message);
        for (const std::string& name : results.measured) {
            verdict.measurements.contains(name) ? row.number(verdict.measurements.at(name)) : row.text("");
        }
        out(row.line());
    });
}

void write_groups_csv(const Results& results, const Writer& out) {
    out("group,cause,status,count,runs,rate,low,high,first_s,last_s,command\r\n");
    std::size_t number = 0;
    for (const Group& group : results.groups) {
        const Rate& rate = group.rate;
        Row row;
        row.number(++number).text(group.cause).text(name_of(group.status)).number(rate.count).number(rate.runs);
        row.number(rate.share()).number(rate.low()).number(rate.high());
        row.number(group.times.front().seconds()).number(group.times.back().seconds());
        out(row.text(results.plan.command(group.example)).line());
    }
}

}  // namespace boardtwin::campaign

// Turns a request into a plan, trying each thing that it names on a board at power-on.
#include <fmt/format.h>

#include <set>

#include "formats/scan.hpp"
#include "formats/text.hpp"
#include "harness/campaign/lists.hpp"
#include "harness/campaign/plan.hpp"
#include "harness/diagnose/candidates.hpp"
#include "harness/faults/effect.hpp"
#include "harness/report/trace.hpp"
#include "harness/scenario/step.hpp"
#include "harness/search/search.hpp"

namespace boardtwin::campaign {
namespace {

class Planner {
public:
    Planner(const Request& request, const ScenarioMaker& make)
        : request_(request), make_(make), plan_{.program = request.program, .arguments = request.arguments} {}

    Plan plan() && {
        add_firmware();
        check({}, {}, [&](Session& session) {
            plan_.name = session.scenario().name;
            add_seeds(session.scenario().conditions.seed);
            forbid_saving(session.board());
        });
        for (const std::string& tolerance : request_.tolerances) add_tolerance(tolerance);
        for (const std::string& text : request_.vary) add_grid(text);
        if (request_.faults) *request_.faults == "all" ? add_single_faults() : add_fault_list(*request_.faults);
        return std::move(plan_);
    }

private:
    Scenario scenario_with(const Fields& options) const {
        return make_(concatenate(concatenate(plan_.arguments, some_firmware_), options));
    }

    /// Prepares a run with these options. What is wrong with a --set or --fault among them is blamed on `source`.
    void check(const Fields& options, const Location& source, const std::function<void(Session&)>& inspect = {}) const {
        try {
            const Scenario scenario = scenario_with(options);
            RunResult unused;
            Session session(scenario, unused, {});
            compile_steps(session);
            for (const Node& search : scenario.searches) static_cast<void>(Search(search, session.board()));
            if (scenario.trace) Trace::signals_of(session.board(), *scenario.trace);
            if (inspect) inspect(session);
        } catch (const InputError& error) {
            if (source.file.empty() || options.empty() || error.where().file != options[0]) throw;
            throw InputError(source, error.message(), error.hint());
        }
    }

    void add_axis(Axis axis, const Location& where) {
        std::set<Fields> seen;
        for (const Level& level : axis.levels) {
            if (seen.insert(level.options).second) continue;
            throw InputError(where, excerpt(level.label) + " is given twice", "it would count twice in the rates");
        }
        for (const Axis& other : plan_.axes) {
            if (other.name == axis.name) throw InputError(where, axis.name + " is varied twice", "give it one list");
        }
        plan_.axes.push_back(std::move(axis));
        check_size();
    }

    void check_size() const {
        if (plan_.size() <= most_runs) return;
        throw InputError({"boardtwin campaign"},
                         fmt::format("that makes {} runs or more, and the limit is {}", plan_.size(), most_runs),
                         "every combination is run; give fewer seeds or values");
    }

    void add_firmware() {
        if (request_.firmware.empty()) return;
        Axis axis{"firmware"};
        for (const std::string& file : request_.firmware) {
            check(axis.levels.emplace_back(Level{file, {"--firmware", file}}).options, {});
        }
        some_firmware_ = axis.levels[0].options;
        add_axis(std::move(axis), {"--firmware"});
    }

    void add_seeds(std::uint64_t scenarios_seed) {
        const std::string seeds = request_.seeds.value_or(request_.tolerances.empty() ? "1" : "100");
        if (request_.first_seed && (formats::contains(seeds, ",") || Range::in(seeds))) {
            throw InputError({"--seed"}, "--seeds already names the seeds",
                             "leave --seed out, or give --seeds a count");
        }
        plan_.seeds =
            parse_seeds(seeds, request_.first_seed ? parse_seed(*request_.first_seed, {"--seed"}) : scenarios_seed);
        check_size();
    }

    /// No run may change what the next one loads, nor may the command that reproduces it.
    void forbid_saving(Board& board) {
        for (const auto& part : board.parts()) {
            if (!part->parameters().has("save") || part->parameters().text("save").empty()) continue;
            plan_.arguments = concatenate(plan_.arguments, {"--set", part->name() + ".save="});
        }
    }

    void add_tolerance(const std::string& text) {
        const Location where{"--tolerance"};
        const std::size_t equals = text.find('=');
        const std::string subject(equals == std::string::npos ? "" : trim(std::string_view(text).substr(0, equals)));
        const std::string amount(trim(std::string_view(text).substr(equals + 1)));
        const double most = parse_error({Node::Kind::scalar, where, "", amount});
        if (most <= 0 || most >= 1) {
            throw InputError(where, "there is no tolerance of " + amount,
                             "give more than 0 and less than 100%, such as 5%");
        }
        if (formats::contains(subject, ".")) {
            for (const double off : {-most, most}) {
                check({"--fault", fmt::format("value: {}, error: {}", subject, off)}, where);
            }
            return plan_.spreads.push_back({subject, most});
        }
        std::string fault = "tolerance: " + amount;
        if (!subject.empty()) fault += fmt::format(", of: {}", fmt::join(split_list(subject, where), " "));
        check({"--fault", fault}, where);
        plan_.arguments = concatenate(plan_.arguments, {"--fault", fault});
    }

    void add_grid(const std::string& text) {
        const Location where{"--vary"};
        const std::size_t equals = text.find('=');
        if (equals == std::string::npos) {
            throw InputError(where,
                             excerpt(text) + " has no =", "write --vary clock.frequency=4MHz,8MHz or =4MHz..8MHz:1MHz");
        }
        Axis axis{to_lower(trim(text.substr(0, equals)))};
        const bool fill = axis.name == "fill";
        const auto level = [&](const std::string& value) {
            return Level{value, fill ? Fields{"--fill", value} : Fields{"--set", axis.name + "=" + value}};
        };
        for (const std::string& item : split_list(text.substr(equals + 1), where)) {
            const std::optional<Range> range = Range::in(item);
            std::optional<Unit> unit;
            check(level(range ? range->from : item).options, where, [&](Session& session) {
                if (range && !fill)
                    unit = unit_to_vary(Setting::from(axis.name, range->from, where, {}), session.board());
            });
            axis.ordered = axis.ordered || range;
            if (range) check(level(range->to).options, where);
            for (const std::string& value : range ? range->values(unit, most_levels, where) : Fields{item}) {
                axis.levels.push_back(level(value));
            }
            if (axis.levels.size() > most_levels) {
                throw InputError(where, fmt::format("{} has more than {} values", axis.name, most_levels),
                                 "give fewer");
            }
        }
        add_axis(std::move(axis), where);
    }

    void add_fault_list(const std::string& file) {
        if (request_.near) throw InputError({"--near"}, "it cannot go with a list of faults", "give --faults all");
        Axis axis{"fault"};
        for (const FaultSet& set : read_fault_list(file)) {
            Level level{set.faults.empty() ? "none" : fmt::format("{}", fmt::join(set.faults, "; "))};
            for (const std::string& fault : set.faults) level.options = concatenate(level.options, {"--fault", fault});
            check(level.options, set.where);
            axis.levels.push_back(std::move(level));
        }
        add_axis(std::move(axis), {file});
    }

    void add_single_faults() {
        Scenario plain = scenario_with({});
        plain.faults.clear();
        plain.emulator.clear();
        RunResult unused;
        Session session(plain, unused, {});
        Axis axis{"fault"};
        for (const std::string& fault : single_faults(session.board(), split_names(request_.near.value_or("")))) {
            axis.levels.push_back({fault, {"--fault", fault}});
        }
        if (axis.levels.empty())
            throw InputError({"--faults"}, "there is no fault to try", "name a part that is wired");
        plan_.own_faults = true;
        add_axis(std::move(axis), {"--faults"});
    }

    const Request& request_;
    const ScenarioMaker& make_;
    Plan plan_;
    Fields some_firmware_;
};

}  // namespace

Plan make_plan(const Request& request, const ScenarioMaker& make) { return Planner(request, make).plan(); }

}  // namespace boardtwin::campaign

#include "harness/diagnose/emulator_comparison.hpp"

#include <algorithm>
#include <stdexcept>

#include "harness/diagnosis/diagnosis.hpp"
#include "harness/faults/emulator.hpp"
#include "harness/report/json.hpp"
#include "harness/report/summary.hpp"
#include "harness/run/stopwatch.hpp"
#include "harness/runner/runner.hpp"
#include "harness/scenario/step.hpp"

namespace boardtwin {
namespace {

/// The outcome; for a stand-alone run, then its exit status, summary and JSON too.
Fields run_with(Scenario scenario, const Differences& differences) {
    const Stopwatch stopwatch;
    scenario.emulator = differences;
    RunResult result;
    Fields answer = to_answer(find_outcome(scenario, result));
    if (!differences.empty()) return answer;

    result.wall_seconds = stopwatch.seconds();
    explain(scenario, result);
    std::string json;
    write_json_run(result, [&](std::string_view text) { json += text; });
    answer.insert(answer.end(), {std::to_string(static_cast<int>(result.exit)), summary(result, Detail::full), json});
    return answer;
}

}  // namespace

EmulatorComparison compare_with_emulator(const Scenario& scenario, std::size_t at_once) {
    const Differences tried = scenario.emulator.empty() ? all_differences() : scenario.emulator;
    {
        Scenario checked = scenario;
        checked.emulator = tried;
        RunResult unused;
        Session session(checked, unused, {});
        compile_steps(session);
    }
    Runner runner([&](const Fields& job) { return run_with(scenario, parse_differences(job[0], {})); }, at_once);
    const auto run_all = [&](const std::vector<Differences>& runs) {
        std::vector<Fields> jobs;
        for (const Differences& differences : runs) {
            std::string& names = jobs.emplace_back().emplace_back(differences.empty() ? "none" : "");
            for (const Difference each : differences) names += difference_names()[static_cast<int>(each)] + " ";
        }
        return runner.answers(jobs, "runs");
    };

    std::vector<Differences> runs{{}, tried};
    for (const Difference difference : tried) runs.push_back({difference});
    std::vector<Fields> answers = run_all(runs);
    if (answers[0].empty()) throw std::runtime_error("the stand-alone run ended with no result");

    EmulatorComparison result{scenario.name, outcome_from(answers[0]), outcome_from(answers[1])};
    const auto reports = answers[0].end() - 3;
    result.exit = static_cast<Exit>(std::stoi(reports[0]));
    result.summary = reports[1];
    result.json = reports[2];
    for (const Difference difference : tried) {
        const Outcome outcome = outcome_from(answers[2 + result.added.size()]);
        result.added.push_back({difference, outcome, result.stand_alone.change_to(outcome)});
    }

    const auto accounts_for_it = [&](const auto& flip) {
        const bool both_cure = result.stand_alone.status != Status::passed && flip.outcome.status == Status::passed &&
                               result.emulator.status == Status::passed;
        return both_cure || flip.outcome.change_to(result.emulator).empty();
    };
    if (result.stand_alone.change_to(result.emulator).empty() ||
        std::any_of(result.added.begin(), result.added.end(), accounts_for_it)) {
        return result;
    }
    runs.clear();
    for (const Difference difference : tried) runs.emplace_back(tried).erase(difference);
    answers = run_all(runs);
    for (const Difference difference : tried) {
        const Outcome outcome = outcome_from(answers[result.removed.size()]);
        result.removed.push_back({difference, outcome, outcome.change_to(result.emulator)});
    }
    return result;
}

}  // namespace boardtwin

#include "harness/campaign/verdict.hpp"

#include "harness/campaign/cause.hpp"
#include "harness/diagnosis/diagnosis.hpp"
#include "harness/report/json.hpp"
#include "harness/report/summary.hpp"
#include "harness/run/run.hpp"
#include "harness/search/search.hpp"

namespace boardtwin::campaign {
namespace {

constexpr std::size_t fixed_fields = 7;

struct Trial {
    Scenario scenario;
    RunResult result;
    bool has_symbols = false;
};

/// As `boardtwin run` makes it, less the replays that find causes.
Trial run_trial(const Fields& arguments, const ScenarioMaker& make) {
    Trial trial;
    try {
        trial.scenario = make(arguments);
        std::vector<Search> searches;
        trial.result = replay(trial.scenario, {}, Time::never(), [&](Session& session) {
            trial.has_symbols = !session.board().symbols().all().empty();
            for (const Node& node : trial.scenario.searches) searches.emplace_back(node, session.board());
        });
        for (const Search& search : searches) {
            if (trial.result.status == Status::passed) search.run(trial.scenario, trial.result);
        }
    } catch (...) {
        record_error(trial.result);
    }
    // A full disk or a lack of memory would not happen again, so it is no result.
    const std::string message = reason(trial.result);
    if (trial.result.exit == Exit::internal && !message.starts_with("internal failure")) throw OutputError(message);
    return trial;
}

Fields verdict_answer(const Trial& trial) {
    const RunResult& result = trial.result;
    const std::vector<Finding> told = telling_findings(trial.scenario, result);
    const bool locked_up = result.status == Status::lockup && !told.empty();
    std::vector<Json> findings;
    findings.reserve(result.findings.size());
    for (const Finding& finding : result.findings) findings.push_back(brief_finding_json(finding));
    Fields answer{name_of(result.status),
                  std::to_string(static_cast<int>(result.exit)),
                  std::to_string(result.simulated.ps),
                  std::to_string((locked_up ? told.back().time.value_or(result.simulated) : result.simulated).ps),
                  cause_of(trial.scenario, result, trial.has_symbols),
                  reason(result),
                  Json(findings).text()};
    const auto add = [&](const std::string& name, double value) {
        answer.insert(answer.end(), {name, fmt::to_string(value)});
    };
    for (const Measurement& measured : result.measurements) add(measured.name, measured.mean());
    for (const SoundMeasurement& measured : result.sound_measurements) add(measured.name, measured.mean);
    for (const Boundary& limit : result.limits) add(limit.parameter + " limit", limit.passes);
    return answer;
}

Fields explanation_answer(Trial trial) {
    explain(trial.scenario, trial.result);
    std::string text;
    for (Finding& finding : telling_findings(trial.scenario, trial.result)) {
        finding.call_stack = finding.last_instructions = finding.last_cycles = {};
        text += finding_text(finding);
    }
    return {text + failure_text(trial.result)};
}

}  // namespace

Verdict Verdict::from(const Fields& answer) {
    if (answer.size() < fixed_fields) {
        return {.cause = "error: the run ended with no result", .message = "its process crashed or was killed"};
    }
    Verdict verdict{Status::error,
                    static_cast<Exit>(std::stoi(answer[1])),
                    {std::stoll(answer[2])},
                    {std::stoll(answer[3])},
                    answer[4],
                    answer[5],
                    answer[6]};
    for (const Status status : {Status::passed, Status::failed, Status::lockup}) {
        if (answer[0] == name_of(status)) verdict.status = status;
    }
    for (std::size_t i = fixed_fields; i + 1 < answer.size(); i += 2) {
        // Two steps may measure under one name.
        std::string name = answer[i];
        for (int copy = 2; verdict.measurements.contains(name); ++copy) name = fmt::format("{} ({})", answer[i], copy);
        verdict.measurements[name] = std::strtod(answer[i + 1].c_str(), nullptr);
    }
    return verdict;
}

Fields run_job(const Point& point) { return concatenate({"run"}, point.options); }

Fields explaining_job(const Point& point) { return concatenate({"explain"}, point.options); }

Work work(Fields arguments, ScenarioMaker make) {
    return [arguments = std::move(arguments), make = std::move(make)](const Fields& job) {
        const bool explaining = job.at(0) == "explain";
        Trial trial = run_trial(concatenate(arguments, Fields(job.begin() + 1, job.end())), make);
        return explaining ? explanation_answer(std::move(trial)) : verdict_answer(trial);
    };
}

}  // namespace boardtwin::campaign

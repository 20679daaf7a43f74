#include "harness/diagnose/outcome.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "formats/text.hpp"
#include "harness/run/run.hpp"

namespace boardtwin {
namespace {

bool much_later(Time time, Time than) { return time > than * 2 + milliseconds(10); }

std::vector<std::string> missing_from(const std::set<std::string>& these, const std::set<std::string>& of) {
    std::vector<std::string> missing;
    std::set_difference(of.begin(), of.end(), these.begin(), these.end(), std::back_inserter(missing));
    return missing;
}

}  // namespace

std::string Outcome::text() const {
    if (status == Status::error) return "error: " + reason;
    if (status == Status::passed) return "passed";
    return fmt::format("{} {} after reset: {}{}", name_of(status), format_time(running), reason,
                       status == Status::lockup ? " [" + marker + "]" : "");
}

std::string Outcome::change_to(const Outcome& other) const {
    if (status != other.status) {
        if (other.status == Status::passed) return "hides the failure";
        if (status == Status::passed) return "brings on a failure";
        return status == Status::lockup && other.status == Status::failed ? "hides the lockup" : "changes the failure";
    }
    if (status != Status::passed) {
        if (much_later(other.running, running)) {
            const bool long_run = other.running >= seconds(1);
            return "hides the failure for " +
                   (long_run ? fmt::format("{:.1f} s", other.running.seconds()) : format_time(other.running));
        }
        if (much_later(running, other.running)) return "brings the failure forward";
        return marker != other.marker ? "changes the failure" : "";
    }
    for (const auto& [instrument, hash] : other.output) {
        if (output.at(instrument) != hash) return fmt::format("changes what {} receives", instrument);
    }
    if (const auto hidden = missing_from(other.warnings, warnings); !hidden.empty()) {
        return fmt::format("hides the warning {}", fmt::join(hidden, ", "));
    }
    const auto added = missing_from(warnings, other.warnings);
    return added.empty() ? "" : fmt::format("brings on the warning {}", fmt::join(added, ", "));
}

const Finding* first_lockup(const Scenario& scenario, const RunResult& result) {
    const auto found = std::find_if(result.findings.begin(), result.findings.end(), [&](const Finding& finding) {
        return finding.severity == Severity::fatal &&
               std::count(scenario.allowed.begin(), scenario.allowed.end(), finding.kind) == 0;
    });
    return found != result.findings.end() ? &*found : nullptr;
}

Outcome find_outcome(const Scenario& scenario, RunResult& result) {
    std::optional<Time> started;
    result = replay(scenario, [&](Session& session) {
        return session.processor({}).started.subscribe([&] { started = started.value_or(session.now()); });
    });

    Outcome outcome{result.status, result.simulated};
    if (const Finding* lockup = result.status != Status::error ? first_lockup(scenario, result) : nullptr) {
        outcome = {Status::lockup, lockup->time.value_or(result.simulated), name_of(lockup->kind), lockup->message};
    } else if (result.failure) {
        outcome.marker = std::to_string(result.failure->where.line);
        outcome.reason = result.failure->message;
    }
    outcome.running = std::max(Time{}, outcome.running - started.value_or(outcome.running));
    if (!started) outcome.reason += " (the CPU never left reset)";
    for (const Finding& finding : result.findings) {
        if (finding.severity == Severity::warning) outcome.warnings.insert(name_of(finding.kind));
    }
    for (const auto& log : result.streams) {
        log->each(0, [&hash = outcome.output[log->name()]](Time, std::uint8_t byte) {
            hash = hash * 1'000'003 + byte + 1;
            return true;
        });
    }
    return outcome;
}

Fields to_answer(const Outcome& outcome) {
    std::string numbers = fmt::format("{} {}", static_cast<int>(outcome.status), outcome.running.ps);
    for (const auto& [instrument, hash] : outcome.output) numbers += fmt::format(" {} {}", instrument, hash);
    return {numbers, outcome.marker, outcome.reason, fmt::format("{}", fmt::join(outcome.warnings, " "))};
}

Outcome outcome_from(const Fields& answer) {
    if (answer.empty()) return {.status = Status::error, .reason = "the run ended with no result"};
    const std::vector<std::string> warnings = split_names(answer[3]);
    Outcome outcome{.marker = answer[1], .reason = answer[2], .warnings = {warnings.begin(), warnings.end()}};
    std::istringstream numbers(answer[0]);
    int status = 0;
    numbers >> status >> outcome.running.ps;
    outcome.status = static_cast<Status>(status);
    for (std::string instrument; numbers >> instrument;) numbers >> outcome.output[instrument];
    return outcome;
}

}  // namespace boardtwin

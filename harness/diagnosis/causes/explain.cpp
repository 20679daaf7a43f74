// Replays a run at most twice: once to record the moments before its findings, and once for what lies further back.
#include <fmt/format.h>

#include <algorithm>
#include <deque>

#include "harness/diagnosis/causes/trail.hpp"
#include "harness/diagnosis/diagnosis.hpp"
#include "harness/run/run.hpp"

namespace boardtwin {
namespace {

bool has_trail(const Finding& finding) {
    using enum FindingKind;
    const FindingKind kind = finding.kind;
    return finding.time && finding.pc &&
           (is_accident(finding) || kind == uninitialised_read || kind == clobbered_register || kind == lost_interrupt);
}

struct Case {
    Finding* finding;
    Time time;
    std::vector<Question> questions;

    Time opens() const { return std::max(Time{}, time - microseconds(is_accident(*finding) ? 10'000 : 500)); }
    Time closes() const { return time + Time{1}; }
};

/// Turns the recorder on before each case, and follows the case's trail when its time has come.
class Investigation {
public:
    Investigation(Board& board, std::vector<Case>& cases)
        : board_(board), cases_(cases), recorder_(board), timer_(board.kernel(), [this] { advance(); }) {
        advance();
    }

    /// A lockup ends the replay in the very instant of its finding.
    void finish() {
        while (next_ < cases_.size() && cases_[next_].time <= board_.kernel().now()) close();
    }

private:
    void close() {
        Case& each = cases_[next_++];
        each.questions = follow_trail(board_, recorder_, *each.finding);
    }

    void advance() {
        const Time now = board_.kernel().now();
        while (next_ < cases_.size() && cases_[next_].closes() <= now) close();
        Time opens = Time::never();
        for (std::size_t i = next_; i < cases_.size(); ++i) opens = std::min(opens, cases_[i].opens());
        if (opens > now) {
            recorder_.stop();
            timer_.at(opens);
        } else {
            recorder_.start();
            timer_.at(cases_[next_].closes());
        }
    }

    Board& board_;
    std::vector<Case>& cases_;
    std::size_t next_ = 0;
    Recorder recorder_;
    Timer timer_;
};

std::vector<Case> choose_cases(RunResult& result) {
    // The lesser findings of a long run that passes are not worth a replay of their own.
    Time horizon = result.status == Status::passed && result.simulated > seconds(3) ? Time{} : result.simulated;
    for (const Finding& finding : result.findings) {
        if (has_trail(finding) && is_accident(finding)) horizon = std::max(horizon, *finding.time);
    }
    std::vector<Case> cases;
    for (Finding& finding : result.findings) {
        if (has_trail(finding) && *finding.time <= horizon) cases.push_back({&finding, *finding.time});
    }
    std::stable_sort(cases.begin(), cases.end(), [](const Case& a, const Case& b) { return a.time < b.time; });
    return cases;
}

void record_cases(const Scenario& scenario, std::vector<Case>& cases) {
    Investigation* investigation = nullptr;
    const auto attach = [&](Session& session) -> Subscription {
        if (session.board().processor()->program_probe() == nullptr) return nullptr;
        auto made = std::make_shared<Investigation>(session.board(), cases);
        investigation = made.get();
        return made;
    };
    replay(scenario, attach, cases.back().closes(), [&](Session&) {
        if (investigation != nullptr) investigation->finish();
    });
}

void answer_questions(const Scenario& scenario, const std::vector<Case>& cases) {
    std::optional<Time> last;
    for (const Case& each : cases) {
        for (const Question& question : each.questions) last = std::max(last.value_or(Time{}), question.time);
    }
    if (!last) return;

    std::deque<History>* histories = nullptr;
    const auto attach = [&](Session& session) {
        auto made = std::make_shared<std::deque<History>>();
        for (const Case& each : cases) {
            for (const Question& question : each.questions) made->emplace_back(session.board(), question);
        }
        histories = made.get();
        return made;
    };
    replay(scenario, attach, *last, [&](Session&) {
        auto history = histories->begin();
        for (const Case& each : cases) {
            std::vector<Cause>& causes = each.finding->causes;
            for (std::size_t i = 0; i < each.questions.size(); ++i, ++history) {
                for (Cause& cause : history->answer()) {
                    const auto same = [&](const Cause& told) { return told.message == cause.message; };
                    if (std::none_of(causes.begin(), causes.end(), same)) causes.push_back(std::move(cause));
                }
            }
        }
    });
}

/// A lockup is often only the end of an accident before it.
void link_accidents(const std::vector<Case>& cases) {
    for (auto lockup = cases.begin(); lockup != cases.end(); ++lockup) {
        if (lockup->finding->severity != Severity::fatal) continue;
        for (const Case& other : cases) {
            const Finding& before = *other.finding;
            const bool at_once = other.time <= lockup->time + milliseconds(2);
            if (before.severity == Severity::fatal || !is_accident(before) || !at_once) continue;
            lockup->finding->causes.push_back(
                {std::min(other.time, lockup->time), before.pc, before.symbol,
                 fmt::format("before that: {} [{}]", before.message, name_of(before.kind))});
        }
    }
}

}  // namespace

bool is_accident(const Finding& finding) {
    using enum FindingKind;
    const FindingKind kind = finding.kind;
    return finding.severity == Severity::fatal || kind == unset_vector || kind == wild_jump || kind == code_overwrite ||
           kind == stack_overflow || kind == no_acknowledge;
}

void explain(const Scenario& scenario, RunResult& result) {
    if (result.status == Status::error) return;
    std::vector<Case> cases = choose_cases(result);
    if (cases.empty()) return;
    // Both fidelities give the same run, though not always the same batches to a bench.
    Scenario faster = scenario;
    if (!scenario.bench) faster.conditions.fidelity = Fidelity::transaction;
    record_cases(faster, cases);
    answer_questions(faster, cases);
    link_accidents(cases);
}

}  // namespace boardtwin

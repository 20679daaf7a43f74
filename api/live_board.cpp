#include "api/live_board.hpp"

#include <algorithm>
#include <utility>

#include "api/actions.hpp"
#include "harness/audio/ear.hpp"
#include "harness/bench/bench.hpp"
#include "harness/diagnosis/diagnosis.hpp"
#include "harness/report/trace.hpp"
#include "harness/run/run.hpp"
#include "harness/run/stopwatch.hpp"
#include "harness/scenario/host.hpp"

namespace boardtwin {

LiveBoard::Stage::Stage(const Scenario& scenario)
    : result{.name = scenario.name, .seed = scenario.conditions.seed},
      session(scenario, result, [](Time) {}),
      player(session) {}

LiveBoard::LiveBoard(Caller& caller, const std::string& board, const api::Options& options)
    : caller_(caller),
      scenario_{.name = std::filesystem::path(board).stem(),
                .board = FileName{board, {}, std::filesystem::current_path()}} {
    const Stopwatch stopwatch;
    caller.apply(options, scenario_);
    scenario_.host->script = [this](Session& session) {
        Player player(session);
        play_log(player, session);
        throw RunEnded(outcome_);
    };
    bench_ = dynamic_cast<Bench*>(scenario_.bench.get());
    if (bench_ != nullptr) hearing_ = Hearing::notes;  // It cannot be rebuilt for an ear.
    if (!options.observe.empty()) scenario_.steps.push_back(step_from_keys("expect", {{"net", options.observe}}));

    rebuild();
    if (!options.observe.empty()) find_nets(session().board(), options.observe, {"observe"});
    if (scenario_.trace) Trace::signals_of(session().board(), *scenario_.trace);
    for (const std::string& file : {board, options.firmware, options.odd, options.symbols}) inputs_.add(file);
    if (bench_ != nullptr) bench_->start();
    wall_seconds_ = stopwatch.seconds();
}

LiveBoard::~LiveBoard() {
    try {
        close();
    } catch (...) {
        // Whoever wants to hear of it calls close().
    }
}

void LiveBoard::close() {
    if (std::exchange(closed_, true)) return;
    std::exception_ptr error;
    const auto attempt = [&](const std::function<void()>& part) {
        try {
            part();
        } catch (...) {
            if (!error) error = std::current_exception();
        }
    };
    if (bench_ != nullptr && outcome_.status == Status::passed && !pending_end(session())) {
        attempt([&] {
            bench_->flush();
            session().check();
        });
    }
    if (bench_ != nullptr) attempt([&] { bench_->close(stage_->result); });
    attempt([&] { session().board().save(); });
    if (error) std::rethrow_exception(error);
}

void LiveBoard::play_log(Player& player, Session& session) const {
    for (const auto& part : session.board().parts()) {
        auto* speaker = dynamic_cast<Speaker*>(part.get());
        if (speaker == nullptr || hearing_ == Hearing::none) continue;
        session.ear(*speaker) = std::make_shared<Ear>(*speaker);
        if (hearing_ == Hearing::notes) session.ear(*speaker)->track_notes();
    }
    log_.play(player, session, [&] { return caller_.interrupted(); });
}

void LiveBoard::rebuild() {
    inputs_.require_unchanged();
    auto fresh = std::make_unique<Stage>(scenario_);
    play_log(fresh->player, fresh->session);
    stage_ = std::move(fresh);
}

/// Builds the board again if the step needs more of it.
void LiveBoard::prepare_for(const Node& step, const StepNeeds& needs) {
    const Hearing hearing = std::max(hearing_, needs.hearing);
    bool new_fault = needs.lacks_room_in(session().board().netlist());
    if (new_fault && bench_ != nullptr) {
        throw InputError({}, "on a bench, a fault that cuts a pin off must be known from the start",
                         "give it under `faults` when you open the board, with `at` for its time");
    }
    // The monitors are told at power-on whether a fault may end.
    const bool passes = needs.fault && (needs.fault->lasting || needs.fault->every);
    new_fault = new_fault || (passes && bench_ == nullptr && !has_passing_fault(scenario_));
    if (hearing == hearing_ && !new_fault) return;

    const Hearing before = std::exchange(hearing_, hearing);
    if (new_fault) scenario_.steps.push_back(step);
    try {
        rebuild();
    } catch (...) {
        hearing_ = before;
        if (new_fault) scenario_.steps.pop_back();
        throw;
    }
}

void LiveBoard::check_bench(const Node& step) {
    if (bench_ != nullptr) bench_->check_late_step(step, session().board());
}

void LiveBoard::require_running(bool despite_lockup) {
    if (outcome_.status == Status::error) {
        throw api::Error("the board has stopped, and can only be read: " +
                         outcome_.failure.value_or(Failure{}).message);
    }
    const std::optional<RunEnded> ended = pending_end(session());
    if (ended && ended->status == Status::lockup && !despite_lockup) {
        raise(outcome_.status == Status::lockup ? outcome_ : *ended);
    }
}

std::optional<RunEnded> LiveBoard::perform(const Action& action, bool is_wait) {
    const Step step = action(session());
    if (session().now() + step.longest > longest_time) {
        throw InputError({}, "the board would run for more than 10 days of simulated time", "open a new one");
    }
    const Stopwatch stopwatch;
    std::optional<RunEnded> ended;
    try {
        ended = stage_->player.play(step, [&] { return caller_.interrupted(); });
    } catch (const std::exception&) {
        RunResult error;
        record_error(error);
        error_exit_ = error.exit;
        ended = {Status::error, error.failure};
    }
    wall_seconds_ += stopwatch.seconds();
    if (is_wait && !ended) {
        log_.add_wait(session().now());
    } else {
        log_.add(action, session().now(), caller_.interrupted());
    }
    const bool only_cut = ended && ended->status == Status::failed && ended->failure && ended->failure->message.empty();
    return only_cut ? std::nullopt : ended;
}

void LiveBoard::raise(const std::optional<RunEnded>& ended) {
    if (!ended) return;
    outcome_ = *ended;
    if (outcome_.status == Status::lockup) throw_outcome(result());
    throw_outcome({.status = outcome_.status, .exit = error_exit_, .failure = outcome_.failure});
}

std::optional<RunEnded> LiveBoard::perform_step(const Node& step) {
    const StepNeeds needs(step);
    require_running(needs.fits_a_lockup);
    check_bench(step);
    prepare_for(step, needs);
    std::optional<RunEnded> ended = perform([step, restart = needs.restarts](Session& session) {
        Step compiled = compile_step(session, step);
        if (restart) session.forgive_lockup();
        return compiled;
    });
    inputs_.add(needs.played_file);
    return ended;
}

void LiveBoard::step(const Node& step) { raise(perform_step(step)); }

bool LiveBoard::try_step(const Node& step) {
    const std::optional<RunEnded> ended = perform_step(step);
    const bool timed_out = ended && ended->status == Status::failed && ended->unmet;
    if (!timed_out) raise(ended);
    return !timed_out;
}

void LiveBoard::wait(Time duration) {
    require_running(false);
    raise(perform([duration](Session& s) { return Step{[&s, duration] { s.run_for(duration); }, duration}; }, true));
}

void LiveBoard::act(const Action& action, const Node& like) {
    require_running(true);
    check_bench(like);
    raise(perform(action));
}

RunResult& LiveBoard::result() {
    RunResult& result = stage_->result;
    // A run that ends in the very instant of a step's end is thrown out of the next step.
    const RunEnded ended = outcome_.status == Status::passed ? pending_end(session()).value_or(outcome_) : outcome_;
    result.status = ended.status;
    result.exit = ended.status == Status::passed  ? Exit::passed
                  : ended.status == Status::error ? error_exit_
                                                  : Exit::failed;
    result.failure = ended.failure;
    result.simulated = session().now();
    result.wall_seconds = wall_seconds_;
    result.findings = session().board().findings().all();
    result.files.clear();
    if (bench_ != nullptr) bench_->describe(result);

    if (result.findings.size() == explained_.size() && result.status == explained_for_) {
        for (std::size_t i = 0; i < explained_.size(); ++i) explained_[i].count = result.findings[i].count;
        result.findings = explained_;
        return result;
    }
    try {
        inputs_.require_unchanged();
        explain(scenario_, result);
    } catch (const InputError& error) {
        // The findings are worth more than their causes.
        for (Finding& finding : result.findings) {
            finding.causes.push_back({finding.time.value_or(Time{}), {}, "", "not traced back: " + error.message()});
        }
    }
    if (caller_.interrupted()) return result;
    explained_ = result.findings;
    explained_for_ = result.status;
    return result;
}

RunResult LiveBoard::replay(const std::function<Subscription(Session&)>& attach, Time until,
                            const std::function<void(Session&)>& inspect) {
    inputs_.require_unchanged();
    const auto inspect_if_sound = [&](Session& again) {
        const RunResult& result = again.result();
        const bool as_before = outcome_.status == Status::error && result.simulated == session().now();
        if (caller_.interrupted() || (result.status == Status::error && !as_before)) throw_outcome(result);
        caller_.forget_part_error();
        inspect(again);
    };
    return boardtwin::replay(scenario_, attach, until < session().now() ? until : Time::never(), inspect_if_sound);
}

}  // namespace boardtwin

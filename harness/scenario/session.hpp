// A board under a scenario: it records the instruments, lets time pass, and ends the run when it must.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "harness/result.hpp"
#include "harness/scenario/scenario.hpp"
#include "sim/board/board.hpp"

namespace boardtwin {

class Ear;
class FaultInjector;

/// Thrown out of a step.
struct RunEnded {
    Status status;
    std::optional<Failure> failure;
    bool unmet = false;  ///< The failure is the step's own, and not one in the background.
};

/// How far the expectations so far have read a stream.
struct StreamCursor {
    const StreamLog* log = nullptr;
    ByteSink* sink = nullptr;
    std::uint64_t next = 0;
    MidiParser parser;
};

/// A step that acted on the board.
struct Stimulus {
    Time began;
    Time ended;
};

class Session {
public:
    /// Streams and measurements go into `result`. `tick` is called now and then as time passes, and may throw.
    Session(const Scenario& scenario, RunResult& result, std::function<void(Time)> tick);

    const Scenario& scenario() const { return scenario_; }
    Board& board() { return board_; }
    FaultInjector& faults() { return *faults_; }
    RunResult& result() { return result_; }
    Time now() { return board_.kernel().now(); }

    /// Lets time pass until `done` holds or `deadline` comes, and says which. Whatever can make `done` hold must call
    /// interrupt(). Throws RunEnded on a lockup, or a failure in the background.
    bool run_until(Time deadline, const std::function<bool()>& done = {});
    void run_for(Time duration) { run_until(now() + duration); }
    void interrupt() { board_.kernel().stop(); }
    /// From a watcher that outlives its step.
    void fail(Failure failure);
    /// The scenario expected the lockup that has just happened, so the run goes on.
    void forgive_lockup() { locked_up_ = drained_ = false; }
    /// Whoever drives the board has been told of the failure, and goes on.
    void forgive_failure() { failure_.reset(); }
    /// Throws RunEnded if the run cannot go on.
    void check();

    /// The last one, from which latencies count. At first it is power-on.
    Stimulus& stimulus() { return stimulus_; }
    /// Where the steps that listen to a speaker keep the ear that they share.
    std::shared_ptr<Ear>& ear(const Part& speaker) { return ears_[&speaker]; }
    StreamCursor& stream(const Node& name);
    Processor& processor(const Location& where);
    /// As sim/board/addresses.hpp finds them.
    std::uint32_t address(const Node& node) const;
    std::uint32_t data_address(const Node& node) const;
    /// The part, which must be able to play `Role`. `able` ends the sentence "X cannot ...".
    template <typename Role>
    Role& role(std::string_view name, const Location& where, std::string_view able) {
        const auto plays = [](Part& part) { return dynamic_cast<Role*>(&part) != nullptr; };
        return dynamic_cast<Role&>(part_that(plays, name, where, able));
    }

private:
    void load_firmware();
    void drain();
    Part& part_that(const std::function<bool(Part&)>& fits, std::string_view name, const Location& where,
                    std::string_view able);

    const Scenario& scenario_;
    RunResult& result_;
    std::function<void(Time)> tick_;
    Board board_;
    std::shared_ptr<FaultInjector> faults_;
    std::map<const ByteSink*, StreamCursor> cursors_;
    std::map<const Part*, std::shared_ptr<Ear>> ears_;
    Stimulus stimulus_;
    std::vector<Subscription> subscriptions_;
    bool locked_up_ = false;
    bool drained_ = false;
    std::optional<Failure> failure_;
};

}  // namespace boardtwin

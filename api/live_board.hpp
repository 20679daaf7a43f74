// A session that a program drives one action at a time. A log of the actions makes it a scenario that can be
// replayed.
#pragma once

#include <memory>
#include <optional>

#include "api/action_log.hpp"
#include "api/caller.hpp"
#include "api/input_watch.hpp"
#include "api/step_needs.hpp"

namespace boardtwin {

class Bench;

/// Everything here needs the thread's turn.
class LiveBoard {
public:
    LiveBoard(Caller& caller, const std::string& board, const api::Options& options);
    LiveBoard(const LiveBoard&) = delete;
    LiveBoard& operator=(const LiveBoard&) = delete;
    ~LiveBoard();

    Session& session() { return stage_->session; }
    const Scenario& scenario() const { return scenario_; }

    void step(const Node& step);
    /// An `expect` that may well time out, and says whether it was met.
    bool try_step(const Node& step);
    void wait(Time duration);
    /// One that a board which has locked up can take. `like` is a step that asks as much of a bench.
    void act(const Action& action, const Node& like);
    /// Refuses a look that a bench cannot give, as it would refuse this step.
    void check_bench(const Node& step);

    /// The run so far, with the causes of its findings.
    RunResult& result();
    /// As harness/run/run.hpp's, but throws unless it goes as the run did.
    RunResult replay(const std::function<Subscription(Session&)>& attach, Time until,
                     const std::function<void(Session&)>& inspect);
    /// The end of the run. Only the first call does anything.
    void close();

private:
    struct Stage {
        explicit Stage(const Scenario& scenario);
        RunResult result;
        Session session;
        Player player;
    };

    void prepare_for(const Node& step, const StepNeeds& needs);
    void rebuild();
    void play_log(Player& player, Session& session) const;
    std::optional<RunEnded> perform(const Action& action, bool is_wait = false);
    std::optional<RunEnded> perform_step(const Node& step);
    void require_running(bool despite_lockup);
    void raise(const std::optional<RunEnded>& ended);

    Caller& caller_;
    Scenario scenario_;
    Bench* bench_ = nullptr;
    ActionLog log_;
    Hearing hearing_ = Hearing::none;
    InputWatch inputs_;
    std::unique_ptr<Stage> stage_;

    RunEnded outcome_{Status::passed};
    Exit error_exit_ = Exit::internal;
    bool closed_ = false;
    double wall_seconds_ = 0;
    std::vector<Finding> explained_;
    Status explained_for_ = Status::passed;
};

}  // namespace boardtwin

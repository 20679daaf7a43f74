// What has been done to a live board, so that a replay can do it again.
#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <vector>

#include "harness/scenario/step.hpp"

namespace boardtwin {

/// Checks itself against a session, and gives the step for that session.
using Action = std::function<Step(Session&)>;

/// What would be thrown if time were to pass.
std::optional<RunEnded> pending_end(Session& session);

/// Runs steps one by one on a session, which can go on after one has failed.
class Player {
public:
    explicit Player(Session& session) : session_(session) {}

    /// `was_cut` tells whether an interruption came meanwhile, as an empty failure.
    std::optional<RunEnded> play(const Step& step, const std::function<bool()>& was_cut);

private:
    Session& session_;
    std::vector<Step> guards_;
};

class ActionLog {
public:
    /// `cut` if it was interrupted.
    void add(Action action, Time ended, bool cut);
    /// Waits that follow one another become one, so that polling takes no memory.
    void add_wait(Time ended);

    /// Refuses a replay that leaves the course of the run. Gives up once `abandoned`.
    void play(Player& player, Session& session, const std::function<bool()>& abandoned) const;

private:
    struct Entry {
        Action action;  ///< Empty for a wait.
        Time ended;
        bool cut = false;
    };
    std::deque<Entry> entries_;
};

}  // namespace boardtwin

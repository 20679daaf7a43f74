// A scenario's steps, checked against the board and ready to run. All are checked before any time passes.
#pragma once

#include <functional>
#include <vector>

#include "harness/scenario/session.hpp"

namespace boardtwin {

struct Step {
    std::function<void()> run;
    Time longest;  ///< How much time it can take.
    bool guards_later_steps = false;
};

std::vector<Step> compile_steps(Session& session);
Step compile_step(Session& session, const Node& step);
/// A step's name with its value, which is empty for a bare name.
Node body_of_step(const Node& step);
/// Makes a step that acts the one from which latencies count.
Step as_stimulus(Session& session, Step step);

// Each takes the value of its step's key.
Step compile_play(Session& session, const Node& node);
Step compile_tone(Session& session, const Node& node);
Step compile_level(Session& session, const Node& node);
Step compile_expect(Session& session, const Node& node);
Step compile_never(Session& session, const Node& node);
Step compile_fault(Session& session, const Node& node);
Step compile_measure(Session& session, const Node& node);

/// Refuses a range that is not all RAM or ROM.
void require_memory(Session& session, std::uint32_t address, std::size_t size, const Location& where);

/// How long a step waits for something when it is not told.
constexpr Time default_window = seconds(1);

}  // namespace boardtwin

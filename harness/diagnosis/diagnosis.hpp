// Watches a program for trouble, and finds out afterwards what led to it.
#pragma once

#include "harness/scenario/session.hpp"

namespace boardtwin {

/// How often the monitors look at a program of their own accord.
constexpr Time look_period = milliseconds(50);

/// The firmware is loaded, and no time has passed. The monitors run for as long as the subscription lives.
Subscription start_monitors(Session& session);
/// The program has left its course, so the user will want to know why, whatever that takes.
bool is_accident(const Finding& finding);
/// Whether any of its faults ends, or comes and goes. A loop that waits on the wiring may then be freed.
bool has_passing_fault(const Scenario& scenario);
/// Adds their causes to the findings of a run that has ended, by replaying it.
void explain(const Scenario& scenario, RunResult& result);

}  // namespace boardtwin

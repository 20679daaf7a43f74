// How a run ended, in just enough detail to tell whether two runs ended alike.
#pragma once

#include <map>
#include <set>
#include <string>

#include "harness/result.hpp"
#include "harness/runner/fields.hpp"
#include "harness/scenario/scenario.hpp"

namespace boardtwin {

struct Outcome {
    /// A lockup that the scenario expects is a lockup here all the same.
    Status status = Status::passed;
    Time running;        ///< From the end of reset to the lockup, the failure or the end.
    std::string marker;  ///< The kind of the lockup, or the line of the step that failed.
    std::string reason;
    std::set<std::string> warnings;
    std::map<std::string, std::size_t> output;  ///< A hash of what each instrument received.

    std::string text() const;
    /// How `other` differs, as in "hides the failure"; empty if it does not.
    std::string change_to(const Outcome& other) const;
};

/// Runs the scenario in this process.
Outcome find_outcome(const Scenario& scenario, RunResult& result);
/// The first fatal finding that the scenario does not allow; null if there is none.
const Finding* first_lockup(const Scenario& scenario, const RunResult& result);

/// For the way from a child process to its parent. An empty answer is an error.
Fields to_answer(const Outcome& outcome);
Outcome outcome_from(const Fields& answer);

}  // namespace boardtwin

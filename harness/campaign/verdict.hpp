// The two jobs of a campaign: to make a run, and to explain one.
#pragma once

#include <map>
#include <string>

#include "harness/campaign/plan.hpp"
#include "harness/result.hpp"
#include "harness/runner/workers.hpp"

namespace boardtwin::campaign {

/// What is kept of a run. It has no wall time, so that it is the same wherever the run was made.
struct Verdict {
    Status status = Status::error;
    Exit exit = Exit::internal;
    Time simulated;
    Time ended;  ///< At the lockup, which the board outlives a little.
    std::string cause;
    std::string message;
    std::string findings = "[]";                 ///< As JSON.
    std::map<std::string, double> measurements;  ///< Their means.

    static Verdict from(const Fields& answer);
};

/// Its answer is for Verdict::from().
Fields run_job(const Point& point);
/// Its answer is the text of the findings that tell the story, with their causes.
Fields explaining_job(const Point& point);
/// Does either. `arguments` are those that all runs share.
Work work(Fields arguments, ScenarioMaker make);

}  // namespace boardtwin::campaign

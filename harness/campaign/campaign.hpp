// One scenario, run many times over, with its failures grouped by cause. docs/campaigns.md describes it.
#pragma once

#include "harness/campaign/plan.hpp"
#include "harness/result.hpp"
#include "harness/runner/runner.hpp"

namespace boardtwin::campaign {

struct Options {
    std::string version;
    RunnerOptions runner;  ///< Its folder also gets the reports.
    bool json = false;     ///< On standard output, in place of the summary.
};

Exit run_campaign(const Request& request, const ScenarioMaker& make, const Options& options);

}  // namespace boardtwin::campaign

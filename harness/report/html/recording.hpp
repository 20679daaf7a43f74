// What the page needs beyond the result, gathered by one replay of the run.
#pragma once

#include "formats/json.hpp"
#include "harness/result.hpp"
#include "harness/scenario/scenario.hpp"

namespace boardtwin::html {

/// If the replay cannot be had, the object has only `missing`, which says why.
Json record_replay(const Scenario& scenario, const RunResult& result);

}  // namespace boardtwin::html

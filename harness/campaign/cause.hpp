// Why a run did not pass, in words that are the same for runs that differ only by chance.
#pragma once

#include <string>
#include <vector>

#include "harness/result.hpp"
#include "harness/scenario/scenario.hpp"

namespace boardtwin::campaign {

/// The findings that tell the story, in order: the first warning, the first accident and the lockup, of which any may
/// be missing or the same. What comes between depends on the noise that a program meets once it is astray.
std::vector<Finding> telling_findings(const Scenario& scenario, const RunResult& result);

/// As in "double-fault, after unset-vector at HERE". Empty for a run that passed.
std::string cause_of(const Scenario& scenario, const RunResult& result, bool has_symbols);

}  // namespace boardtwin::campaign

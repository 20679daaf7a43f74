// The `observed:` key of scenarios: what the real board did.
#pragma once

#include "harness/diagnose/sweep.hpp"

namespace boardtwin {

/// One for each scenario, or two where it was seen both stand-alone and under the emulator.
std::vector<Scenario> observed_trials(const std::vector<Scenario>& scenarios);
/// What was seen in each of the sweep's trials, which came from observed_trials().
std::vector<Observation> observations_of(const Sweep& sweep);
/// Of a scenario, less its probe readings: no run depends on those, and users add them one at a time.
std::string digest_without_probes(const Node& node);

}  // namespace boardtwin

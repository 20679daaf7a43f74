// What a fault does to a board, apart from when.
#pragma once

#include <functional>
#include <random>
#include <vector>

#include "harness/faults/fault.hpp"
#include "harness/scenario/session.hpp"

namespace boardtwin {

/// Called with true as an episode begins, and with false as it ends.
using FaultEffect = std::function<void(bool on)>;
using FaultEffects = std::vector<FaultEffect>;
using Dice = std::mt19937_64;

/// From 0 up to 1. The standard's distributions differ between libraries, and a run must not.
inline double throw_fraction(Dice& dice) { return static_cast<double>(dice() >> 11) * 0x1p-53; }

// Each checks the fault against the board, and changes nothing yet.
FaultEffects wiring_effects(Board& board, const Fault& fault);
FaultEffects flip_effects(Session& session, const Fault& fault, Dice& dice);
FaultEffects value_effects(Board& board, const Fault& fault, Dice& dice);

/// 5%, -0.5 or 100ppm.
double parse_error(const Node& node);
/// A resistance, inductance or capacitance that a fault can change.
bool is_component_value(const ParameterSpec& spec);
/// The parameter that `clock:` changes; null if the part has none.
const ParameterSpec* rate_parameter(const PartType& type);

}  // namespace boardtwin

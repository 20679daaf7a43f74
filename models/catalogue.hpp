// Every kind of part that a board file can name.
#pragma once

#include "sim/part_type.hpp"

namespace boardtwin {

const PartRegistry& catalogue();

/// Adds `type` as both 74LS and 74HC. Its name is the number alone. Its pins' families are filled in here, and the
/// propagation delay that none of them models.
void add_74_series(PartRegistry& registry, const PartType& type);

}  // namespace boardtwin

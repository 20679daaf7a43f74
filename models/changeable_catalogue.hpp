#pragma once

#include "sim/part_type.hpp"

namespace boardtwin {

/// The catalogue, for plug-ins to add to. Netlists point into it, so it may change only before the first is read.
PartRegistry& changeable_catalogue();

}  // namespace boardtwin

// The registers of a user's part, as a bus port.
#pragma once

#include "boardtwin/part.hpp"
#include "sim/bus/port.hpp"

namespace boardtwin {

/// Its pins and its select. The caller adds the functions.
PortSpec port_for(const Part& part, const api::Registers& given);

}  // namespace boardtwin

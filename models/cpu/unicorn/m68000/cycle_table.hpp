// The clocks in which an instruction leaves the bus idle. Its bus cycles take their own time.
#pragma once

#include "models/cpu/unicorn/m68000/stepper.hpp"

namespace boardtwin::m68000 {

/// Before the first operand is read.
unsigned addressing_clocks(const Instruction& instruction);
/// The rest, for an instruction that raised no exception. `r` is as it was before.
unsigned working_clocks(const Registers& r, const Instruction& instruction, const Words& words, const Outcome& outcome);
/// The rest, for one that did.
unsigned trap_clocks(const Registers& r, const Instruction& instruction, const Words& words, const Outcome& outcome);

}  // namespace boardtwin::m68000

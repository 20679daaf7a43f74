#pragma once

#include <string>

#include "models/cpu/pic18/encoding.hpp"

namespace boardtwin::pic18 {

/// In MPASM's syntax, with $ for hexadecimal.
std::string disassemble(const Op& op);

}  // namespace boardtwin::pic18

#include "models/cpu/unicorn/m68000/instruction_facts.hpp"

#include <optional>
#include <vector>

namespace boardtwin::m68000 {

const Instruction& decoded(unsigned opcode) {
    static std::vector<std::optional<Instruction>> known(0x10000);
    std::optional<Instruction>& entry = known[opcode];
    if (!entry) entry = decode(opcode);
    return *entry;
}

}  // namespace boardtwin::m68000

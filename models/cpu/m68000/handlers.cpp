#include "models/cpu/m68000/handlers.hpp"

namespace boardtwin::m68000 {
namespace {

HandlerTable& own_table();

void decode_and_execute(Machine& m, unsigned opcode) { (own_table()[opcode] = handler_for(decode(opcode)))(m, opcode); }

HandlerTable& own_table() {
    static HandlerTable table;
    if (table[0] == nullptr) table.fill(decode_and_execute);
    return table;
}

}  // namespace

Handler handler_for(const Instruction& instruction) {
    for (const auto family : {move_handler, arithmetic_handler, flow_handler, shift_handler, bit_handler, unary_handler,
                              multiply_handler, transfer_handler}) {
        if (const Handler handler = family(instruction)) return handler;
    }
    return system_handler(instruction);
}

const HandlerTable& handler_table() { return own_table(); }

}  // namespace boardtwin::m68000

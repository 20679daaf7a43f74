// Reset, the registers that belong to the CPU, tables and the return stack.
#include "models/cpu/pic18/core.hpp"

namespace boardtwin::pic18 {
namespace {

constexpr bool is_peripheral(unsigned address) {
    return (address >= first_sfr && address < STATUS) || (address >= INTCON3 && address <= INTCON);
}

constexpr std::uint32_t table_mask = 0x3FFFFF;
/// Stepping leaves the bit that selects the configuration space alone.
constexpr std::uint32_t table_step(std::uint32_t pointer, int by) {
    return (pointer & ProgramMemory::id_base) | ((pointer + by) & table_mask >> 1);
}

}  // namespace

Core::Core(Host& host) : CoreState{.attention = mcu::Attention(ProgramMemory::slots, file_size)}, host_(host) {
    for (unsigned address = ram_size; address < file_size; ++address) {
        if (is_peripheral(address) || sfr_at(address).writable != 0xFF) special_[address] = writes;
        if (is_indirect(address)) special_[address] = reads | writes;
    }
    for (const unsigned address : {PORTA, PORTB, PORTC, PORTD, PORTE, RCREG, SSPBUF, TMR0L, TMR1L, TMR1H, TMR2, TMR3L,
                                   TMR3H, PCL, TOSL, TOSH, TOSU}) {
        special_[address] = reads | writes;
    }
}

void Core::reset(bool power_on) {
    configuration = program.configuration();
    for (const Sfr& sfr : all_sfrs()) {
        const unsigned kept = power_on ? sfr.unknown : sfr.kept;
        file[sfr.address] = (file[sfr.address] & kept) | (sfr.initial & ~kept);
    }
    if (!configuration.pbaden()) file[ADCON1] = 0x07;
    if (configuration.boren() != 1) SBOREN.clear(file);
    holding.fill(0xFF);
    request = Request::none;
}

std::uint8_t Core::peek(unsigned address) const {
    if (address == PCL) return pc + 2;
    return address >= TOSL ? top_of_stack() >> 8 * (address - TOSL) : file[address];
}

unsigned Core::load(unsigned address, bool latches_pc) {
    if ((special_[address] & reads) == 0) return file[address];
    if (address < STATUS) {
        const Host::Reading reading = host_.read_sfr(address);
        if (!reading.steady) {
            stirred_ = 1;
            waiting.spoil();
        }
        return reading.value;
    }
    if (address == PCL && latches_pc) set_pair(PCLATH, ((pc + 2) & pc_mask) >> 8);
    return peek(address);
}

void Core::store(unsigned address, unsigned value) {
    if ((special_[address] & writes) == 0) return set(address, value);
    if (address == PCL) {
        special_next_ = {computed_target(value), cycle + 2};
    } else if (address == STKPTR) {
        set(STKPTR, (value & stack_levels) | (file[STKPTR] & value & (STKFUL.mask() | STKUNF.mask())));
        calls.leave(stack_depth() + 1);
    } else if (address >= TOSL) {
        const unsigned shift = 8 * (address - TOSL);
        stirred_ = 1;
        if (stack_depth() == 0) return;
        stack[stack_depth()] = (top_of_stack() & ~(0xFFU << shift)) | (value & sfr_at(address).writable) << shift;
    } else if (is_peripheral(address)) {
        stirred_ = 1;
        host_.write_sfr(address, value);
    } else {
        set(address, merged(file, address, value));
    }
}

std::uint32_t Core::table_address(const Op& op) const {
    return table_step(table_pointer(file), static_cast<TableStep>(op.k) == TableStep::pre_increment ? 1 : 0);
}

void Core::access_table(const Op& op) {
    static constexpr std::array steps{0, 1, -1, 1};
    const std::uint32_t address = table_address(op);
    const std::uint32_t stepped = table_step(table_pointer(file), steps[op.k]);
    if (op.code == Opcode::tblrd) {
        set(TABLAT, configuration.hides(address, pc) ? 0 : program.read(address).value_or(0));
    } else {
        holding[address % holding.size()] = file[TABLAT];
        stirred_ = 1;
    }
    set_pair(TBLPTRL, stepped);
    set(TBLPTRU, stepped >> 16);
}

void Core::push_address(std::uint32_t address) {
    const bool was_full = stack_depth() == stack_levels;
    if (!was_full) {
        ++file[STKPTR];
        stack[stack_depth()] = address & pc_mask;
    }
    if (stack_depth() < stack_levels) return;
    STKFUL.set(file);
    stirred_ = 1;
    host_.stack_fault(was_full ? StackFault::overflow : StackFault::full);
}

std::uint32_t Core::pop_address() {
    const std::uint32_t address = top_of_stack() & pc_mask;
    if (stack_depth() <= round_.depth) stirred_ = 1;
    if (stack_depth() == 0) {
        STKUNF.set(file);
        host_.stack_fault(StackFault::underflow);
    } else {
        calls.leave(stack_depth());
        --file[STKPTR];
    }
    return address;
}

void Core::save_shadows() {
    const std::array now{file[WREG], file[STATUS], file[BSR]};
    if (now != shadows) stirred_ = 1;
    shadows = now;
}

void Core::restore_shadows() {
    file[WREG] = shadows[0];
    file[STATUS] = shadows[1];
    set(BSR, shadows[2]);
}

void Core::enter_interrupt(std::uint32_t handler, int vector) {
    save_shadows();
    push_address(pc);
    calls.enter({cycle, pc, handler, stack_depth(), vector});
    previous = pc;
    pc = handler;
}

}  // namespace boardtwin::pic18

// The CSRs, and the registers on the bus.
#include "models/cpu/unicorn/rv32/core.hpp"
#include "models/cpu/unicorn/rv32/machine.hpp"

namespace boardtwin::unicorn::rv32 {
namespace {

std::uint32_t half_of(std::uint64_t value, bool high) { return value >> (high ? 32 : 0); }

/// What to add to `whole` to give one half of it a new value.
std::uint64_t change_of(std::uint64_t whole, bool high, std::uint32_t value) {
    return (std::uint64_t{value} - half_of(whole, high)) << (high ? 32 : 0);
}

/// The event counters and their selectors, PMP, mstatush and mcountinhibit may all be fixed at zero.
bool is_fixed_at_zero(unsigned number) {
    const unsigned counter = number & ~0x9FU;
    return (number >= 0x320 && number < 0x340 && number != 0x321 && number != 0x322) || number == 0x310 ||
           (number >= 0x3A0 && number < 0x3F0) || (counter == 0xB00 && number % 32 > 2) ||
           (number >= csr::mvendorid && number <= csr::mhartid);
}

}  // namespace

std::optional<std::uint32_t> Hart::read_csr(unsigned number) const {
    constexpr std::uint32_t rv32imc = 1U << 30 | 1 << ('I' - 'A') | 1 << ('M' - 'A') | 1 << ('C' - 'A');
    const bool high = bit(number, 7);
    switch (number) {
        case csr::mstatus: return state_.mstatus | status::mpp;
        case csr::misa: return rv32imc;
        case csr::mie: return state_.mie;
        case csr::mtvec: return state_.mtvec.value_or(0);
        case csr::mscratch: return state_.mscratch;
        case csr::mepc: return state_.mepc;
        case csr::mcause: return state_.mcause;
        case csr::mtval: return state_.mtval;
        case csr::mip: return mip();
        case csr::mcycle:
        case csr::mcycleh:
        case csr::cycle:
        case csr::cycleh: return half_of(cycle + state_.cycle_offset, high);
        case csr::minstret:
        case csr::minstreth:
        case csr::instret:
        case csr::instreth: return half_of(retired + state_.instret_offset, high);
        case csr::time:
        case csr::timeh: return half_of(mtime(), high);
        default: return is_fixed_at_zero(number) ? std::optional(0U) : std::nullopt;
    }
}

void Hart::write_csr(unsigned number, std::uint32_t value) {
    const bool high = bit(number, 7);
    switch (number) {
        case csr::mstatus: state_.mstatus = value & (status::mie | status::mpie); break;
        case csr::mie: state_.mie = value & (1 << cause::software | 1 << cause::timer | 1 << cause::external); break;
        case csr::mtvec: state_.mtvec = value & ~2U; break;
        case csr::mscratch: state_.mscratch = value; break;
        case csr::mepc: state_.mepc = value & ~1U; break;
        case csr::mcause: state_.mcause = value; break;
        case csr::mtval: state_.mtval = value; break;
        // The write takes the place of this instruction's own count.
        case csr::mcycle:
        case csr::mcycleh: state_.cycle_offset += change_of(cycle + state_.cycle_offset, high, value) - 1; break;
        case csr::minstret:
        case csr::minstreth:
            state_.instret_offset += change_of(retired + state_.instret_offset, high, value) - 1;
            break;
        default:
            if (value != 0 && is_fixed_at_zero(number)) host().lacks("PMP or the control of counters");
    }
}

void Hart::access_csr(const Instruction& op) {
    const auto number = static_cast<unsigned>(op.step);
    const std::optional<std::uint32_t> old = read_csr(number);
    const bool writes = writes_csr(op);
    if (!old || (writes && number >> 10 == 3)) return refuse(Fault::illegal, pc);
    const std::uint32_t operand = get(op.a) + op.value;
    if (writes) {
        write_csr(number, op.operation == csr_write ? operand
                          : op.operation == csr_set ? *old | operand
                                                    : *old & ~operand);
    }
    set(op.to, *old);
    complete(op, pc + op.length);
}

std::optional<std::uint32_t> Hart::Window::peek(std::uint32_t offset) const {
    const State& state = hart_.state_;
    switch (first_) {
        case msip: return state.msip ? 1 : 0;
        case mtimecmp: return half_of(state.mtimecmp, offset != 0);
        case mtime: return half_of(hart_.mtime(), offset != 0);
        default: return offset == 0 ? state.lines : state.line_enable;
    }
}

void Hart::Window::write(soc::Transfer& transfer) {
    State& state = hart_.state_;
    const std::uint32_t value = transfer.merged_into(peek(transfer.offset).value_or(0));
    const bool high = transfer.offset != 0;
    switch (first_) {
        case msip: state.msip = bit(value, 0); break;
        case mtimecmp: state.mtimecmp += change_of(state.mtimecmp, high, value); break;
        case mtime: state.time_offset += change_of(hart_.mtime(), high, value); break;
        case lines:
            if (high) state.line_enable = value & 0xFF;
    }
    hart_.deadline = 0;
}

}  // namespace boardtwin::unicorn::rv32

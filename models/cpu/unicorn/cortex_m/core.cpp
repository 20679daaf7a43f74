// IT blocks, the special registers and the system instructions.
#include "models/cpu/unicorn/cortex_m/core.hpp"

#include <numeric>
#include <utility>

namespace boardtwin::unicorn::cortex_m {
namespace {

constexpr std::uint32_t apsr_bits = 0xF8000000;

/// The decoder keeps from the M3 what an M0 lacks.
Core::Traits cortex_traits() {
    std::vector<int> registers(13);
    std::iota(registers.begin(), registers.end(), int{UC_ARM_REG_R0});
    registers.insert(registers.end(), {UC_ARM_REG_SP, UC_ARM_REG_LR, UC_ARM_REG_APSR});
    return {UC_ARCH_ARM, UC_MODE_THUMB, UC_CPU_ARM_CORTEX_M3, registers, UC_ARM_REG_PC, 1, sp, 0x0FF0, "arm"};
}

}  // namespace

CortexCore::CortexCore(Model model, Region flash, Region ram)
    : Core(cortex_traits(), std::move(flash), std::move(ram)),
      model_(model),
      priority_mask_(model == Model::m0 ? 0xC0 : 0xF0) {
    bus.devices = {{"system registers", private_bus, 0x100000, this}};
}

void CortexCore::reset() {
    Core::reset();
    state_ = {.vtor = bus.boot_memory().base};
    nvic_ = {};
    sys_tick_ = {};
    set_ccr(align_stack);
}

void CortexCore::boot() {
    set(sp, bus.peek(state_.vtor, 4).value_or(0) & ~3U);
    set(lr, ~0U);
    pc = go_to(bus.peek(state_.vtor + 4, 4).value_or(0), true);
}

void CortexCore::set_ccr(std::uint32_t value) {
    state_.ccr = model_ == Model::m0 ? align_stack | unaligned_traps : value & 0x31B;
    traps_unaligned_ = (state_.ccr & unaligned_traps) != 0;
    traps_division_ = (state_.ccr & division_traps) != 0;
}

bool CortexCore::passes(unsigned condition) const {
    const std::uint32_t psr = get(flags);
    const bool n = bit(psr, 31), z = bit(psr, 30), c = bit(psr, 29), v = bit(psr, 28);
    return condition >= 14 || std::array{z, c, n, v, c && !z, n == v, n == v && !z}[condition / 2] != bit(condition, 0);
}

bool CortexCore::holds(const Instruction& op) const {
    return op.when < When::always ? passes(static_cast<unsigned>(op.when)) : Core::holds(op);
}

std::uint32_t CortexCore::go_to(std::uint32_t target, bool interworks) {
    if (interworks && state_.ipsr != 0 && target >> 28 == 15) {
        state_.exception_return = target;
        deadline = 0;
        return pc;
    }
    if (interworks && !bit(target, 0)) {
        state_.thumb = false;
        guarded_ = true;
    }
    return target & ~1U;
}

bool CortexCore::enter_guarded(const Instruction& op) {
    constexpr std::uint32_t invstate = 1 << 17;
    if (op.length == 0) return true;
    if (!state_.thumb) {
        fault({usage_fault, invstate, "a jump to an even address, which is not Thumb code"});
        return false;
    }
    if (state_.it == 0) return true;
    if (skips_next()) {
        complete({.length = op.length}, pc + op.length);
        return false;
    }
    if (op.flags_outside_it) state_.kept_flags = get(flags);
    return true;
}

void CortexCore::leave_guarded() {
    if (state_.kept_flags) set(flags, *state_.kept_flags);
    state_.kept_flags.reset();
    state_.it = (state_.it & 7) == 0 ? 0 : (state_.it & 0xE0) | (state_.it << 1 & 0x1F);
    guarded_ = state_.it != 0 || !state_.thumb;
}

void CortexCore::execute_system(const Instruction& op) {
    constexpr std::uint32_t nocp = 1 << 19;
    switch (op.operation) {
        case bkpt: return fault({hard_fault, 0, "BKPT with no debugger"});
        case coprocessor: return fault({usage_fault, nocp, "a coprocessor instruction"});
        case svc: state_.cause = {sv_call, 0, "SVC at a priority that keeps it out"}; break;
        case mrs: set(op.to, read_special(op.value)); break;
        case msr:
            if (op.value <= special::xpsr || is_privileged()) write_special(op.value, get(op.a));
            break;
        case cps:
            if (is_privileged() && bit(op.value, 1)) write_special(special::primask, op.value >> 4);
            if (is_privileged() && bit(op.value, 0)) write_special(special::faultmask, op.value >> 4);
            break;
        case wfi: state_.sleep = Sleep::until_interrupt; break;
        case wfe: state_.sleep = Sleep::until_event; break;
        case sev: state_.event = true; break;
        case clrex: exclusive_ = false; break;
        default: break;
    }
    complete(op, pc + op.length);
    if (op.operation == if_then) {
        state_.it = op.value;
        guarded_ = true;
    } else if (op.operation != nothing) {
        deadline = 0;
    }
}

void CortexCore::set_stack_pointer(bool process, std::uint32_t value) {
    if (process == on_process_stack()) return set(sp, value & ~3U);
    state_.other_sp = value & ~3U;
}

void CortexCore::choose_stack(bool process) {
    if (process == on_process_stack()) return;
    set(sp, std::exchange(state_.other_sp, get(sp)));
    state_.control ^= process_stack;
}

std::uint32_t CortexCore::xpsr() const {
    return (get(flags) & (model_ == Model::m0 ? 0xF0000000 : apsr_bits)) | (state_.it & 3) << 25 |
           (state_.thumb ? 1 << 24 : 0) | state_.it >> 2 << 10 | state_.ipsr;
}

void CortexCore::set_execution_state(std::uint32_t psr) {
    set(flags, psr & apsr_bits);
    state_.it = model_ == Model::m3 ? field(psr, 15, 10) << 2 | field(psr, 26, 25) : 0;
    if ((state_.it & 15) == 0) state_.it = 0;
    state_.thumb = bit(psr, 24);
    guarded_ = state_.it != 0 || !state_.thumb;
}

std::uint32_t CortexCore::read_special(unsigned number) const {
    switch (number) {
        case special::msp:
        case special::psp: return stack_pointer(number == special::psp);
        case special::primask: return nvic_.primask ? 1 : 0;
        case special::basepri:
        case special::basepri_max: return nvic_.basepri;
        case special::faultmask: return nvic_.faultmask ? 1 : 0;
        case special::control: return state_.control;
        default: return (bit(number, 2) ? 0 : xpsr() & apsr_bits) | (bit(number, 0) ? state_.ipsr : 0);
    }
}

void CortexCore::write_special(unsigned number, std::uint32_t value) {
    const bool m3 = model_ == Model::m3;
    const std::uint8_t priority = m3 ? value & priority_mask_ : 0;
    switch (number) {
        case special::msp:
        case special::psp: return set_stack_pointer(number == special::psp, value);
        case special::primask: nvic_.primask = bit(value, 0); break;
        case special::basepri: nvic_.basepri = priority; break;
        case special::basepri_max:
            if (priority != 0 && (nvic_.basepri == 0 || priority < nvic_.basepri)) nvic_.basepri = priority;
            break;
        case special::faultmask:
            if (m3 && (!bit(value, 0) || nvic_.execution_priority() >= 0)) nvic_.faultmask = bit(value, 0);
            break;
        case special::control:
            if (m3) state_.control = (state_.control & ~unprivileged) | (value & unprivileged);
            if (state_.ipsr == 0) choose_stack((value & process_stack) != 0);
            break;
        default:
            if (!bit(number, 2)) set(flags, value & apsr_bits);
    }
}

}  // namespace boardtwin::unicorn::cortex_m

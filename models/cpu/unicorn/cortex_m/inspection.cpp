// The registers and the instructions as debuggers and monitors see them.
#include "models/cpu/unicorn/cortex_m/core.hpp"

namespace boardtwin::unicorn::cortex_m {
namespace {

constexpr std::array shown_specials{special::msp,     special::psp,     special::primask,
                                    special::control, special::basepri, special::faultmask};
constexpr std::array shown_special_names{"msp", "psp", "primask", "control", "basepri", "faultmask"};
constexpr std::size_t xpsr_index = 16;

std::uint32_t flags_of(unsigned condition) {
    using namespace flag;
    return std::array{
        zero, carry, negative, overflow, carry | zero, negative | overflow, all & ~carry, 0U}[condition / 2];
}

}  // namespace

std::vector<Processor::Register> CortexCore::registers() const {
    std::vector<Processor::Register> all;
    for (Reg reg = 0; reg < cortex_m::pc; ++reg) all.push_back({register_name(reg), get(reg)});
    all.insert(all.end(), {{"pc", pc}, {"xpsr", xpsr()}});
    for (std::size_t i = 0; i < (model_ == Model::m0 ? 4 : shown_specials.size()); ++i) {
        all.push_back({shown_special_names[i], read_special(shown_specials[i])});
    }
    return all;
}

void CortexCore::set_register(std::size_t index, std::uint32_t value) {
    if (index > xpsr_index) return write_special(shown_specials[index - xpsr_index - 1], value);
    if (index == xpsr_index) return set_execution_state(value);
    if (index != cortex_m::pc) return set(index, value);
    pc = value & ~1U;
}

const std::vector<ProgramProbe::Register>& CortexCore::register_set() const {
    static const auto all = [] {
        using Role = ProgramProbe::Register::Role;
        std::vector<ProgramProbe::Register> list;
        for (Reg reg = 0; reg <= lr; ++reg)
            list.push_back({register_name(reg), reg == sp ? Role::stack_pointer : Role::general});
        list.insert(list.end(), {{"xpsr", Role::flags}, {"primask", Role::interrupt_mask}});
        return list;
    }();
    return all;
}

void CortexCore::read_registers(RegisterWords& values) const {
    for (Reg reg = 0; reg <= lr; ++reg) values[reg] = get(reg);
    values[flags] = get(flags) >> 28;
    values[mask_register] = nvic_.primask ? 1 : 0;
}

void CortexCore::describe_reset(Effect& told) const {
    told.vector = 1;
    told.table_entry = Place::in_memory(state_.vtor + 4, 4);
    told.flows = {{place_of(sp), {Place::in_memory(state_.vtor, 4)}}, {place_of(lr)}, {place_of(mask_register)}};
}

bool CortexCore::describe(const Instruction& op, Effect& told) const {
    const unsigned condition = state_.it != 0 ? state_.it >> 4 : static_cast<unsigned>(op.when);
    if (condition < 14) told.uses.push_back({place_of(flags), Use::Purpose::decision, flags_of(condition)});
    if (!state_.thumb || skips_next()) return false;
    if (op.kind != Instruction::Kind::system) return true;
    if (op.operation == mrs) told.flows.push_back({place_of(op.to)});
    if (op.operation == cps && bit(op.value, 1)) told.flows.push_back({place_of(mask_register)});
    if (op.operation != msr) return true;
    if (op.value <= special::xpsr) told.flows.push_back({place_of(flags)});
    if (op.value == special::primask) told.flows.push_back({place_of(mask_register), {place_of(op.a)}});
    if (op.value == (on_process_stack() ? special::psp : special::msp))
        told.flows.push_back({place_of(sp), {place_of(op.a)}});
    return true;
}

}  // namespace boardtwin::unicorn::cortex_m

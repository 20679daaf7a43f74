// The registers and the instructions as debuggers and monitors see them.
#include "models/cpu/unicorn/rv32/core.hpp"
#include "models/cpu/unicorn/rv32/machine.hpp"

namespace boardtwin::unicorn::rv32 {
namespace {

constexpr std::array shown_csrs{csr::mstatus, csr::mie,    csr::mip,   csr::mtvec,
                                csr::mepc,    csr::mcause, csr::mtval, csr::mscratch};
constexpr std::size_t pc_index = 32;

/// The order of register_set(). Attention cannot tell the last four from the first four, so those are seldom used.
// clang-format off
constexpr std::array<Reg, 32> monitored{mask_register, 22, 24, 26, 1, 2, 3, 5, 6, 7, 8, 9, 10, 11, 12, 13,
                                        14, 15, 16, 17, 18, 19, 20, 21, 28, 29, 30, 31, 4, 23, 25, 27};
// clang-format on
constexpr auto monitored_index = [] {
    std::array<std::uint8_t, 33> index{};
    for (std::size_t i = 0; i < monitored.size(); ++i) index[monitored[i]] = i;
    return index;
}();

}  // namespace

std::vector<Processor::Register> Hart::registers() const {
    std::vector<Processor::Register> all;
    for (Reg reg = 0; reg < pc_index; ++reg) all.push_back({register_name(reg), reg == 0 ? 0 : get(reg)});
    all.push_back({"pc", pc});
    for (const unsigned number : shown_csrs) all.push_back({csr_name(number), read_csr(number).value_or(0)});
    return all;
}

void Hart::set_register(std::size_t index, std::uint32_t value) {
    if (index > pc_index) return write_csr(shown_csrs[index - pc_index - 1], value);
    if (index == pc_index) pc = value & ~1U;
    if (index != 0 && index < pc_index) set(index, value);
}

const std::vector<ProgramProbe::Register>& Hart::register_set() const {
    static const auto all = [] {
        using enum ProgramProbe::Register::Role;
        std::vector<ProgramProbe::Register> list{{"mstatus", interrupt_mask}};
        for (const Reg reg : std::span(monitored).subspan(1)) {
            list.push_back({register_name(reg), reg == sp ? stack_pointer : general});
        }
        return list;
    }();
    return all;
}

void Hart::read_registers(RegisterWords& values) const {
    values[0] = state_.mstatus | status::mpp;
    for (std::size_t i = 1; i < monitored.size(); ++i) values[i] = get(monitored[i]);
}

Place Hart::place_of(Reg reg) const { return reg == 0 ? Place{} : Place::in_register(monitored_index[reg], 4); }

bool Hart::describe(const Instruction& op, Effect& told) const {
    if (op.kind != Instruction::Kind::system) return true;
    if (op.to != no_reg) told.flows.push_back({place_of(op.to)});
    if (op.operation == mret || (op.step == csr::mstatus && writes_csr(op))) {
        told.flows.push_back({place_of(mask_register), {op.a != no_reg ? place_of(op.a) : Place{}}});
    }
    if (op.operation != mret) return true;
    told.kind = Effect::Kind::resume;
    told.target = state_.mepc;
    told.frame = get(sp);
    return true;
}

}  // namespace boardtwin::unicorn::rv32

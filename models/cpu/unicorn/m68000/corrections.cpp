#include "models/cpu/unicorn/m68000/corrections.hpp"

#include "models/cpu/m68000/alu.hpp"
#include "models/cpu/m68000/exceptions.hpp"
#include "models/cpu/unicorn/m68000/instruction_facts.hpp"

namespace boardtwin::m68000 {
namespace {

/// Later processors give these a meaning, and Unicorn follows them.
void clear_unused_bits(const Instruction& instruction, Words& words) {
    constexpr std::uint16_t brief_index = 0xF8FF;
    const unsigned last = extension_words(instruction);
    const bool moves = instruction.destination == Operand::move_ea;
    if (has_ea(instruction) && has_index(instruction.mode)) words[moves ? 1 : last] &= brief_index;
    if (moves && has_index(instruction.move_mode)) words[last] &= brief_index;
    if (instruction.source == Operand::bit_number) words[1] &= 0xFF;
    // A branch by -1 is no long branch. One by -3 is as odd, and so leads to the same address error.
    if (instruction.source == Operand::short_target && (words[0] & 0xFF) == 0xFF) words[0] -= 2;
}

/// ADDX.B and SUBX.B keep A7 even, and Unicorn's do not.
Outcome& run_with_even_stack(Stepper& stepper, const Registers& r, const Instruction& instruction, const Words& words,
                             const Stepper::Read& read) {
    const std::array on_stack{field_y(instruction.opcode) == 7, field_x(instruction.opcode) == 7};
    std::size_t operand = 0;
    std::uint32_t skipped = 0;
    Outcome& outcome = stepper.run(r, instruction, words, [&](std::uint32_t address, unsigned size) {
        return read(on_stack.at(operand++) ? address - ++skipped : address, size);
    });
    if (on_stack[1]) outcome.writes.at(0).address -= skipped;
    outcome.registers[15] -= skipped;
    return outcome;
}

/// Dividing $80000000 by -1 would stop the host with an arithmetic fault. By -2 it overflows just the same.
Outcome& run_without_minus_one(Stepper& stepper, Registers r, const Instruction& instruction, Words words,
                               const Stepper::Read& read) {
    const auto safe = [](std::uint32_t value) { return (value & 0xFFFF) == 0xFFFF ? value - 1 : value; };
    const unsigned y = field_y(instruction.opcode);
    const std::uint32_t kept = r.d[y];
    if (instruction.mode == Mode::data_register) r.d[y] = safe(kept);
    if (instruction.mode == Mode::immediate) words[1] = safe(words[1]);
    Outcome& outcome = stepper.run(r, instruction, words,
                                   [&](std::uint32_t address, unsigned size) { return safe(read(address, size)); });
    outcome.registers[y] = kept;
    return outcome;
}

/// Unicorn reads "arithmetic" from the wrong bit of a shift in memory.
void correct_memory_shift(const Instruction& instruction, Outcome& outcome, Flags& flags) {
    const std::uint32_t before = outcome.reads.at(0).value;
    std::uint32_t& after = outcome.writes.at(0).value;
    const Shift kind = shift_of(instruction);
    if (kind == Shift::asl || kind == Shift::lsl) flags.v = kind == Shift::asl && ((before ^ after) & 0x8000) != 0;
    if (kind != Shift::asr && kind != Shift::lsr) return;
    after = (after & 0x7FFF) | (kind == Shift::asr ? before & 0x8000 : 0);
    flags.set_nz(after >= 0x8000, after == 0);
}

/// The manual leaves N and V undefined, and the whole result where a digit is above 9.
void correct_decimal(const Registers& r, const Instruction& instruction, Outcome& outcome, Flags& flags) {
    const bool negates = instruction.operation == Operation::nbcd;
    const bool in_memory = !outcome.reads.empty();
    const std::uint8_t source = in_memory ? outcome.reads[0].value : r.d[field_y(instruction.opcode)];
    const std::uint8_t destination = negates     ? 0
                                     : in_memory ? outcome.reads.at(1).value
                                                 : r.d[field_x(instruction.opcode)];
    Flags chip = r.flags;
    const std::uint32_t result = instruction.operation == Operation::abcd ? add_decimal(chip, destination, source)
                                                                          : subtract_decimal(chip, destination, source);
    const auto decimal = [](std::uint8_t value) { return value % 16 < 10 && value / 16 < 10; };
    if (decimal(source) && decimal(destination)) {
        flags.set_nz(chip.n(), flags.z());
        flags.v = chip.v;
        return;
    }
    flags = chip;
    const unsigned reg = negates ? field_y(instruction.opcode) : field_x(instruction.opcode);
    set_low<Size::byte>(in_memory ? outcome.writes.at(0).value : outcome.registers[reg], result);
}

/// For CHK and the divisions: the flags that the manual leaves undefined, and the step that an exception cuts off.
void correct_trapping(const Registers& r, const Instruction& instruction, Outcome& outcome, Flags& flags) {
    const std::uint32_t value = r.d[field_x(instruction.opcode)];
    if (instruction.operation == Operation::chk) {
        set_logical<Size::word>(flags, value);
    } else if (outcome.vector == vectors::zero_divide) {
        set_logical<Size::word>(flags, instruction.operation == Operation::divu ? value >> 16 : 0);
    } else if (flags.v) {
        flags.set_nz(true, false);
    }
    const unsigned y = field_y(instruction.opcode);
    if (outcome.vector != 0 && instruction.mode == Mode::postincrement) outcome.registers[8 + y] = r.a[y] + 2;
    if (outcome.vector != 0 && instruction.mode == Mode::predecrement) outcome.registers[8 + y] = r.a[y] - 2;
}

void correct(const Registers& r, const Instruction& instruction, Outcome& outcome) {
    using enum Operation;
    const Operation does = instruction.operation;
    const bool through_a7 = field_y(instruction.opcode) == 7;
    Flags flags;
    flags.set_ccr(outcome.ccr);
    if (does == shift && instruction.destination == Operand::ea) correct_memory_shift(instruction, outcome, flags);
    if (does == abcd || does == sbcd || does == nbcd) correct_decimal(r, instruction, outcome, flags);
    if (does == chk || does == divu || does == divs) correct_trapping(r, instruction, outcome, flags);
    if (does == jsr && instruction.mode == Mode::indirect && through_a7) outcome.target = r.a[7];
    if (does == unlk && through_a7) outcome.registers[15] = outcome.reads.at(0).value;
    outcome.ccr = flags.ccr();
}

}  // namespace

std::uint16_t source_word(const Registers& r, const Instruction& instruction, const Words& words,
                          const Outcome& outcome) {
    if (instruction.mode == Mode::data_register) return r.d[field_y(instruction.opcode)];
    return instruction.mode == Mode::immediate ? words[1] : outcome.reads.at(0).value;
}

Outcome& run_corrected(Stepper& stepper, const Registers& r, const Instruction& instruction, Words words,
                       const Stepper::Read& read) {
    clear_unused_bits(instruction, words);
    const bool extends = instruction.operation == Operation::addx || instruction.operation == Operation::subx;
    const bool steps_by_byte =
        extends && instruction.source == Operand::predecrement_y && instruction.size == Size::byte;
    const bool may_fault_host =
        instruction.operation == Operation::divs && r.d[field_x(instruction.opcode)] == 0x80000000;
    Outcome& outcome = steps_by_byte    ? run_with_even_stack(stepper, r, instruction, words, read)
                       : may_fault_host ? run_without_minus_one(stepper, r, instruction, words, read)
                                        : stepper.run(r, instruction, words, read);
    correct(r, instruction, outcome);
    return outcome;
}

}  // namespace boardtwin::m68000

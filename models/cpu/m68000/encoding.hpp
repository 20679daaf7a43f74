// What each of the 65,536 opcodes means. Execution and disassembly both start here.
#pragma once

#include <cstdint>
#include <string_view>

namespace boardtwin::m68000 {

/// In the order of the usual two-bit size field.
enum class Size : std::uint8_t { byte, word, long_word };

/// The effective addressing modes, in the order of their encoding.
enum class Mode : std::uint8_t {
    data_register,
    address_register,
    indirect,
    postincrement,
    predecrement,
    displacement,
    indexed,
    absolute_short,
    absolute_long,
    pc_displacement,
    pc_indexed,
    immediate
};
inline constexpr int mode_count = 12;

/// A bit for each Mode.
using ModeSet = unsigned;

/// The categories of the Programmer's Reference Manual, table 2-4.
namespace modes {
constexpr ModeSet only(Mode mode) { return 1U << static_cast<int>(mode); }
constexpr bool has(ModeSet set, Mode mode) { return (set & only(mode)) != 0; }

inline constexpr ModeSet all = (1U << mode_count) - 1;
inline constexpr ModeSet data = all & ~only(Mode::address_register);
inline constexpr ModeSet memory = data & ~only(Mode::data_register);
inline constexpr ModeSet control =
    memory & ~(only(Mode::postincrement) | only(Mode::predecrement) | only(Mode::immediate));
inline constexpr ModeSet alterable = only(Mode::pc_displacement) - 1;
inline constexpr ModeSet data_alterable = data & alterable;
inline constexpr ModeSet memory_alterable = memory & alterable;
inline constexpr ModeSet movem_store = (control & alterable) | only(Mode::predecrement);
inline constexpr ModeSet movem_load = control | only(Mode::postincrement);
}  // namespace modes

/// One value covers a family: `add` is ADD, ADDI and ADDQ, which their operands tell apart.
// clang-format off
enum class Operation : std::uint8_t {
    add, sub, cmp, bit_and, bit_or, eor, adda, suba, cmpa, cmpm, addx, subx, abcd, sbcd,
    neg, negx, bit_not, clr, nbcd, tst,
    mulu, muls, divu, divs, chk,
    btst, bchg, bclr, bset, scc, tas, shift,
    move, movea, moveq, movem, movep, lea, pea, link, unlk, exg, ext, swap,
    bcc, bsr, dbcc, jmp, jsr, rts, rtr, nop,
    move_from_sr, move_to_status, and_to_status, or_to_status, eor_to_status, move_usp,
    rte, reset, stop, trap, trapv, illegal
};
// clang-format on

/// Where an operand is found. As in the manual, register x is in bits 11..9 and register y in bits 2..0.
// clang-format off
enum class Operand : std::uint8_t {
    none,
    ea,       ///< Bits 5..0.
    move_ea,  ///< Bits 11..6, with mode and register exchanged.
    dx, dy, ax, ay, predecrement_x, predecrement_y, postincrement_x, postincrement_y, displacement_y,
    immediate,
    signed_word,    ///< LINK's displacement.
    bit_number,     ///< An immediate byte, whatever the size.
    quick,          ///< 1 to 8 in bits 11..9.
    signed_byte,    ///< Bits 7..0.
    vector,         ///< Bits 3..0.
    short_target,   ///< A displacement in bits 7..0 or, if those are 0, in the next word.
    word_target,
    register_list,
    ccr, sr, usp
};
// clang-format on

struct Instruction {
    std::uint16_t opcode = 0;
    Operation operation = Operation::illegal;
    /// Empty if the opcode is no instruction. It lacks the condition of a Bcc, DBcc or Scc and the kind of a shift.
    std::string_view name;
    Size size = Size::word;
    bool has_other_sizes = false;
    Operand source = Operand::none;
    Operand destination = Operand::none;
    Mode mode = Mode::data_register;       ///< Of Operand::ea.
    Mode move_mode = Mode::data_register;  ///< Of Operand::move_ea.

    bool valid() const { return !name.empty(); }
};

Instruction decode(std::uint16_t opcode);

constexpr unsigned field_x(unsigned opcode) { return opcode >> 9 & 7; }
constexpr unsigned field_y(unsigned opcode) { return opcode & 7; }
constexpr unsigned quick_value(unsigned opcode) { return ((field_x(opcode) - 1) & 7) + 1; }

// clang-format off
enum class Condition : std::uint8_t { t, f, hi, ls, cc, cs, ne, eq, vc, vs, pl, mi, ge, lt, gt, le };
// clang-format on
constexpr Condition condition_of(unsigned opcode) { return static_cast<Condition>(opcode >> 8 & 15); }

constexpr bool always_jumps(const Instruction& instruction) {
    using enum Operation;
    const Operation does = instruction.operation;
    return does == bsr || does == jmp || does == jsr || does == rts || does == rtr || does == rte ||
           (does == bcc && condition_of(instruction.opcode) == Condition::t);
}

constexpr bool addresses_from_pc(const Instruction& instruction) {
    return (instruction.source == Operand::ea || instruction.destination == Operand::ea) &&
           (instruction.mode == Mode::pc_displacement || instruction.mode == Mode::pc_indexed);
}

enum class Shift : std::uint8_t { asr, asl, lsr, lsl, roxr, roxl, ror, rol };
constexpr Shift shift_of(const Instruction& instruction) {
    const unsigned type = instruction.opcode >> (instruction.destination == Operand::ea ? 9 : 3) & 3;
    return static_cast<Shift>(type << 1 | (instruction.opcode >> 8 & 1));
}

}  // namespace boardtwin::m68000

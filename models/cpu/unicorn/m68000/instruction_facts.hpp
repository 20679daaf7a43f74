// What has to be known about an instruction that Unicorn does not say.
#pragma once

#include <array>
#include <cstdint>

#include "models/cpu/m68000/encoding.hpp"

namespace boardtwin::m68000 {

/// Unicorn has no user mode, trace, exception frames or RESET pin here, and lacks RTE, RTR and TRAPV. So the core's own
/// handlers take what touches SR, is privileged or always traps, and every opcode that a 68000 refuses.
inline bool runs_on_unicorn(const Instruction& instruction) {
    return instruction.valid() && instruction.operation != Operation::rtr &&
           instruction.operation < Operation::move_from_sr;
}

inline bool is_jump(const Instruction& instruction) {
    return instruction.operation >= Operation::bcc && instruction.operation <= Operation::rts;
}

inline bool is_in_memory(Mode mode) { return mode >= Mode::indirect && mode != Mode::immediate; }
inline bool has_index(Mode mode) { return mode == Mode::indexed || mode == Mode::pc_indexed; }

inline unsigned extension_words(Mode mode, Size size) {
    if (mode == Mode::immediate) return size == Size::long_word ? 2 : 1;
    return mode == Mode::absolute_long ? 2 : mode >= Mode::displacement ? 1 : 0;
}

inline unsigned extension_words(const Instruction& instruction, Operand operand) {
    switch (operand) {
        case Operand::ea: return extension_words(instruction.mode, instruction.size);
        case Operand::move_ea: return extension_words(instruction.move_mode, instruction.size);
        case Operand::immediate: return extension_words(Mode::immediate, instruction.size);
        case Operand::short_target: return (instruction.opcode & 0xFF) == 0 ? 1 : 0;
        case Operand::displacement_y:
        case Operand::signed_word:
        case Operand::bit_number:
        case Operand::word_target:
        case Operand::register_list: return 1;
        default: return 0;
    }
}

inline unsigned extension_words(const Instruction& instruction) {
    return extension_words(instruction, instruction.source) + extension_words(instruction, instruction.destination);
}

/// An opcode and its extension words; the rest are 0.
using Words = std::array<std::uint16_t, 5>;

/// `word_at(n)` gives the nth extension word, from 1, and is asked in order.
template <typename WordAt>
Words words_of(const Instruction& instruction, WordAt word_at) {
    Words words{instruction.opcode};
    for (unsigned n = 1, last = extension_words(instruction); n <= last; ++n) words[n] = word_at(n);
    return words;
}

inline bool has_ea(const Instruction& instruction) {
    return instruction.source == Operand::ea || instruction.destination == Operand::ea;
}

/// Every opcode, decoded on first use.
const Instruction& decoded(unsigned opcode);

}  // namespace boardtwin::m68000

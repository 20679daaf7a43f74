// The standard instruction set, decoded into the form that the core runs (datasheet, table 24-2).
#pragma once

#include <cstdint>

#include "models/cpu/mcu/attention.hpp"

namespace boardtwin::pic18 {

constexpr std::uint32_t pc_mask = 0x1FFFFE;

// clang-format off
enum class Opcode : std::uint8_t {
    // On a file register.
    addwf, addwfc, andwf, clrf, comf, cpfseq, cpfsgt, cpfslt, decf, decfsz, dcfsnz, incf, incfsz, infsnz, iorwf, movf,
    movwf, mulwf, negf, rlcf, rlncf, rrcf, rrncf, setf, subfwb, subwf, subwfb, swapf, tstfsz, xorwf,
    bcf, bsf, btfsc, btfss, btg,
    // The rest.
    addlw, andlw, iorlw, movlw, mullw, retlw, sublw, xorlw, movlb, lfsr, movff,
    branch_if_set, branch_if_clear, bra, go_to, call, rcall, ret, retfie, push, pop,
    clrwdt, daw, nop, reset, sleep, tblrd, tblwt,
    unassigned  ///< Runs as a NOP.
};
// clang-format on

using mcu::reads, mcu::writes;

/// Of an instruction on a file register, with its result going there if it has the choice.
constexpr unsigned access_of(Opcode code) {
    using enum Opcode;
    if (code == clrf || code == setf || code == movwf) return writes;
    const bool tests = code == cpfseq || code == cpfsgt || code == cpfslt || code == tstfsz;
    return tests || code == btfsc || code == btfss || code == mulwf ? reads : reads | writes;
}
/// Whether it has that choice.
constexpr bool has_destination(Opcode code) {
    return code < Opcode::bcf && code != Opcode::negf && access_of(code) == (reads | writes);
}

enum class TableStep : std::uint8_t { none, post_increment, post_decrement, pre_increment };

struct Op {
    Opcode code = Opcode::nop;
    std::uint8_t access = 0;  ///< To the file register. MOVFF has none here.
    std::uint8_t k = 0;       ///< A literal, the mask of a bit or a flag, the FAST bit, or a TableStep.
    std::uint8_t size = 2;
    std::uint8_t skipped = 2;    ///< The size of the next instruction.
    std::uint8_t bank_mask = 0;  ///< Of BSR; 0 in the access bank.
    bool to_w = false;
    bool in_access_ram = false;
    std::uint16_t f = 0;       ///< A file register; for LFSR, FSRnL.
    std::uint32_t target = 0;  ///< Of a branch; MOVFF's destination; LFSR's literal.
};

Op decode(std::uint32_t address, std::uint16_t word, std::uint16_t following);
bool is_skip(Opcode code);

}  // namespace boardtwin::pic18

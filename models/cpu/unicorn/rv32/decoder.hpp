// RV32IMC with Zicsr and Zifencei.
#pragma once

#include "models/cpu/unicorn/general/instruction.hpp"

namespace boardtwin::unicorn::rv32 {

constexpr Reg ra = 1, sp = 2;

/// A CSR instruction has the CSR's number in `step`, and its immediate operand in `value`.
enum Operation : std::uint8_t { nothing, csr_write, csr_set, csr_clear, ecall, ebreak, mret, wfi };

/// Setting or clearing no bits is only a read.
inline bool writes_csr(const Instruction& op) { return op.operation == csr_write || op.a != no_reg || op.value != 0; }

namespace csr {
enum : std::uint16_t {
    mstatus = 0x300,
    misa = 0x301,
    mie = 0x304,
    mtvec = 0x305,
    mscratch = 0x340,
    mepc = 0x341,
    mcause = 0x342,
    mtval = 0x343,
    mip = 0x344,
    mcycle = 0xB00,
    minstret = 0xB02,
    mcycleh = 0xB80,
    minstreth = 0xB82,
    cycle = 0xC00,
    time = 0xC01,
    instret = 0xC02,
    cycleh = 0xC80,
    timeh = 0xC81,
    instreth = 0xC82,
    mvendorid = 0xF11,
    marchid = 0xF12,
    mimpid = 0xF13,
    mhartid = 0xF14
};
}

const char* register_name(unsigned number);
/// Its number, if it is none of the above.
std::string csr_name(unsigned number);

/// `bits` are the four bytes at `address`.
Decoded decode(std::uint32_t address, std::uint32_t bits);
/// The 32-bit instruction that a compressed one stands for, or 0.
std::uint32_t expand(std::uint32_t compressed);

}  // namespace boardtwin::unicorn::rv32

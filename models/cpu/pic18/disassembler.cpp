#include "models/cpu/pic18/disassembler.hpp"

#include <fmt/format.h>

#include <array>
#include <bit>

#include "models/cpu/pic18/registers.hpp"

namespace boardtwin::pic18 {
namespace {

// clang-format off
constexpr std::array mnemonics{
    "ADDWF", "ADDWFC", "ANDWF", "CLRF", "COMF", "CPFSEQ", "CPFSGT", "CPFSLT", "DECF", "DECFSZ", "DCFSNZ", "INCF",
    "INCFSZ", "INFSNZ", "IORWF", "MOVF", "MOVWF", "MULWF", "NEGF", "RLCF", "RLNCF", "RRCF", "RRNCF", "SETF", "SUBFWB",
    "SUBWF", "SUBWFB", "SWAPF", "TSTFSZ", "XORWF", "BCF", "BSF", "BTFSC", "BTFSS", "BTG",
    "ADDLW", "ANDLW", "IORLW", "MOVLW", "MULLW", "RETLW", "SUBLW", "XORLW", "MOVLB", "LFSR", "MOVFF",
    "B", "BN", "BRA", "GOTO", "CALL", "RCALL", "RETURN", "RETFIE", "PUSH", "POP",
    "CLRWDT", "DAW", "NOP", "RESET", "SLEEP", "TBLRD", "TBLWT", "(no instruction)"};
// clang-format on
static_assert(mnemonics.size() == static_cast<std::size_t>(Opcode::unassigned) + 1);

std::string file_text(unsigned address) {
    const std::string_view name = sfr_at(address).name;
    return name.empty() ? fmt::format("${:02X}", address) : std::string(name);
}

std::string file_operands(const Op& op) {
    std::string text = file_text(op.f);
    if (op.code >= Opcode::bcf) {
        text += fmt::format(",{}", std::countr_zero(op.k));
    } else if (has_destination(op.code)) {
        text += op.to_w ? ",W" : ",F";
    }
    return op.bank_mask != 0 ? text + ",BANKED" : text;
}

}  // namespace

std::string disassemble(const Op& op) {
    using enum Opcode;
    static constexpr std::array flags{"C", "DC", "Z", "OV", "N"};
    static constexpr std::array steps{"*", "*+", "*-", "+*"};
    const std::string name = mnemonics[static_cast<std::size_t>(op.code)];
    const char* fast = op.code == call ? ",FAST" : " FAST";
    if (op.access != 0) return name + " " + file_operands(op);
    if (op.code <= movlb) return fmt::format("{} ${:02X}", name, op.k);
    switch (op.code) {
        case lfsr: return fmt::format("LFSR {},${:03X}", (FSR0L - op.f) / 8, op.target);
        case movff: return fmt::format("MOVFF {},{}", file_text(op.f), file_text(op.target));
        case branch_if_set:
        case branch_if_clear: return fmt::format("{}{} ${:06X}", name, flags[std::countr_zero(op.k)], op.target);
        case bra:
        case go_to:
        case call:
        case rcall: return fmt::format("{} ${:06X}{}", name, op.target, op.k != 0 ? fast : "");
        case tblrd:
        case tblwt: return name + steps[op.k];
        default: return name + (op.k != 0 ? fast : "");
    }
}

}  // namespace boardtwin::pic18

#include "models/cpu/unicorn/rv32/decoder.hpp"

#include <utility>

namespace boardtwin::unicorn::rv32 {
namespace {

using enum Instruction::Arithmetic;
using Kind = Instruction::Kind;

constexpr std::uint8_t load_cycles = 2, multiply_cycles = 3, divide_cycles = 34;

class Decoder {
public:
    Decoder(std::uint32_t address, std::uint32_t word) : address_(address), word_(word) {}

    Decoded decode() && {
        out_.kind = Kind::illegal;
        switch (word_ & 0x7F) {
            case 0x03: load(); break;
            case 0x0F: fence(); break;
            case 0x13: with_immediate(); break;
            case 0x17:
            case 0x37: upper_immediate(); break;
            case 0x23: store(); break;
            case 0x33: with_register(); break;
            case 0x63: branch(); break;
            case 0x67: jalr(); break;
            case 0x6F: jal(); break;
            case 0x73: funct3_ == 0 ? privileged() : csr_access(); break;
            default: break;
        }
        // A hint does nothing, and Unicorn takes some of the compressed ones for RV128's shifts.
        const bool shifts = out_.arithmetic == shift_left || out_.arithmetic == shift_right;
        if (out_.kind == Kind::compute && shifts && out_.b == no_reg && out_.value == 0 && out_.a == out_.to) {
            out_.kind = Kind::system;
            out_.to = out_.a = no_reg;
        }
        return std::move(out_);
    }

private:
    static Reg reg(unsigned number) { return number == 0 ? no_reg : number; }

    /// There is no push or pop, but this is how a function keeps its caller's registers.
    bool is_saved_on_stack(unsigned number) const {
        return rs1_ == sp && funct3_ == 2 && (number == ra || (number != sp && register_name(number)[0] == 's'));
    }

    void load() {
        constexpr std::array names{"lb", "lh", "lw", "", "lbu", "lhu"};
        if (funct3_ == 3 || funct3_ > 5) return;
        out_.moves(true, 1 << (funct3_ & 3), reg(rd_), reg(rs1_), immediate_);
        out_.sign_extends = funct3_ < 2;
        out_.pushes = is_saved_on_stack(rd_);
        out_.cycles = load_cycles;
        out_.say("{} {}, {}({})", names[funct3_], rd_name_, immediate_, rs1_name_);
    }

    void store() {
        if (funct3_ > 2) return;
        const std::int32_t offset = (immediate_ & ~31) | static_cast<std::int32_t>(rd_);
        out_.moves(false, 1 << funct3_, reg(rs2_), reg(rs1_), offset);
        out_.pushes = is_saved_on_stack(rs2_);
        out_.say("s{} {}, {}({})", "bhw"[funct3_], rs2_name_, offset, rs1_name_);
    }

    void fence() {
        if (funct3_ > 1) return;
        out_.kind = Kind::system;
        out_.text = funct3_ == 0 ? "fence" : "fence.i";
    }

    void upper_immediate() {
        const bool absolute = bit(word_, 5);
        out_.computes(copy, reg(rd_), no_reg, no_reg, (word_ & ~0xFFFU) + (absolute ? 0 : address_));
        out_.say("{} {}, {}", absolute ? "lui" : "auipc", rd_name_, word_ >> 12);
    }

    Instruction::Arithmetic arithmetic() const {
        constexpr std::array all{add, shift_left, compare, compare, copy, shift_right, bit_or, bit_and};
        return all[funct3_];
    }

    void with_immediate() {
        constexpr std::array names{"addi", "slli", "slti", "sltiu", "xori", "srli", "ori", "andi"};
        const bool shifts = (funct3_ & 3) == 1;
        const bool srai = funct3_ == 5 && funct7_ == 0x20;
        if (shifts && funct7_ != 0 && !srai) return;
        const std::int32_t constant = shifts ? static_cast<std::int32_t>(rs2_) : immediate_;
        out_.computes(funct3_ == 0 && constant == 0 ? copy : arithmetic(), reg(rd_), reg(rs1_), no_reg, constant);
        if (word_ == 0x13) return out_.say("nop");
        if (funct3_ == 0 && rs1_ == 0) return out_.say("li {}, {}", rd_name_, constant);
        const char* alias = funct3_ == 0 && constant == 0    ? "mv"
                            : funct3_ == 3 && constant == 1  ? "seqz"
                            : funct3_ == 4 && constant == -1 ? "not"
                                                             : nullptr;
        if (alias != nullptr) return out_.say("{} {}, {}", alias, rd_name_, rs1_name_);
        out_.say("{} {}, {}, {}", srai ? "srai" : names[funct3_], rd_name_, rs1_name_, constant);
    }

    void with_register() {
        constexpr std::array names{"add", "sll", "slt", "sltu", "xor", "srl", "or", "and"};
        constexpr std::array m_names{"mul", "mulh", "mulhsu", "mulhu", "div", "divu", "rem", "remu"};
        const bool alternate = funct7_ == 0x20 && (funct3_ == 0 || funct3_ == 5);
        if (funct7_ > 1 && !alternate) return;
        out_.computes(arithmetic(), reg(rd_), reg(rs1_), reg(rs2_));
        const char* name = !alternate ? names[funct3_] : funct3_ == 0 ? "sub" : "sra";
        if (funct7_ == 1) {
            name = m_names[funct3_];
            out_.arithmetic = funct3_ == 0 ? add : other;
            out_.cycles = funct3_ < 4 ? multiply_cycles : divide_cycles;
        } else if (rs1_ == rs2_ && (funct3_ == 4 || (alternate && funct3_ == 0))) {
            out_.a = out_.b = no_reg;  // Zero, whatever the register held.
        }
        if (funct7_ == 0 && funct3_ == 2 && rs2_ == 0) return out_.say("sltz {}, {}", rd_name_, rs1_name_);
        if (funct7_ != 1 && rs1_ == 0 && (funct3_ / 2 == 1 || (alternate && funct3_ == 0))) {
            return out_.say("{} {}, {}", alternate ? "neg" : funct3_ == 2 ? "sgtz" : "snez", rd_name_, rs2_name_);
        }
        out_.say("{} {}, {}, {}", name, rd_name_, rs1_name_, rs2_name_);
    }

    void branch() {
        constexpr std::array names{"beq", "bne", "blt", "bge", "bltu", "bgeu"};
        if (funct3_ / 2 == 1) return;
        const unsigned test = funct3_ < 2 ? funct3_ : funct3_ - 2;
        out_.kind = Kind::branch;
        out_.when = static_cast<When>(static_cast<unsigned>(When::equal) + test);
        out_.a = reg(rs1_);
        out_.b = reg(rs2_);
        out_.value = address_ + sign_extended(field(word_, 31, 31) << 12 | field(word_, 7, 7) << 11 |
                                                  field(word_, 30, 25) << 5 | field(word_, 11, 8) << 1,
                                              13);
        if (rs1_ == 0 && test == 3) return out_.say("blez {}, {:#x}", rs2_name_, out_.value);
        if (rs2_ == 0 && test < 4) return out_.say("{}z {}, {:#x}", names[test], rs1_name_, out_.value);
        if (rs1_ == 0 && test == 2) return out_.say("bgtz {}, {:#x}", rs2_name_, out_.value);
        out_.say("{} {}, {}, {:#x}", names[test], rs1_name_, rs2_name_, out_.value);
    }

    void jal() {
        out_.kind = Kind::branch;
        out_.to = reg(rd_);
        out_.value = address_ + sign_extended(field(word_, 31, 31) << 20 | (word_ & 0xFF000) |
                                                  field(word_, 20, 20) << 11 | field(word_, 30, 21) << 1,
                                              21);
        if (rd_ > ra) return out_.say("jal {}, {:#x}", rd_name_, out_.value);
        out_.say("{} {:#x}", rd_ == 0 ? "j" : "jal", out_.value);
    }

    void jalr() {
        constexpr Reg other_link = 5;
        if (funct3_ != 0) return;
        out_.kind = Kind::jump;
        out_.to = reg(rd_);
        out_.a = reg(rs1_);
        out_.value = immediate_;
        out_.returns = rd_ == 0 && (rs1_ == ra || rs1_ == other_link);
        const std::string target = immediate_ == 0 ? rs1_name_ : fmt::format("{}({})", immediate_, rs1_name_);
        if (rd_ == 0 && rs1_ == ra && immediate_ == 0) return out_.say("ret");
        if (rd_ > ra) return out_.say("jalr {}, {}", rd_name_, target);
        out_.say("{} {}", rd_ == 0 ? "jr" : "jalr", target);
    }

    void privileged() {
        struct Entry {
            std::uint32_t word;
            Operation operation;
            const char* name;
        };
        for (const Entry& entry : {Entry{0x73, ecall, "ecall"}, Entry{0x00100073, ebreak, "ebreak"},
                                   Entry{0x30200073, mret, "mret"}, Entry{0x10500073, wfi, "wfi"}}) {
            if (entry.word != word_) continue;
            out_.performs(entry.operation);
            out_.text = entry.name;
        }
    }

    void csr_access() {
        if (funct3_ == 4) return;
        const bool constant = funct3_ > 4;
        out_.performs(funct3_ & 3, constant ? rs1_ : 0);
        out_.to = reg(rd_);
        out_.a = constant ? no_reg : reg(rs1_);
        out_.step = static_cast<std::int32_t>(word_ >> 20);
        const std::string name = csr_name(word_ >> 20);
        const std::string verb = fmt::format("{}{}", " wsc"[out_.operation], constant ? "i" : "");
        const std::string source = constant ? std::to_string(rs1_) : rs1_name_;
        if (funct3_ == csr_set && rs1_ == 0) return out_.say("csrr {}, {}", rd_name_, name);
        if (rd_ == 0) return out_.say("csr{} {}, {}", verb, name, source);
        out_.say("csrr{} {}, {}, {}", verb, rd_name_, name, source);
    }

    std::uint32_t address_, word_;
    unsigned rd_ = field(word_, 11, 7), rs1_ = field(word_, 19, 15), rs2_ = field(word_, 24, 20);
    unsigned funct3_ = field(word_, 14, 12), funct7_ = word_ >> 25;
    std::int32_t immediate_ = sign_extended(word_ >> 20, 12);
    const char *rd_name_ = register_name(rd_), *rs1_name_ = register_name(rs1_), *rs2_name_ = register_name(rs2_);
    Decoded out_;
};

}  // namespace

const char* register_name(unsigned number) {
    static constexpr std::array names{"zero", "ra", "sp", "gp", "tp",  "t0",  "t1", "t2", "s0", "s1", "a0",
                                      "a1",   "a2", "a3", "a4", "a5",  "a6",  "a7", "s2", "s3", "s4", "s5",
                                      "s6",   "s7", "s8", "s9", "s10", "s11", "t3", "t4", "t5", "t6"};
    return names[number];
}

std::string csr_name(unsigned number) {
    using namespace csr;
    static constexpr std::array<std::pair<unsigned, const char*>, 23> names{
        {{mstatus, "mstatus"},     {misa, "misa"},         {mie, "mie"},
         {mtvec, "mtvec"},         {mscratch, "mscratch"}, {mepc, "mepc"},
         {mcause, "mcause"},       {mtval, "mtval"},       {mip, "mip"},
         {mcycle, "mcycle"},       {minstret, "minstret"}, {mcycleh, "mcycleh"},
         {minstreth, "minstreth"}, {cycle, "cycle"},       {csr::time, "time"},
         {instret, "instret"},     {cycleh, "cycleh"},     {timeh, "timeh"},
         {instreth, "instreth"},   {mhartid, "mhartid"},   {mvendorid, "mvendorid"},
         {marchid, "marchid"},     {mimpid, "mimpid"}}};
    for (const auto& [known, name] : names) {
        if (known == number) return name;
    }
    return std::to_string(number);
}

Decoded decode(std::uint32_t address, std::uint32_t bits) {
    const bool whole = (bits & 3) == 3;
    if (!whole) bits &= 0xFFFF;
    Decoded out = Decoder(address, whole ? bits : expand(bits)).decode();
    out.length = whole ? 4 : 2;
    if (out.kind == Kind::illegal) {
        out.value = bits;
        out.say("{} {:#x}", whole ? ".word" : ".half", bits);
    }
    return out;
}

}  // namespace boardtwin::unicorn::rv32

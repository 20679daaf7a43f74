// The 16-bit encodings: section A5.2 of the ARMv7-M Architecture Reference Manual.
#include <bit>

#include "models/cpu/unicorn/cortex_m/decoder.hpp"

namespace boardtwin::unicorn::cortex_m {
namespace {

class NarrowDecoder {
public:
    NarrowDecoder(Model model, std::uint32_t address, std::uint32_t half) : model_(model), pc_(address + 4), h_(half) {}

    Decoded decode() && {
        const unsigned group = h_ >> 11;
        if (group < 3) {
            shift_by_constant(group);
        } else if (group == 3) {
            add_or_subtract();
        } else if (group < 8) {
            with_constant(group - 4);
        } else if (group == 8) {
            bit(h_, 10) ? with_any_register() : with_register();
        } else if (group < 20) {
            transfer(group);
        } else if (group < 22) {
            const std::uint32_t offset = imm8_ * 4;
            out_.computes(add, upper_, group == 20 ? no_reg : sp, no_reg, offset);
            out_.say(group == 20 ? "adr {}, #{}" : "add {}, sp, #{}", name(upper_), offset);
        } else if (group < 24) {
            miscellaneous();
        } else if (group < 26) {
            const bool writes_back = group == 24 || !bit(imm8_, upper_);
            const std::string list = move_list(out_, group == 25, imm8_, upper_, false, writes_back);
            out_.say("{} {}{}, {}", group == 25 ? "ldm" : "stm", name(upper_), writes_back ? "!" : "", list);
        } else {
            branch(group == 28);
        }
        return std::move(out_);
    }

private:
    using enum Instruction::Arithmetic;
    using Kind = Instruction::Kind;
    static const char* name(unsigned number) { return register_name(number); }

    /// Comparisons, which keep no result, set the flags in an IT block too.
    void compute_with_flags(Instruction::Arithmetic how, Reg to, Reg a, Reg b, std::uint32_t constant = 0) {
        out_.computes(how, to, a, b, constant);
        out_.sets_flags = true;
        out_.flags_outside_it = to != no_reg;
    }
    void shift_by_constant(unsigned type) {
        const unsigned distance = imm5_ == 0 && type != 0 ? 32 : imm5_;
        compute_with_flags(type == 0 ? shift_left : shift_right, low_, middle_, no_reg, distance);
        if (distance == 0) return out_.say("movs {}, {}", name(low_), name(middle_));
        out_.say("{} {}, {}, #{}", std::array{"lsls", "lsrs", "asrs"}[type], name(low_), name(middle_), distance);
    }

    void add_or_subtract() {
        const Reg third = field(h_, 8, 6);
        const bool constant = bit(h_, 10), subtracts = bit(h_, 9);
        compute_with_flags(add, low_, middle_, constant ? no_reg : third, constant ? third : 0);
        if (subtracts && out_.a == out_.b) out_.a = out_.b = no_reg;
        out_.say("{} {}, {}, {}{}", subtracts ? "subs" : "adds", name(low_), name(middle_), constant ? '#' : 'r',
                 third);
    }

    void with_constant(unsigned op) {
        compute_with_flags(op == 1 ? compare : add, op == 1 ? no_reg : upper_, op == 0 ? no_reg : upper_, no_reg,
                           imm8_);
        out_.say("{} {}, #{}", std::array{"movs", "cmp", "adds", "subs"}[op], name(upper_), imm8_);
    }

    void with_register() {
        enum : std::uint8_t { eors = 1, sbcs = 6, tst = 8, rsbs, cmp, cmn, muls = 13, mvns = 15 };
        constexpr std::array names{"ands", "eors", "lsls", "lsrs", "asrs", "adcs", "sbcs", "rors",
                                   "tst",  "rsbs", "cmp",  "cmn",  "orrs", "muls", "bics", "mvns"};
        constexpr std::array how{bit_and, copy, shift_left, shift_right, shift_right, add, add,       rotate_right,
                                 bit_and, add,  compare,    add,         bit_or,      add, bit_clear, copy};
        const unsigned op = field(h_, 9, 6);
        compute_with_flags(how[op], op == tst || op == cmp || op == cmn ? no_reg : low_,
                           op == rsbs || op == mvns ? no_reg : low_, middle_);
        if ((op == eors || op == sbcs) && low_ == middle_) out_.a = out_.b = no_reg;
        out_.say("{} {}, {}", names[op], name(low_), name(middle_));
        if (op == rsbs) out_.text += ", #0";
        if (op == muls) out_.text += fmt::format(", {}", name(low_));
    }

    void with_any_register() {
        const unsigned op = field(h_, 9, 8);
        const Reg rd = low_ | field(h_, 7, 7) << 3, rm = field(h_, 6, 3);
        const Reg source = rm == pc ? no_reg : rm;
        out_.say("{} {}, {}", std::array{"add", "cmp", "mov", ""}[op], name(rd), name(rm));
        if (op == 1) {
            if (rd != pc && rm != pc) compute_with_flags(compare, no_reg, rd, rm);
        } else if (op != 3 && rd != pc) {
            out_.computes(op == 0 ? add : copy, rd, op == 0 ? rd : no_reg, source);
        } else if (op == 3 ? low_ == 0 && (rm != pc || !bit(h_, 7)) : rm != pc) {
            out_.kind = Kind::jump;
            out_.a = source;
            out_.value = op == 0 || rm == pc ? pc_ : 0;
            out_.interworks = op == 3;
            out_.to = op == 3 && bit(h_, 7) ? lr : no_reg;
            out_.returns = rm == lr && !out_.calls();
            if (op == 3) out_.say("{} {}", out_.calls() ? "blx" : "bx", name(rm));
        }
    }

    void transfer(unsigned group) {
        out_.may_be_unaligned = true;
        if (group == 9) {
            out_.moves(true, 4, upper_, no_reg, (pc_ & ~3U) + imm8_ * 4);
            return out_.say("ldr {}, [pc, #{}]", name(upper_), imm8_ * 4);
        }
        if (group < 12) {
            constexpr std::array names{"str", "strh", "strb", "ldrsb", "ldr", "ldrh", "ldrb", "ldrsh"};
            const unsigned op = field(h_, 11, 9);
            out_.moves(op > 2, std::array{4, 2, 1, 1, 4, 2, 1, 2}[op], low_, middle_, 0);
            out_.b = field(h_, 8, 6);
            out_.sign_extends = op % 4 == 3;
            return out_.say("{} {}, [{}, {}]", names[op], name(low_), name(middle_), name(out_.b));
        }
        const bool loads = bit(h_, 11), on_stack = group >= 18;
        const unsigned size = std::array{4, 1, 2, 4}[(group - 12) / 2];
        out_.moves(loads, size, on_stack ? upper_ : low_, on_stack ? sp : middle_, size * (on_stack ? imm8_ : imm5_));
        out_.say("{}{} {}, [{}{}]", loads ? "ldr" : "str", std::array{"b", "h", ""}[size / 2], name(out_.data[0]),
                 name(out_.a), out_.value != 0 ? fmt::format(", #{}", out_.value) : "");
    }

    void miscellaneous() {
        const unsigned op = field(h_, 11, 8), variant = field(h_, 7, 6);
        if (op == 0) {
            out_.computes(add, sp, sp, no_reg, (h_ & 0x7F) * 4);
            out_.say("{} sp, #{}", bit(h_, 7) ? "sub" : "add", out_.value);
        } else if ((op & 5) == 1 && model_ == Model::m3) {
            out_.kind = Kind::branch;
            out_.when = bit(h_, 11) ? When::unequal : When::equal;
            out_.a = low_;
            out_.value = pc_ + (field(h_, 9, 9) << 6 | field(h_, 7, 3) << 1);
            out_.say("{} {}, {:#x}", bit(h_, 11) ? "cbnz" : "cbz", name(low_), out_.value);
        } else if (op == 2) {
            out_.size = variant % 2 == 0 ? 2 : 1;
            out_.computes(variant < 2 ? sign_extend : bit_and, low_, middle_, no_reg, out_.size == 2 ? 0xFFFF : 0xFF);
            out_.say("{} {}, {}", std::array{"sxth", "sxtb", "uxth", "uxtb"}[variant], name(low_), name(middle_));
        } else if ((op & 6) == 4) {
            const bool pops = bit(h_, 11);
            const unsigned list = imm8_ | field(h_, 8, 8) << (pops ? pc : lr);
            out_.say("{} {}", pops ? "pop" : "push", move_list(out_, pops, list, sp, !pops, true));
        } else if (op == 6 && (h_ & 0xEC) == 0x60 && (h_ & 3) != 0 && (model_ == Model::m3 || !bit(h_, 0))) {
            out_.performs(cps, h_ & 0x13);
            out_.say("cpsi{} {}{}", bit(h_, 4) ? 'd' : 'e', bit(h_, 1) ? "i" : "", bit(h_, 0) ? "f" : "");
        } else if (op == 10 && variant != 2) {
            out_.computes(other, low_, middle_, no_reg);
            out_.say("{} {}, {}", std::array{"rev", "rev16", "", "revsh"}[variant], name(low_), name(middle_));
        } else if (op == 14) {
            out_.performs(bkpt);
            out_.say("bkpt #{}", imm8_);
        } else if (op == 15) {
            (h_ & 15) == 0 ? hint(imm8_ >> 4) : it();
        }
    }

    void hint(unsigned number) {
        if (number == 0) {
            out_.computes(copy, no_reg, no_reg, no_reg);
        } else {
            out_.performs(number == 2 ? wfe : number == 3 ? wfi : number == 4 ? sev : nothing);
        }
        if (number > 4) return out_.say("hint #{}", number);
        out_.text = std::array{"nop", "yield", "wfe", "wfi", "sev"}[number];
    }

    void it() {
        const unsigned first = imm8_ >> 4, mask = h_ & 15;
        if (model_ == Model::m0 || first == 15 || (first == 14 && !std::has_single_bit(mask))) return;
        out_.performs(if_then, imm8_);
        std::string pattern;
        for (int i = 3; i > std::countr_zero(mask); --i) pattern += bit(mask, i) == bit(first, 0) ? 't' : 'e';
        out_.say("it{} {}", pattern, condition_name(first));
    }

    void branch(bool always) {
        const unsigned condition = always ? 14 : field(h_, 11, 8);
        if (!always && condition == 14) return;
        if (condition == 15) {
            out_.performs(svc);
            return out_.say("svc #{}", imm8_);
        }
        out_.kind = Kind::branch;
        out_.when = static_cast<When>(condition);
        out_.value = pc_ + 2 * sign_extended(h_, always ? 11 : 8);
        out_.say("b{} {:#x}", always ? "" : condition_name(condition), out_.value);
    }

    Model model_;
    std::uint32_t pc_, h_;
    Reg low_ = field(h_, 2, 0), middle_ = field(h_, 5, 3), upper_ = field(h_, 10, 8);
    unsigned imm5_ = field(h_, 10, 6), imm8_ = field(h_, 7, 0);
    Decoded out_;
};

}  // namespace

Decoded decode_narrow(Model model, std::uint32_t address, std::uint32_t half) {
    return NarrowDecoder(model, address, half).decode();
}

}  // namespace boardtwin::unicorn::cortex_m

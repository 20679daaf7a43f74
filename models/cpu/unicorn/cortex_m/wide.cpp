// The 32-bit loads, stores, branches and system instructions: section A5.3 of the ARMv7-M manual.
#include <bit>

#include "models/cpu/unicorn/cortex_m/decoder.hpp"

namespace boardtwin::unicorn::cortex_m {
namespace {

class WideDecoder {
public:
    WideDecoder(std::uint32_t address, std::uint32_t word) : pc_(address + 4), w_(word) {}

    Decoded decode() && {
        if (field(w_, 27, 26) == 3) {
            out_.performs(coprocessor);
            out_.say(".inst.w {:#x}", w_);
        } else if (w_ >> 25 == 0x74) {
            !bit(w_, 22) ? multiple() : (w_ & 0x01200000) != 0 ? pair() : exclusive_or_table();
        } else if (w_ >> 25 == 0x7C) {
            single();
        } else if (w_ >> 27 == 0x1E && bit(w_, 15)) {
            (w_ & 0x5000) == 0 && field(w_, 25, 23) == 7 ? control() : branch();
        } else {
            decode_wide_arithmetic(out_, w_);
        }
        return std::move(out_);
    }

private:
    using Kind = Instruction::Kind;
    static const char* name(unsigned number) { return register_name(number); }
    static bool is_special(Reg number) { return number == sp || number == pc; }

    /// Sets the offset and the write-back, and gives their text.
    std::string indexed(std::uint32_t distance, bool before, bool up, bool writes_back) {
        const std::uint32_t offset = up ? distance : -distance;
        out_.value = before ? offset : 0;
        out_.step = writes_back ? static_cast<std::int32_t>(offset) : 0;
        if (rn_ == pc) {
            out_.a = no_reg;
            out_.value += pc_ & ~3U;
        }
        const std::string text = fmt::format("#{}{}", up ? "" : "-", distance);
        if (!before) return fmt::format("[{}], {}", name(rn_), text);
        if (distance == 0 && up && !writes_back) return fmt::format("[{}]", name(rn_));
        return fmt::format("[{}, {}]{}", name(rn_), text, writes_back ? "!" : "");
    }

    void multiple() {
        const unsigned mode = field(w_, 24, 23), list = w_ & 0xFFFF;
        const bool down = mode == 2, writes_back = bit(w_, 21);
        if (mode == 0 || mode == 3 || rn_ == pc || std::popcount(list) < 2 || bit(list, sp) ||
            (bit(list, pc) && (!loads_ || bit(list, lr))) || (writes_back && bit(list, rn_))) {
            return;
        }
        const std::string text = move_list(out_, loads_, list, rn_, down, writes_back);
        if (rn_ == sp && writes_back && loads_ != down) return out_.say("{}.w {}", loads_ ? "pop" : "push", text);
        out_.say("{}{} {}{}, {}", loads_ ? "ldm" : "stm", down ? "db" : ".w", name(rn_), writes_back ? "!" : "", text);
    }

    void pair() {
        const bool writes_back = bit(w_, 21);
        if (is_special(rt_) || is_special(rd_) || (loads_ && rt_ == rd_) || (rn_ == pc && (!loads_ || writes_back)) ||
            (writes_back && (rn_ == rt_ || rn_ == rd_))) {
            return;
        }
        out_.moves(loads_, 4, rt_, rn_, 0);
        out_.data[out_.count++] = rd_;
        out_.say("{} {}, {}, {}", loads_ ? "ldrd" : "strd", name(rt_), name(rd_),
                 indexed(imm8_ * 4, bit(w_, 24), bit(w_, 23), writes_back));
    }

    void exclusive_or_table() {
        const bool word = !bit(w_, 23), half = bit(w_, 4);
        if (!word && loads_ && (w_ & 0xFFE0) == 0xF000) {
            if (rn_ == sp || is_special(rm_)) return;
            out_.moves(true, half ? 2 : 1, program_counter, rn_ == pc ? no_reg : rn_, rn_ == pc ? pc_ : 0);
            out_.b = rm_;
            out_.shift = half ? 1 : 0;
            out_.table = out_.may_be_unaligned = true;
            return out_.say(half ? "tbh [{}, {}, lsl #1]" : "tbb [{}, {}]", name(rn_), name(rm_));
        }
        const Reg outcome = word ? rd_ : rm_;
        if ((!word && (w_ & 0x0FE0) != 0x0F40) || rn_ == pc || is_special(rt_) ||
            (loads_ ? outcome != pc : is_special(outcome) || outcome == rn_ || outcome == rt_)) {
            return;
        }
        out_.moves(loads_, word ? 4 : half ? 2 : 1, rt_, rn_, 0);
        out_.exclusive = true;
        if (!loads_) out_.to = outcome;
        out_.say("{}{} {}{}, {}", loads_ ? "ldrex" : "strex", std::array{"b", "h", ""}[out_.size / 2],
                 loads_ ? "" : fmt::format("{}, ", name(outcome)), name(rt_),
                 indexed(word ? imm8_ * 4 : 0, true, true, false));
    }

    void single() {
        const unsigned size = 1U << field(w_, 22, 21);
        const bool sign = bit(w_, 24), long_offset = bit(w_, 23) || rn_ == pc;
        const bool short_offset = !long_offset && bit(w_, 11), writes_back = short_offset && bit(w_, 8);
        const bool unprivileged = short_offset && field(w_, 10, 8) == 6;
        if (size == 8 || (sign && (!loads_ || size == 4)) || (!loads_ && (rn_ == pc || rt_ == pc)) ||
            (rt_ == sp && size != 4) || (writes_back && rn_ == rt_) || (unprivileged && is_special(rt_)) ||
            (short_offset && !bit(w_, 10) && !writes_back) || (writes_back && rt_ == pc && size != 4) ||
            (!long_offset && !short_offset && (field(w_, 10, 6) != 0 || is_special(rm_)))) {
            return;
        }
        out_.moves(loads_, size, rt_ == pc ? program_counter : rt_, rn_, 0);
        out_.sign_extends = sign;
        out_.may_be_unaligned = rt_ != pc;
        std::string place;
        if (long_offset) {
            place = indexed(w_ & 0xFFF, true, bit(w_, 23), false);
        } else if (short_offset) {
            place = indexed(imm8_, bit(w_, 10), bit(w_, 9), writes_back);
        } else {
            out_.b = rm_;
            out_.shift = static_cast<std::int8_t>(field(w_, 5, 4));
            place = fmt::format("[{}, {}{}]", name(rn_), name(rm_),
                                out_.shift != 0 ? fmt::format(", lsl #{}", field(w_, 5, 4)) : "");
        }
        if (rt_ == pc && size != 4) {
            out_ = {};
            out_.performs(nothing);
            return size == 2 ? out_.say(".inst.w {:#x}", w_) : out_.say("{} {}", sign ? "pli" : "pld", place);
        }
        out_.say("{}{}{}{} {}, {}", loads_ ? "ldr" : "str", sign ? "s" : "", std::array{"b", "h", ""}[size / 2],
                 unprivileged ? "t" : "", name(rt_), place);
    }

    void branch() {
        const std::uint32_t sign = field(w_, 26, 26), j1 = field(w_, 13, 13), j2 = field(w_, 11, 11);
        const bool links = bit(w_, 14), always = bit(w_, 12);
        if (links && !always) return;
        const std::uint32_t high =
            always ? sign << 12 | (~(j1 ^ sign) & 1) << 11 | (~(j2 ^ sign) & 1) << 10 | field(w_, 25, 16)
                   : sign << 8 | j2 << 7 | j1 << 6 | field(w_, 21, 16);
        out_.kind = Kind::branch;
        out_.value = pc_ + sign_extended(high << 12 | field(w_, 10, 0) << 1, always ? 25 : 21);
        if (links) out_.to = lr;
        if (!always) out_.when = static_cast<When>(field(w_, 25, 22));
        out_.say("b{}{} {:#x}", always ? "" : condition_name(field(w_, 25, 22)), links ? "l" : ".w", out_.value);
    }

    void control() {
        constexpr std::array specials{
            "apsr", "iapsr", "eapsr", "xpsr", "", "ipsr",    "epsr",    "iepsr",       "msp",       "psp",    "",
            "",     "",      "",      "",     "", "primask", "basepri", "basepri_max", "faultmask", "control"};
        const std::string_view special = imm8_ < specials.size() ? specials[imm8_] : "";
        if ((w_ & 0xFFF0FF00) == 0xF3808800 && !special.empty() && !is_special(rn_)) {
            out_.performs(msr, imm8_);
            out_.a = rn_;
            out_.say("msr {}{}, {}", special, imm8_ < 4 ? "_nzcvq" : "", name(rn_));
        } else if ((w_ & 0xFFFFF000) == 0xF3EF8000 && !special.empty() && !is_special(rd_)) {
            out_.performs(mrs, imm8_);
            out_.to = rd_;
            out_.say("mrs {}, {}", name(rd_), special);
        } else if (w_ >> 8 == 0xF3AF80) {
            out_.performs(imm8_ == 2 ? wfe : imm8_ == 3 ? wfi : imm8_ == 4 ? sev : nothing);
            if (imm8_ > 4) return out_.say("hint.w #{}", imm8_);
            out_.say("{}.w", std::array{"nop", "yield", "wfe", "wfi", "sev"}[imm8_]);
        } else if (w_ == 0xF3BF8F2F) {
            out_.performs(clrex);
            out_.say("clrex");
        } else if (w_ >= 0xF3BF8F40 && w_ < 0xF3BF8F70) {
            out_.performs(nothing);
            out_.say("{} {}", std::array{"dsb", "dmb", "isb"}[field(w_, 5, 4)],
                     rm_ == 15 ? "sy" : fmt::format("#{}", rm_));
        }
    }

    std::uint32_t pc_, w_;
    Reg rn_ = field(w_, 19, 16), rt_ = field(w_, 15, 12), rd_ = field(w_, 11, 8), rm_ = field(w_, 3, 0);
    unsigned imm8_ = field(w_, 7, 0);
    bool loads_ = bit(w_, 20);
    Decoded out_;
};

}  // namespace

Decoded decode_wide(std::uint32_t address, std::uint32_t word) { return WideDecoder(address, word).decode(); }

}  // namespace boardtwin::unicorn::cortex_m

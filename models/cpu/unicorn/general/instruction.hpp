// A decoded instruction, in terms that fit RV32 and Thumb alike. It says exactly where data and control go. Of a
// computation it gives only the operands, since Unicorn does the arithmetic.
#pragma once

#include <fmt/core.h>

#include <array>
#include <cstdint>
#include <string>

namespace boardtwin::unicorn {

using Reg = std::uint8_t;
/// Reads as 0, and takes a result without keeping it.
constexpr Reg no_reg = 0xFF;
/// Among the registers that an instruction loads.
constexpr Reg program_counter = 0xFE;

/// The first fifteen are Arm's, by the flags. The rest compare `a` with `b`.
enum class When : std::uint8_t { always = 14, equal, unequal, less, not_less, below, not_below };

struct Instruction {
    enum class Kind : std::uint8_t {
        undecoded,
        compute,  ///< `to` and `to2` from `a`, and `b` or `value`.
        load,     ///< `data`, upwards from a + value + (b << shift); then `step` is added to `a`.
        store,
        branch,  ///< To `value`, with the link in `to`.
        jump,    ///< To a + value, with the link in `to`.
        system,  ///< `operation` is the architecture's own.
        illegal
    };
    /// As far as it decides which bits of the sources reach which of the result.
    enum class Arithmetic : std::uint8_t {
        copy,
        bit_and,
        bit_clear,
        bit_or,
        shift_left,
        shift_right,
        rotate_right,
        sign_extend,
        add,
        compare,
        insert,  ///< Bits `value` of `a` are replaced.
        divide,
        other
    };

    Kind kind = Kind::undecoded;
    std::uint8_t length = 0;
    std::uint8_t cycles = 1;
    Reg to = no_reg, to2 = no_reg, a = no_reg, b = no_reg;
    Arithmetic arithmetic = Arithmetic::other;
    When when = When::always;
    std::uint8_t operation = 0;
    std::int8_t shift = 0;  ///< Of `b`, leftwards if positive.
    std::uint8_t size = 4;  ///< Of each item of a transfer, or of what is extended.
    std::uint8_t count = 0;
    bool sets_flags : 1 = false;
    bool flags_outside_it : 1 = false;  ///< It leaves the flags alone in an IT block.
    bool sign_extends : 1 = false;
    bool may_be_unaligned : 1 = false;
    bool interworks : 1 = false;  ///< Bit 0 of the target is the Thumb bit.
    bool table : 1 = false;       ///< What it loads is the number of halfwords to skip.
    bool pushes : 1 = false;      ///< Or, for a load, pops.
    bool returns : 1 = false;
    bool exclusive : 1 = false;  ///< A store gives its outcome in `to`.
    std::uint32_t value = 0;
    std::int32_t step = 0;
    std::array<Reg, 16> data{};

    bool transfers() const { return kind == Kind::load || kind == Kind::store; }
    bool loads_pc() const { return kind == Kind::load && data[count - 1] == program_counter; }
    bool calls() const { return (kind == Kind::branch || kind == Kind::jump) && to != no_reg; }
    unsigned bytes() const { return unsigned{size} * count; }
};

/// With its text, in the syntax of llvm-objdump.
struct Decoded : Instruction {
    std::string text;

    template <typename... Args>
    void say(fmt::string_view format, const Args&... args) {
        text = fmt::vformat(format, fmt::make_format_args(args...));
    }
    void computes(Arithmetic how, Reg result, Reg first, Reg second, std::uint32_t constant = 0) {
        kind = Kind::compute;
        arithmetic = how;
        to = result;
        a = first;
        b = second;
        value = constant;
    }
    void performs(std::uint8_t system_operation, std::uint32_t operand = 0) {
        kind = Kind::system;
        operation = system_operation;
        value = operand;
    }
    void moves(bool loads, unsigned item_size, Reg item, Reg base, std::uint32_t offset) {
        kind = loads ? Kind::load : Kind::store;
        size = item_size;
        count = 1;
        data[0] = item;
        a = base;
        value = offset;
    }
};

/// Bits `high` down to `low`.
constexpr std::uint32_t field(std::uint32_t word, int high, int low) {
    return word >> low & ((2U << (high - low)) - 1);
}
constexpr bool bit(std::uint32_t word, int number) { return (word >> number & 1) != 0; }
constexpr std::int32_t sign_extended(std::uint32_t value, int width) {
    return static_cast<std::int32_t>(value << (32 - width)) >> (32 - width);
}

}  // namespace boardtwin::unicorn

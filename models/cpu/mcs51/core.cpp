// A handler for each form of instruction, made from the opcode map.
#include "models/cpu/mcs51/core.hpp"

#include <utility>

#include "models/cpu/mcs51/alu.hpp"
#include "models/cpu/mcs51/operands.hpp"

namespace boardtwin::mcs51 {
namespace {

constexpr unsigned accesses_to_first(const Form& form) {
    using enum Op;
    const Op op = form.op;
    if (op == push || op == jb || op == jnb || op == cjne) return reads;
    return form.modes[0] != Mode::bit && (op == mov || op == movx || op == pop) ? writes : reads | writes;
}

template <Op op>
bool stack_is_minded(Core& core) {
    const auto at = [&](int offset, unsigned access) {
        return minds(core, space::data, (core.sfrs[sfr::sp] + offset) & 0xFF, access);
    };
    if (op == Op::acall || op == Op::lcall) return at(1, pushes) || at(2, pushes);
    if (op == Op::ret || op == Op::reti) return at(0, reads) || at(-1, reads);
    return op == Op::push ? at(1, pushes) : op == Op::pop && at(0, reads);
}

std::uint8_t pop_byte(Core& core) { return core.ram[core.sfrs[sfr::sp]--]; }

template <Op op, Mode to, Mode from>
void operate(Core& core, const Operand<to>& first, const Operand<from>& second) {
    using enum Op;
    if constexpr (op == mov || op == movc || op == movx) {
        first.set(second.get());
    } else if constexpr (op == push) {
        // SP moves first, so PUSH SP stores the new value.
        core.push(first.get() + (first.address() == sfr::sp ? 1 : 0));
    } else if constexpr (op == pop) {
        first.set(pop_byte(core));
    } else if constexpr (op == xch || op == xchd) {
        const unsigned other = second.get();
        const unsigned differing = (first.get() ^ other) & (op == xch ? 0xFF : 0x0F);
        const unsigned own = first.get();
        second.set(other ^ differing);
        first.set(own ^ differing);
    } else if constexpr (op == add || op == addc || op == subb) {
        accumulate<op == subb>(core, second.get(), op != add && core.carry());
    } else if constexpr (op == inc || op == dec) {
        first.set(first.latched() + (op == inc ? 1 : -1));
    } else if constexpr (op == anl || op == orl || op == xrl) {
        const unsigned other = second.get();
        const unsigned own = first.latched();
        first.set(op == anl ? own & other : op == orl ? own | other : own ^ other);
    } else if constexpr (op == clr || op == setb) {
        first.set(op == setb);
    } else if constexpr (op == cpl) {
        first.set(~first.latched());
    } else if constexpr (op == rl || op == rr || op == swap) {
        first.set(std::rotl(core.sfrs[sfr::acc], op == rl ? 1 : op == rr ? 7 : 4));
    } else if constexpr (op == rlc || op == rrc) {
        const unsigned value = first.get();
        const unsigned carry = core.carry();
        first.set(op == rlc ? value << 1 | carry : value >> 1 | carry << 7);
        set_flags(core, psw::cy, (op == rlc ? value : value << 7) & psw::cy);
    } else if constexpr (op == mul) {
        multiply(core);
    } else if constexpr (op == div) {
        divide(core);
    } else if constexpr (op == da) {
        adjust_decimal(core);
    } else if constexpr (op == reserved) {
        core.host.report(Mishap::reserved_opcode, 0);
    }
}

/// With what the instruction does to its operands on the way.
template <Op op, Mode to, Mode from>
bool is_taken(Core& core, const Operand<to>& first, const Operand<from>& second) {
    using enum Op;
    if constexpr (op == jc || op == jnc) {
        return core.carry() == (op == jc);
    } else if constexpr (op == jz || op == jnz) {
        return (core.sfrs[sfr::acc] == 0) == (op == jz);
    } else if constexpr (op == jb || op == jnb) {
        return (first.get() != 0) == (op == jb);
    } else if constexpr (op == jbc) {
        if (first.latched() == 0) return false;
        first.set(0);
        return true;
    } else if constexpr (op == cjne) {
        const unsigned own = first.get();
        const unsigned other = second.get();
        set_flags(core, psw::cy, own < other ? psw::cy : 0);
        return own != other;
    } else if constexpr (op == djnz) {
        const std::uint8_t value = first.latched() - 1;
        first.set(value);
        return value != 0;
    } else {
        return true;
    }
}

/// For a jump to itself that nothing can end before the deadline.
void skip_rounds(Core& core) {
    if (core.may_skip_rounds() && !core.attention.wants(core.pc) && core.deadline > core.cycle &&
        core.deadline != mcu::no_cycle) {
        core.cycle += (core.deadline - core.cycle - 1) & ~std::int64_t{1};
    }
}

template <unsigned opcode>
bool execute(Core& core, const std::uint8_t* code) {
    using enum Op;
    static constexpr Form form = forms[opcode];
    constexpr Op op = form.op;
    constexpr unsigned length = form.length();
    const Bytes bytes{code[0], length > 1 ? code[1] : std::uint8_t{}, length > 2 ? code[2] : std::uint8_t{}};
    const Operand<form.modes[0]> first(core, bytes, form.offset(0));
    const Operand<form.modes[1]> second(core, bytes, form.offset(1));
    if ((op != jmp && first.is_minded(accesses_to_first(form))) ||
        second.is_minded(op == xch || op == xchd ? reads | writes : reads) || stack_is_minded<op>(core)) [[unlikely]] {
        return false;
    }

    core.cycle += form.cycles;
    std::uint16_t next = core.pc + length;
    if constexpr (op == acall || op == lcall) {
        const std::uint16_t back = std::exchange(next, target_of(form, bytes, next));
        core.call(next, back, mcu::CallTrail::no_vector);
    } else if constexpr (op == ret || op == reti) {
        core.calls.leave(core.sfrs[sfr::sp]);
        next = pop_byte(core) << 8;
        next |= pop_byte(core);
        if (op == reti) core.host.end_interrupt();
    } else if constexpr (op == jmp) {
        next = first.address();
    } else if constexpr (form.has_target()) {
        if (is_taken<op>(core, first, second)) next = target_of(form, bytes, next);
        constexpr bool polls = op == jb || op == jnb;
        if ((polls || op == sjmp || op == ajmp || op == ljmp) && next == core.pc && (!polls || first.is_steady())) {
            skip_rounds(core);
        }
    } else if constexpr (form.modes[0] == Mode::dptr) {
        const unsigned value = op == inc ? core.dptr() + 1 : bytes[1] << 8 | bytes[2];
        const unsigned at = core.dptr_at();
        core.sfrs[at] = value;
        core.sfrs[at + 1] = value >> 8;
    } else {
        operate<op>(core, first, second);
    }
    core.previous = std::exchange(core.pc, next);
    return true;
}

/// Opcodes that differ only in a register's number or in address bits share a handler.
constexpr unsigned first_of_form(unsigned opcode) {
    const Form& form = forms[opcode];
    if (form.has(Mode::addr11)) return opcode & 0x1F;
    return opcode & (form.has(Mode::rn) ? ~7U : form.has(Mode::at_ri) || form.has(Mode::external_ri) ? ~1U : ~0U);
}

constexpr auto handlers = []<unsigned... opcodes>(std::integer_sequence<unsigned, opcodes...>) {
    return std::array{&execute<first_of_form(opcodes)>...};
}
(std::make_integer_sequence<unsigned, 256>());

}  // namespace

void Core::reset() {
    sfrs = {};
    sfrs[sfr::sp] = 7;
    sfrs[sfr::p0] = sfrs[sfr::p1] = sfrs[sfr::p2] = sfrs[sfr::p3] = 0xFF;
}

void Core::run() {
    Bytes fetched{};
    while (cycle < deadline && !attention.wants(pc)) {
        const std::uint8_t* bytes = code[pc / page_size];
        if (bytes != nullptr && pc % page_size <= page_size - fetched.size()) [[likely]] {
            bytes += pc % page_size;
        } else {
            if (!host.fetch(fetched)) return;
            bytes = fetched.data();
        }
        if (!handlers[*bytes](*this, bytes)) return;
    }
}

void Core::take_interrupt(int number, std::uint16_t target) {
    cycle += 2;
    call(target, pc, number);
    pc = target;
}

}  // namespace boardtwin::mcs51

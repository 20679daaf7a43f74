#include "models/cpu/msp430/core.hpp"

#include <algorithm>
#include <utility>

#include "models/cpu/msp430/alu.hpp"

namespace boardtwin::msp430 {
namespace {

constexpr std::uint16_t bits_of_register(std::size_t number) {
    return number <= reg::sp ? 0xFFFE : number == reg::sr ? 0x1FF : number == reg::cg ? 0 : 0xFFFF;
}

}  // namespace

struct Core::Handlers {
    template <bool byte>
    static bool minds(Core& core, unsigned address, unsigned accesses) {
        if (byte) return core.attention.minds(address, accesses);
        return core.attention.minds(address & ~1U, accesses) || core.attention.minds(address | 1, accesses);
    }

    template <bool byte>
    static bool in_ram(unsigned address) {
        return (address & ~(map::ram.size - (byte ? 1 : 2))) == map::ram.first;
    }

    /// `when` counts cycles from the start of the instruction.
    template <bool byte>
    [[gnu::always_inline]] static unsigned load(Core& core, std::uint16_t address, int when) {
        if (in_ram<byte>(address) || (address >= core.readable_from_ && (byte || address % 2 == 0))) [[likely]] {
            const std::uint8_t* bytes = &core.memory[address];
            return byte ? bytes[0] : bytes[0] | bytes[1] << 8;
        }
        return core.bus_.read(address, byte, core.cycle + when);
    }

    template <bool byte>
    [[gnu::always_inline]] static void store(Core& core, std::uint16_t address, unsigned value, int when) {
        if (!in_ram<byte>(address)) [[unlikely]] {
            return core.bus_.write(address, value, byte, core.cycle + when);
        }
        std::uint8_t* bytes = &core.memory[address];
        bytes[0] = value;
        if (!byte) bytes[1] = value >> 8;
    }

    static std::uint16_t sum(const Core& core, const Operand& operand) { return core.r[operand.base] + operand.offset; }

    template <bool byte, bool from_memory>
    [[gnu::always_inline]] static unsigned take_source(Core& core, const Operand& source, std::uint16_t from) {
        if (!from_memory) return byte ? from & 0xFF : from;
        core.r[source.base] += source.step;
        return load<byte>(core, from, source.mode >= Operand::Mode::indirect ? 1 : 2);
    }

    /// Everything from MOV to SXT. The bits of `form` are the operation, .B, and which operands are in memory.
    template <unsigned form>
    static std::uint32_t compute(Core& core, const Step& step) {
        constexpr auto operation = static_cast<Operation>(form >> 3);
        constexpr bool byte = (form & 4) != 0, from_memory = (form & 2) != 0, to_memory = (form & 1) != 0;
        constexpr bool reads = operation != Operation::mov, writes = keeps_result(operation);
        const std::uint16_t from = sum(core, step.source);
        const std::uint16_t to = to_memory ? sum(core, step.destination) : 0;
        if (from_memory && minds<byte>(core, from, mcu::reads)) return refused;
        if (to_memory && minds<byte>(core, to, (reads ? mcu::reads : 0) | (writes ? mcu::writes : 0))) return refused;

        const unsigned source = take_source<byte, from_memory>(core, step.source, from);
        std::uint16_t& held = core.r[step.destination.base];
        if constexpr (to_memory) {
            if (operation >= Operation::rrc) held += step.destination.step;
            const unsigned old = reads ? load<byte>(core, to, step.cycles - 2) : 0;
            const unsigned result = calculate<operation, byte>(source, old, core.r[reg::sr]);
            if (writes) store<byte>(core, to, result, step.cycles - 1);
        } else {
            const unsigned result = calculate<operation, byte>(source, byte ? held & 0xFF : held, core.r[reg::sr]);
            if (writes) held = result & step.kept_bits;
        }
        return step.next;
    }

    static Handler computation(unsigned form) {
        static constexpr auto table = []<unsigned... forms>(std::integer_sequence<unsigned, forms...>) {
            // What has one operand has no source in memory.
            constexpr unsigned first_single = static_cast<unsigned>(Operation::rrc) << 3;
            return std::array<Handler, sizeof...(forms)>{&compute<(forms < first_single ? forms : forms & ~2U)>...};
        }
        (std::make_integer_sequence<unsigned, static_cast<unsigned>(Operation::push) << 3>());
        return table[form];
    }

    static std::int64_t stack_height(const Core& core) { return -std::int64_t{core.r[reg::sp]}; }

    static std::uint32_t compute_pc(Core& core, const Step& step) {
        const std::int64_t height = stack_height(core);
        core.r[reg::pc] = step.next;
        if (computation(step.form)(core, step) == refused) return refused;
        if (step.returns) core.calls.leave(height);
        return core.r[reg::pc];
    }

    static std::uint32_t compute_sr(Core& core, const Step& step) {
        const unsigned before = core.r[reg::sr];
        const std::uint32_t next = computation(step.form)(core, step);
        if ((~before & core.r[reg::sr] & status::gie) != 0) core.enabled_at_ = core.cycle + step.cycles;
        notice_mode(core, before);
        return next;
    }

    static void notice_mode(Core& core, unsigned before) {
        if (((before ^ core.r[reg::sr]) & (status::gie | status::low_power)) != 0) core.deadline = 0;
    }

    template <bool calls, bool byte, bool from_memory>
    static std::uint32_t push(Core& core, const Step& step) {
        const std::uint16_t from = sum(core, step.source);
        const std::uint16_t to = core.r[reg::sp] + (step.source.base == reg::sp ? step.source.step : 0) - 2;
        if ((from_memory && minds<byte>(core, from, mcu::reads)) || minds<byte>(core, to, mcu::pushes)) return refused;
        const unsigned value = take_source<byte, from_memory>(core, step.source, from);
        core.r[reg::sp] = to;
        store<byte>(core, to, calls ? step.next : value, step.cycles - 1);
        if (!calls) return step.next;
        core.calls.enter({core.cycle, core.pc, value & ~1U, stack_height(core)});
        return value & ~1U;
    }

    static std::uint32_t reti(Core& core, const Step& /*step*/) {
        const std::uint16_t frame = core.r[reg::sp], return_address = frame + 2;
        if (minds<false>(core, frame, mcu::reads) || minds<false>(core, return_address, mcu::reads)) return refused;
        const unsigned before = core.r[reg::sr];
        core.calls.leave(-std::int64_t{return_address});
        core.set_register(reg::sr, load<false>(core, frame, 1));
        core.r[reg::sp] += 4;
        notice_mode(core, before);
        return load<false>(core, return_address, 3) & ~1U;
    }

    template <Condition condition>
    static std::uint32_t jump(Core& core, const Step& step) {
        if (holds(condition, core.r[reg::sr])) [[likely]] {
            return step.source.offset;
        }
        return step.next;
    }

    /// Leaves the last round that ends before the deadline.
    static void skip_rounds(Core& core, std::int64_t cycles) {
        if (!core.may_skip_rounds() || core.deadline == mcu::no_cycle) return;
        core.cycle += std::max<std::int64_t>((core.deadline - core.cycle) / cycles - 1, 0) * cycles;
    }

    /// A jump to itself.
    static std::uint32_t spin(Core& core, const Step& /*step*/) {
        skip_rounds(core, 2);
        return core.pc;
    }

    /// A test of a fixed address, with a jump back to it.
    static std::uint32_t poll(Core& core, const Step& step) {
        const std::int64_t deadline = core.deadline;
        const std::uint16_t address = step.destination.offset;
        const std::uint32_t next = computation(step.form)(core, step);
        if (next != refused && core.deadline == deadline && holds(step.repeats_if, core.r[reg::sr]) &&
            !core.attention.wants(next) && core.bus_.is_steady(address)) {
            skip_rounds(core, step.cycles + 2);
        }
        return next;
    }

    static bool is_poll(const Core& core, const Decoded& in, Step& step) {
        if (keeps_result(in.operation) || in.source.in_memory() || in.source.is(reg::sr) ||
            in.destination.mode != Operand::Mode::absolute || !map::is_flash(step.next)) {
            return false;
        }
        const Decoded next = decode(step.next, core.words_at(step.next));
        step.repeats_if = next.condition;
        return next.operation == Operation::jump && next.source.offset == core.pc;
    }

    static std::uint32_t fail(Core& core, const Step& step) {
        core.bus_.cannot_execute();
        return step.next;
    }

    static Handler choose(const Decoded& in, const Step& step, std::uint32_t address) {
        using enum Condition;
        static constexpr std::array<Handler, 8> jumps{jump<ne>, jump<eq>, jump<nc>, jump<c>,
                                                      jump<n>,  jump<ge>, jump<l>,  jump<always>};
        static constexpr std::array<Handler, 4> pushes{push<false, false, false>, push<false, false, true>,
                                                       push<false, true, false>, push<false, true, true>};
        switch (in.operation) {
            case Operation::undefined: return fail;
            case Operation::reti: return reti;
            case Operation::push: return pushes[step.form >> 1 & 3];
            case Operation::call: return in.source.in_memory() ? push<true, false, true> : push<true, false, false>;
            case Operation::jump:
                if (in.condition == always && in.source.offset == address) return spin;
                return jumps[static_cast<std::size_t>(in.condition)];
            default: break;
        }
        if (in.destination.is(reg::pc)) return compute_pc;
        return in.destination.is(reg::sr) ? compute_sr : computation(step.form);
    }

    /// Code in RAM is decoded each time that it runs, so that writes to RAM need not look for it.
    static std::uint32_t prepare(Core& core, const Step& /*step*/) {
        const std::uint32_t address = core.pc;
        const Decoded in = map::is_memory(address) ? decode(address, core.words_at(address)) : Decoded{.size = 0};
        Step& step = core.steps_[address / 2];
        step.source = in.source;
        step.destination = in.destination;
        if (in.source.is(reg::pc)) step.source = {in.source.mode, reg::cg, 0, static_cast<std::uint16_t>(address + 2)};
        if (in.destination.base == in.source.base) step.destination.offset += in.source.step;
        step.next = address + in.size;
        step.kept_bits = bits_of_register(in.destination.base);
        step.cycles = in.cycles;
        step.form = static_cast<unsigned>(in.operation) << 3 | (in.byte ? 4 : 0) | (in.source.in_memory() ? 2 : 0) |
                    (in.destination.in_memory() ? 1 : 0);
        step.returns = in.is_pop();
        const Handler handler = is_poll(core, in, step) ? poll : choose(in, step, address);
        if (map::is_flash(address)) step.run = handler;
        return handler(core, step);
    }
};

Core::Core(Bus& bus) : bus_(bus), steps_(memory.size() / 2, {Handlers::prepare}) {}

void Core::run() {
    const Step* const steps = steps_.data();
    for (std::uint32_t at = pc; cycle < deadline && !attention.wants(at);) {
        const Step& step = steps[at / 2];
        const std::uint32_t next = step.run(*this, step);
        if (next == refused) return;
        cycle += step.cycles;
        previous = at;
        pc = at = next;
    }
}

void Core::boot() {
    const std::uint16_t entry = word_at(vector::address(vector::reset));
    // A blank chip goes to sleep at once (data sheet, "Interrupt Vector Addresses").
    r[reg::sr] = entry == 0xFFFF ? status::low_power : 0;
    set_register(reg::pc, entry);
    cycle += 4;
}

void Core::take_interrupt(int number) {
    const std::uint32_t handler = word_at(vector::address(number)) & ~1U;
    r[reg::sp] -= 2;
    Handlers::store<false>(*this, r[reg::sp], pc, 1);
    calls.enter({cycle, pc, handler, Handlers::stack_height(*this), number});
    r[reg::sp] -= 2;
    Handlers::store<false>(*this, r[reg::sp], std::exchange(r[reg::sr], 0), 3);
    previous = std::exchange(pc, handler);
    cycle += 6;
}

void Core::forget_code(Range range) {
    // A poll may start three words earlier.
    for (std::uint32_t word = std::max(range.first / 2, 3U) - 3; word <= range.last() / 2; ++word) {
        steps_[word].run = Handlers::prepare;
    }
}

void Core::set_register(std::size_t number, unsigned value) {
    r[number] = value & bits_of_register(number);
    if (number == reg::pc) pc = r[number];
}

}  // namespace boardtwin::msp430

#include "models/cpu/m68000/part/effects.hpp"

#include <algorithm>
#include <bit>

#include "models/cpu/m68000/exceptions.hpp"
#include "models/cpu/m68000/part/operands.hpp"
#include "models/cpu/m68000/part/pinout.hpp"

namespace boardtwin::m68000 {
namespace {

using Op = Operation;
using Spread = Flow::Spread;
using Purpose = Use::Purpose;
using Found = Operands::Found;

const Place flags_place = Place::in_register(place::flags, 1);
const Place mode_place = Place::in_register(place::mode, 1);
const Place mask_place = Place::in_register(place::mask, 1);

Place bytes_at(std::uint32_t address, unsigned size) { return Place::in_memory(address & address_mask, size); }

/// Made in place: a copy would have to wait for each of its small stores.
Flow& add_flow(Effect& effect, Place to, Place a = {}, Place b = {}, Spread spread = Spread::same_bit) {
    Flow& made = effect.flows.emplace_back();
    made.to = to;
    made.from = {a, b};
    made.spread = spread;
    return made;
}

/// The flags that each pair of conditions looks at.
std::uint32_t flags_tested(unsigned opcode) {
    using namespace flag;
    constexpr std::array<std::uint32_t, 8> tested{
        0, carry | zero, carry, zero, overflow, negative, negative | overflow, negative | overflow | zero};
    return tested[opcode >> 9 & 7];
}

bool is_privileged(const Instruction& instruction) {
    const Op op = instruction.operation;
    return instruction.destination == Operand::sr || op == Op::move_usp || op == Op::rte || op == Op::reset ||
           op == Op::stop;
}

class Describer {
public:
    Describer(const Registers& r, const Peek& peek, Effect& effect)
        : r_(r), peek_(peek), effect_(effect), in_(decode(peek(r.start, 2))), operands_(r, peek, in_, effect) {}

    void describe() {
        find_operands();
        effect_.length = operands_.end() - r_.start;
        if (is_privileged(in_) && !r_.supervisor) {
            effect_.flows.clear();
            effect_.uses = {{mode_place, Purpose::check}};
        } else if (op_ <= Op::shift) {
            calculate();
        } else if (op_ <= Op::swap) {
            transfer();
        } else {
            control();
        }
    }

private:
    void find_operands() {
        const bool on_bits = op_ >= Op::btst && op_ <= Op::bset;
        if (on_bits && in_.mode == Mode::data_register) size_ = 4;
        // The list comes first, whichever way the registers go.
        if (in_.destination == Operand::register_list) to_ = operands_.find(in_.destination, size_);
        from_ = operands_.find(in_.source, on_bits || op_ == Op::shift ? 1 : size_);
        if (in_.destination != Operand::register_list) to_ = operands_.find(in_.destination, size_);
        if (op_ == Op::lea || op_ == Op::pea) return;
        operands_.use(from_, op_ == Op::jmp || op_ == Op::jsr ? Purpose::target : Purpose::address);
        operands_.use(to_, Purpose::address);
    }

    Flow& flow(Place to, Place a = {}, Place b = {}, Spread spread = Spread::same_bit) {
        return add_flow(effect_, to, a, b, spread);
    }
    /// The usual case: the destination takes the result, and the flags follow it.
    Flow& result(Place a, Place b, Spread spread) {
        Flow& made = flow(to_.place, a, b, spread);
        made.sets_flags = true;
        made.pushes = to_.pushed;
        return made;
    }
    Flow& test(Place a, Place b, Spread spread) {
        Flow& made = result(a, b, spread);
        made.to = {Place::Kind::none, to_.place.is_register() || to_.place.is_memory() ? to_.place.size : a.size};
        made.pushes = false;
        return made;
    }
    Flow& push(Place a = {}, Place b = {}) {
        const Found slot = operands_.in_mode(Mode::predecrement, 7, 4);
        operands_.use(slot, Purpose::address);
        Flow& made = flow(slot.place, a, b);
        made.pushes = true;
        return made;
    }
    Place pop(unsigned size) {
        const Found slot = operands_.in_mode(Mode::postincrement, 7, size);
        operands_.use(slot, Purpose::address);
        return slot.place;
    }
    static Place whole(const Found& found) { return Place::in_register(found.place.at, 4); }
    void go_to(std::uint32_t target) {
        effect_.kind = Effect::Kind::jump;
        effect_.target = target & address_mask;
    }
    void decide() {
        if (const std::uint32_t tested = flags_tested(in_.opcode)) {
            effect_.uses.push_back({flags_place, Purpose::decision, tested});
        }
    }

    void calculate() {
        const Place a = to_.place;
        const Place b = from_.place;
        const bool cancels = (op_ == Op::sub || op_ == Op::suba || op_ == Op::eor || op_ == Op::subx) &&
                             a.is_register() && a.overlaps(b);
        // ADDQ and SUBQ treat an address register as ADDA and SUBA do.
        if (op_ == Op::adda || op_ == Op::suba || (op_ <= Op::sub && a.is_register() && a.at >= 8)) {
            const bool moves_stack = a.at >= place::ssp && !b.is_register() && !b.is_memory();
            if (!moves_stack) flow(whole(to_), cancels ? Place{} : whole(to_), cancels ? Place{} : b, Spread::upward);
            return;
        }
        if (cancels || op_ == Op::clr) {
            result({}, {}, Spread::same_bit);
            return;
        }
        switch (op_) {
            case Op::cmp:
            case Op::cmpm: test(a, b, Spread::compare); break;
            case Op::cmpa: test(whole(to_), b, Spread::compare); break;
            case Op::tst: test(a, {}, Spread::same_bit); break;
            case Op::bit_and:
                result(a, b, Spread::same_bit).matters = {operands_.value_of(from_), operands_.value_of(to_)};
                break;
            case Op::bit_or:
                result(a, b, Spread::same_bit).matters = {~operands_.value_of(from_), ~operands_.value_of(to_)};
                break;
            case Op::eor:
            case Op::bit_not: result(a, b, Spread::same_bit); break;
            case Op::mulu:
            case Op::muls: result(a, b, Spread::upward).to = whole(to_); break;
            case Op::divu:
            case Op::divs:
                effect_.uses.push_back({b, Purpose::check});
                result(whole(to_), b, Spread::everywhere).to = whole(to_);
                break;
            case Op::chk: effect_.uses = {{a, Purpose::check}, {b, Purpose::check}}; break;
            case Op::btst:
            case Op::bchg:
            case Op::bclr:
            case Op::bset: change_bit(); break;
            case Op::scc:
                flow(a, flags_place, {}, Spread::everywhere).matters[0] = flags_tested(in_.opcode);
                effect_.flows.back().pushes = to_.pushed;
                break;
            case Op::tas:
                test(a, {}, Spread::same_bit);
                flow(a, a).matters[0] = 0x7F;
                break;
            case Op::shift: shift(); break;
            default: result(a, b, Spread::upward);
        }
    }

    void change_bit() {
        const std::uint32_t bit = 1U << (operands_.value_of(from_) & (8 * size_ - 1));
        test(to_.place, from_.place, Spread::everywhere).matters = {bit, 8 * size_ - 1};
        if (op_ != Op::btst) flow(to_.place, to_.place).matters[0] = op_ == Op::bchg ? ~0U : ~bit;
    }

    void shift() {
        const unsigned width = 8 * size_;
        const unsigned count = in_.source == Operand::none ? 1 : operands_.value_of(from_) & 63;
        const Shift kind = shift_of(in_);
        const bool left = (static_cast<unsigned>(kind) & 1) != 0;
        const bool rotates = kind == Shift::rol || kind == Shift::ror;
        const unsigned moved = rotates ? count % width : std::min(count, width);
        Flow& made = result(to_.place, from_.place, rotates ? Spread::rotate : Spread::shift);
        made.matters[1] = 63;
        made.distance = static_cast<std::int8_t>(left ? moved : rotates ? (width - moved) % width : -moved);
        if (moved > 0) made.carry_from = 1U << (left ? width - moved : moved - 1);
    }

    void transfer() {
        const Place sp = operands_.any_register(15, 4);
        switch (op_) {
            case Op::move:
            case Op::moveq: result(from_.place, {}, Spread::same_bit); break;
            case Op::movea: flow(whole(to_), from_.place, {}, size_ == 2 ? Spread::extend : Spread::same_bit); break;
            case Op::movem: move_multiple(); break;
            case Op::movep: move_peripheral(); break;
            case Op::lea:
                if (to_.place.at < place::ssp || !from_.made_of[0].overlaps(sp)) {
                    flow(to_.place, from_.made_of[0], from_.made_of[1], Spread::upward);
                }
                break;
            case Op::pea: push(from_.made_of[0], from_.made_of[1]).spread = Spread::upward; break;
            case Op::link:
                push(whole(from_)).preserves = true;
                flow(whole(from_), sp);
                break;
            case Op::unlk: {
                const Found saved = operands_.in_mode(Mode::indirect, field_y(in_.opcode), 4);
                operands_.use(saved, Purpose::address);
                flow(sp, from_.place);
                flow(from_.place, saved.place).preserves = true;
                break;
            }
            case Op::exg:
                flow(to_.place, from_.place);
                flow(from_.place, to_.place);
                break;
            case Op::ext: result(Place::in_register(to_.place.at, size_ / 2), {}, Spread::extend); break;
            default: result(to_.place, {}, Spread::rotate).distance = 16;
        }
    }

    void move_multiple() {
        const bool loads = in_.destination == Operand::register_list;
        const Found& memory = loads ? from_ : to_;
        const bool downwards = in_.mode == Mode::predecrement;
        std::uint32_t address = memory.number;
        for (unsigned list = (loads ? to_ : from_).number; list != 0; list &= list - 1) {
            const unsigned number = downwards ? 15 - std::countr_zero(list) : std::countr_zero(list);
            Flow& made = loads ? flow(operands_.any_register(number, 4), bytes_at(address, size_), {}, Spread::extend)
                               : flow(bytes_at(address, size_), operands_.any_register(number, size_));
            made.preserves = true;
            made.pushes = memory.pushed;
            address += downwards ? -size_ : size_;
        }
    }

    /// A flow cannot pick one byte out of a register, so a load counts as a constant.
    void move_peripheral() {
        if (to_.place.is_register()) {
            flow(to_.place);
            return;
        }
        for (unsigned i = 0; i < size_; ++i) {
            flow(bytes_at(to_.number + 2 * i, 1), from_.place, {}, Spread::shift).distance =
                static_cast<std::int8_t>(-8 * (size_ - 1 - i));
        }
    }

    void return_to(Place slot) {
        effect_.uses.push_back({slot, Purpose::target, address_mask});
        go_to(peek_(slot.at, 4));
    }

    /// `source` is a word. Only the fields with a bit in `changed` are written.
    void set_status(Place source, std::uint32_t changed, bool preserves = false) {
        const auto field = [&](Place to, std::uint32_t bits) {
            if ((changed & bits) == 0) return;
            Flow& made = flow(to, source);
            made.matters[0] = bits;
            made.preserves = preserves;
        };
        field(flags_place, flag::all);
        if (in_.destination == Operand::ccr || op_ == Op::rtr) return;
        field(mode_place, 0x2000);
        field(mask_place, 0x0700);
    }

    void control() {
        switch (op_) {
            case Op::bcc: decide(); return go_to(from_.number);
            case Op::dbcc:
                decide();
                effect_.uses.push_back({from_.place, Purpose::decision});
                flow(from_.place, from_.place, {}, Spread::upward);
                return go_to(to_.number);
            case Op::bsr:
            case Op::jsr: push(); [[fallthrough]];
            case Op::jmp: return go_to(from_.number);
            case Op::rts: return return_to(pop(4));
            case Op::rtr:
            case Op::rte:
                set_status(pop(2), ~0U, true);
                return_to(pop(4));
                if (op_ == Op::rte) effect_.kind = Effect::Kind::resume;
                effect_.frame = r_.a[7];
                effect_.task_stack = r_.usp();
                return;
            case Op::move_from_sr: flow(to_.place).pushes = to_.pushed; return;
            case Op::stop:
            case Op::move_to_status: return set_status(from_.place, ~0U);
            case Op::and_to_status: return set_status({}, ~from_.number);
            case Op::or_to_status:
            case Op::eor_to_status: return set_status({}, from_.number);
            case Op::move_usp: flow(to_.place, from_.place); return;
            case Op::trapv: effect_.uses.push_back({flags_place, Purpose::check, flag::overflow}); return;
            default: return;
        }
    }

    const Registers& r_;
    const Peek& peek_;
    Effect& effect_;
    const Instruction in_;
    Operands operands_;
    const Op op_ = in_.operation;
    unsigned size_ = 1U << static_cast<unsigned>(in_.size);
    Found from_;
    Found to_;
};

}  // namespace

void describe_instruction(const Registers& r, const Peek& peek, Effect& effect) {
    Describer(r, peek, effect).describe();
}

void describe_exception(const Registers& r, const Peek& peek, Effect& effect) {
    if (effect.halts) return;
    const bool reset = effect.kind == Effect::Kind::reset;
    const Place ssp = Place::in_register(place::ssp, 4);
    effect.table_entry = reset ? bytes_at(0, 8) : bytes_at(4 * effect.vector, 4);
    const Place handler = reset ? bytes_at(4, 4) : effect.table_entry;
    effect.target = peek(handler.at, 4) & address_mask;
    effect.uses.push_back({handler, Purpose::target, address_mask});
    add_flow(effect, mode_place);
    if (reset || effect.kind == Effect::Kind::interrupt) add_flow(effect, mask_place);
    if (reset) return effect.flows.push_back({ssp, {bytes_at(0, 4)}});

    const auto stack = [&](std::uint32_t below, unsigned size, Place a = {}, Place b = {}) {
        Flow& made = add_flow(effect, bytes_at(r.ssp() - below, size), a, b);
        made.pushes = made.preserves = true;
    };
    stack(4, 4);
    effect.uses.push_back({ssp, Purpose::address, address_mask, bytes_at(r.ssp() - 4, 4)});
    stack(5, 1, flags_place);
    stack(6, 1, mode_place, mask_place);
    if (effect.vector == vectors::bus_error || effect.vector == vectors::address_error) {
        stack(10, 4);
        stack(14, 4);
    }
    effect.frame = r.ssp() - 6;
    effect.task_stack = r.usp();
}

}  // namespace boardtwin::m68000

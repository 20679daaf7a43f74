#include "models/cpu/m68000/part/probe.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "models/cpu/m68000/encoding.hpp"
#include "models/cpu/m68000/exceptions.hpp"

namespace boardtwin::m68000 {
namespace {

static_assert(Watch::read == quiet::read && Watch::write == quiet::write && Watch::push == quiet::push);

/// A data register has three lanes, since programs leave its upper parts alone for ever. The stack pointers, the mode
/// and the mask share one.
inline Watch::Lanes lanes_of(std::uint32_t index, std::uint32_t bits) {
    if (bits == 0) return 0;
    if (index < 8) {
        const Watch::Lanes parts =
            ((bits & 0xFF) != 0 ? 1 : 0) | ((bits & 0xFF00) != 0 ? 2 : 0) | (bits > 0xFFFF ? 4 : 0);
        return parts << (32 + 3 * index);
    }
    if (index < place::ssp) return Watch::Lanes{1} << (48 + index);
    return index == place::flags ? Watch::Lanes{1} << 63 : 1;
}

Watch::Lanes lanes_of(const Place& place) { return place.is_register() ? lanes_of(place.at, place.all_bits()) : 0; }

}  // namespace

std::string name_of_exception(int vector) {
    static constexpr std::array names{
        "reset", "reset", "bus error",           "address error", "illegal instruction", "division by zero",
        "CHK",   "TRAPV", "privilege violation", "trace",         "line A instruction",  "line F instruction"};
    if (vector < std::ssize(names)) return names[vector];
    if (vector == vectors::spurious_interrupt) return "spurious interrupt";
    if (vector / 8 == vectors::spurious_interrupt / 8) return fmt::format("level {} interrupt", vector % 8);
    if (vector / 16 == vectors::first_trap / 16) return fmt::format("TRAP #{}", vector % 16);
    return "vectored interrupt";
}

Probe::Probe(const Part& cpu, Core& core, const Pinout& pins, Pacer& pacer, Router& router, WaitingLoop& waiting)
    : cpu_(cpu),
      core_(core),
      pins_(pins),
      pacer_(pacer),
      router_(router),
      waiting_(waiting),
      peek_([this](std::uint32_t address, unsigned size) { return peek(address, size); }) {}

const std::vector<ProgramProbe::Register>& Probe::register_set() const {
    static const std::vector<Register> all = [] {
        using enum Register::Role;
        std::vector<Register> made;
        for (std::uint32_t i = 0; i < place::ssp; ++i) made.push_back({fmt::format("{}{}", i < 8 ? 'D' : 'A', i % 8)});
        made.insert(made.end(), {{"SSP", stack_pointer},
                                 {"USP", stack_pointer},
                                 {"CCR", flags, 1},
                                 {"the supervisor bit", mode, 1},
                                 {"the interrupt mask", interrupt_mask, 1}});
        return made;
    }();
    return all;
}

void Probe::read_registers(RegisterWords& values) const {
    const Registers& r = telling_ ? before_ : core_.registers();
    std::copy(r.d.begin(), r.d.end(), values.begin());
    std::copy(r.a.begin(), r.a.end(), values.begin() + 8);
    values[place::ssp] = r.ssp();
    values[place::usp] = r.usp();
    values[place::flags] = r.flags.ccr();
    values[place::mode] = r.supervisor ? 1 : 0;
    values[place::mask] = r.mask;
}

ProgramProbe::Selection Probe::locate(std::uint32_t address, bool write) {
    const std::optional<Cell> cell = router_.locate(address, write);
    if (!cell) return {};
    const BusPort* port = cpu_.circuit().ports[cell->port];
    if (!port->is_memory()) return {&port->part(), &port->spec(), cell->address};
    const std::uint32_t offset = cell->address % port->spec().storage.size();
    return {&port->part(), &port->spec(), offset,
            cell->port < loaded_.size() && !loaded_[cell->port].empty() && loaded_[cell->port][offset]};
}

std::uint32_t Probe::peek(std::uint32_t address, unsigned size) {
    std::uint32_t value = 0;
    for (std::uint32_t at = address; at != address + size; ++at) {
        if (const std::uint8_t* byte = core_.direct_byte(at)) {
            value = value << 8 | *byte;
        } else {
            const std::optional<Cell> cell = router_.locate(at, false);
            const BusPort* port = cell ? cpu_.circuit().ports[cell->port] : nullptr;
            const bool readable = port != nullptr && (port->is_memory() || port->spec().peek);
            value = value << 8 | (readable ? port->peek(cell->address) : 0xFF);
        }
    }
    return value;
}

ProgramProbe::CallStack Probe::call_stack() const {
    CallStack stack;
    const Registers& r = telling_ ? before_ : core_.registers();
    for (const bool supervisor : {true, false}) {
        if (supervisor && !r.supervisor) continue;
        const auto& kept = core_.calls[supervisor ? 1 : 0];
        stack.depth += kept.dropped();
        for (auto call = kept.calls().rbegin(); call != kept.calls().rend(); ++call) {
            if (call->sp < (supervisor ? r.ssp() : r.usp())) continue;
            stack.frames.push_back({pacer_.has_clock() ? pacer_.time_of(2 * call->clock) : cpu_.now(),
                                    call->pc & address_mask, call->target & address_mask,
                                    call->vector != 0 ? std::optional(call->vector) : std::nullopt});
        }
    }
    stack.depth += stack.frames.size();
    return stack;
}

std::string Probe::exception_name(int vector) const { return name_of_exception(vector); }

std::optional<ProgramProbe::Obstacle> Probe::obstacle() const {
    using Kind = Obstacle::Kind;
    if (!cpu_.powered() || (core_.state() == Core::State::halted && pins_.halt.driven() == Level::low)) return {};
    if (!pacer_.has_clock()) return Obstacle{Kind::no_clock, {&pins_.clk}};
    if (!pins_.reset.high() && (!pins_.halt.high() || pins_.reset.driven() != Level::low))
        return Obstacle{Kind::reset, {&pins_.reset}};
    if (stalled_) return Obstacle{Kind::no_reply, {pins_.replies.begin(), pins_.replies.end()}};
    for (const Pin* pin : {&pins_.halt, &pins_.br, &pins_.bgack}) {
        if (!pin->high()) return Obstacle{Kind::held, {pin}};
    }
    return {};
}

std::vector<const Pin*> Probe::requesting_pins() const {
    std::vector<const Pin*> low;
    std::copy_if(pins_.interrupt.begin(), pins_.interrupt.end(), std::back_inserter(low),
                 [](const Pin* pin) { return !pin->high(); });
    return low;
}

bool Probe::take_masked_request() {
    note_request(static_cast<int>(~pins_.interrupt.read() & 7));
    return std::exchange(masked_request_, false);
}

void Probe::start() {
    started_ = true;
    core_.watch.start();
}

void Probe::pass_instruction() {
    Watch::Lanes touched = 0;
    // Only writes count for the shared lane, or every call would.
    constexpr Watch::Lanes own = ~Watch::Lanes{1};
    for (const Flow& flow : effect_.flows) {
        touched |= lanes_of(flow.to) | ((lanes_of(flow.from[0]) | lanes_of(flow.from[1])) & own);
        if (flow.sets_flags) touched |= lanes_of(place::flags, flag::all);
    }
    for (const Use& use : effect_.uses) touched |= lanes_of(use.place) & own;
    core_.watch.pass(before_.start, touched);
}

void Probe::recall_instruction(std::uint32_t address) {
    constexpr std::uint32_t longest = 10;
    for (std::uint32_t back = 0; back < longest; back += 2) core_.watch.recall((address & ~1U) - back);
}

void Probe::set_quiet(std::uint32_t address, unsigned accesses) {
    for (const Place& held : held_bytes_) {
        if (address - held.at < held.size) accesses &= quiet::read;
    }
    core_.watch.set_quiet(address, accesses);
}

void Probe::watch_registers(const RegisterWords& bits) {
    watched_ = 0;
#pragma GCC unroll 18
    for (std::uint32_t index = 0; index <= place::flags; ++index) watched_ |= lanes_of(index, bits[index]);
    core_.watch.watch(watched_ | held_lanes_);
}

void Probe::watch_writes(const Place& place) {
    held_lanes_ |= lanes_of(place);
    core_.watch.watch(watched_ | held_lanes_);
    if (!place.is_memory()) return;
    held_bytes_.push_back(place);
    for (unsigned i = 0; i < place.size; ++i) set_quiet(place.at + i, 0);
}

Subscription Probe::describe_all() {
    Subscription held = describing_all_.lock();
    if (!held) describing_all_ = held = std::make_shared<int>();
    core_.watch_everything(true);
    return held;
}

void Probe::afterwards(std::function<void()> action) {
    telling_ && !told_at_start_ ? deferred_.push_back(std::move(action)) : action();
}

void Probe::note_boundary() {
    for (const auto& action : deferred_) action();
    deferred_.clear();
}

void Probe::note_rewiring() {
    if (!started_) return;
    core_.watch.clear();
    remapped();
}

/// Program space also serves the operands that are addressed from the PC.
bool Probe::fetches(Space space) const {
    if (space != Space::user_program && space != Space::supervisor_program) return false;
    const Instruction in = decode(core_.registers().ird);
    return !addresses_from_pc(in) || always_jumps(in);
}

void Probe::note_stall(const BusCycle& cycle) {
    note_boundary();
    stalled_ = true;
    if (fetches(cycle.space)) fetch_stalled(cycle.address);
}

void Probe::begin(Effect::Kind kind, std::uint32_t pc, std::uint32_t previous) {
    pacer_.reach(2 * core_.clock);
    // The two lists keep their memory.
    Effect fresh{kind, cpu_.now(), pc & address_mask, previous & address_mask};
    fresh.flows.swap(effect_.flows);
    fresh.uses.swap(effect_.uses);
    effect_ = std::move(fresh);
    effect_.flows.clear();
    effect_.uses.clear();
    before_ = core_.registers();
    told_at_start_ = true;
}

void Probe::tell() {
    telling_ = true;
    if (tell_news(effect_) || held_lanes_ != 0 || !held_bytes_.empty()) waiting_.spoil();
    telling_ = false;
    if (effect_.kind == Effect::Kind::resume) waiting_.look_again();
    if (!describes_all()) core_.watch_everything(false);
}

void Probe::tell_reset() {
    stalled_ = false;
    if (!started_) return;
    begin(Effect::Kind::reset, core_.instruction_address(), core_.instruction_address());
    describe_exception(before_, peek_, effect_);
    tell();
}

void Probe::tell_instruction(std::uint32_t previous) {
    begin(Effect::Kind::plain, core_.instruction_address(), previous);
    for (std::size_t i = 0; i < before_.a.size(); ++i) before_.a[i] -= core_.a_moved[i];
    core_.watch.watch(watched_);
    told_at_start_ = !core_.watch.passes(before_.start + 2);
    core_.watch.watch(watched_ | held_lanes_);
    describe_instruction(before_, peek_, effect_);
    tell();
}

void Probe::tell_exception(const ExceptionEvent& event, bool interrupt) {
    if (!started_) return;
    const bool asked_for = event.vector >= vectors::first_trap || event.vector == vectors::trace;
    begin(interrupt   ? Effect::Kind::interrupt
          : asked_for ? Effect::Kind::trap
                      : Effect::Kind::fault,
          event.pc, core_.instruction_address());
    if (interrupt) before_.set_sr(event.sr);
    effect_.vector = event.vector;
    effect_.halts = core_.state() == Core::State::halted;
    if (!interrupt && event.vector <= vectors::address_error) {
        effect_.refused = Place::in_memory(event.address & address_mask, 1);
        effect_.refused_fetch = fetches(event.space);
    }
    describe_exception(before_, peek_, effect_);
    tell();
}

}  // namespace boardtwin::m68000

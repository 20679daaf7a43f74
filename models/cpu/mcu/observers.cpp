// What monitors, debuggers and scenarios hear of the program.
#include <algorithm>
#include <utility>

#include "models/cpu/mcu/microcontroller.hpp"

namespace boardtwin::mcu {
namespace {

static_assert(reads == quiet::read && writes == quiet::write && pushes == quiet::push);
constexpr unsigned all_accesses = reads | writes | pushes;

std::uint32_t lane_of(const Place& place) { return place.is_register() ? Attention::register_lane(place.at) : 0; }

}  // namespace

std::optional<std::size_t> Microcontroller::code_slot(std::uint32_t address) const {
    return address < core_.attention.code().size() ? std::optional<std::size_t>(address) : std::nullopt;
}

std::optional<std::size_t> Microcontroller::data_slot(std::uint32_t address) const {
    const std::size_t slot = Attention::slot_of(address);
    return (address & 0xFF0000) == 0 && slot < core_.attention.data().size() ? std::optional(slot) : std::nullopt;
}

Subscription Microcontroller::watch_instructions(std::optional<std::uint32_t> address,
                                                 std::function<void(std::uint32_t)> observer) {
    note_new_observer();
    if (!address) return every_instruction_.subscribe(std::move(observer));
    if (const auto slot = code_slot(*address)) core_.attention.code()[*slot] |= Attention::breakpoint;
    return breakpoints_.subscribe([at = *address, observer = std::move(observer)](std::uint32_t pc) {
        if (pc == at) observer(pc);
    });
}

Subscription Microcontroller::watch_accesses(bool writes_only, std::function<void(const Processor::Access&)> observer) {
    note_new_observer();
    return std::make_shared<std::pair<Subscription, Subscription>>(writes_.subscribe(observer),
                                                                   writes_only ? nullptr : reads_.subscribe(observer));
}

Subscription Microcontroller::describe_all() {
    note_new_observer();
    Subscription held = describing_all_.lock();
    if (!held) describing_all_ = held = std::make_shared<int>();
    return held;
}

void Microcontroller::note_new_observer() {
    observed_ = true;
    turns_to_review_ = 0;
    core_.deadline = 0;
}

void Microcontroller::choose_reasons() {
    const bool every = observed_ && every_instruction_.observed();
    const bool some = observed_ && breakpoints_.observed();
    const bool written = observed_ && writes_.observed();
    const bool read = written && reads_.observed();
    describes_all_ = !describing_all_.expired();
    const bool all = read || describes_all_;
    observed_ = every || some || written || all;
    turns_to_review_ = read ? 1 : 64;
    reasons_to_describe_ = (monitored_ ? Attention::unseen : 0) | watched_lanes_ | held_lanes_ |
                           (written ? Attention::unseen | Attention::writes_memory : 0) | (all ? Attention::always : 0);
    reasons_ = reasons_to_describe_ | (every ? Attention::always : 0) | (some ? Attention::breakpoint : 0);
    core_.attention.look_for(reasons_);
}

void Microcontroller::start() {
    monitored_ = true;
    std::fill(core_.attention.data().begin(), core_.attention.data().end(), all_accesses);
    choose_reasons();
}

void Microcontroller::forget_addresses() {
    for (std::uint32_t& entry : core_.attention.code()) entry |= Attention::unseen;
    if (!monitored_) return;
    start();
    remapped();
}

void Microcontroller::pass_instruction() {
    const auto slot = code_slot(told_.pc);
    if (!slot) return;
    std::uint32_t touched = 0;
    bool sets_flags = false;
    for (const Flow& flow : told_.flows) {
        touched |= lane_of(flow.to) | lane_of(flow.from[0]) | lane_of(flow.from[1]);
        if (flow.to.is_memory()) touched |= Attention::writes_memory;
        sets_flags = sets_flags || flow.sets_flags;
    }
    for (const Use& use : told_.uses) touched |= lane_of(use.place);
    const auto& all = register_set();
    for (std::uint32_t index = 0; sets_flags && index < all.size(); ++index) {
        if (all[index].role == ProgramProbe::Register::Role::flags) touched |= Attention::register_lane(index);
    }
    std::uint32_t& entry = core_.attention.code()[*slot];
    entry = (entry & ~Attention::unseen) | touched;
}

void Microcontroller::recall_instruction(std::uint32_t address) {
    constexpr std::uint32_t longest = 6;
    for (std::uint32_t back = 0; back < longest; ++back) {
        if (const auto slot = code_slot(address - back)) core_.attention.code()[*slot] |= Attention::unseen;
    }
}

void Microcontroller::set_quiet(std::uint32_t address, unsigned accesses) {
    for (const Place& held : held_bytes_) {
        if (address - held.at < held.size) accesses &= quiet::read;
    }
    if (const auto slot = data_slot(address)) core_.attention.data()[*slot] = all_accesses & ~accesses;
}

void Microcontroller::watch_registers(const RegisterWords& bits) {
    watched_lanes_ = 0;
    for (std::uint32_t index = 0; index < bits.size(); ++index) {
        if (bits[index] != 0) watched_lanes_ |= Attention::register_lane(index);
    }
    choose_reasons();
}

void Microcontroller::watch_writes(const Place& place) {
    held_lanes_ |= lane_of(place);
    choose_reasons();
    if (!place.is_memory()) return;
    held_bytes_.push_back(place);
    for (unsigned i = 0; i < place.size; ++i) set_quiet(place.at + i, 0);
}

void Microcontroller::announce(Effect::Kind kind, int vector, int level, std::uint32_t target) {
    tell(kind, vector, target);
    exception_taken({vector, level, core_.pc});
}

void Microcontroller::tell(Effect::Kind kind, int vector, std::uint32_t target) {
    // The two lists keep their memory.
    Effect fresh{kind, now(), core_.pc, core_.previous, 0, target};
    fresh.vector = vector;
    fresh.flows.swap(told_.flows);
    fresh.uses.swap(told_.uses);
    told_ = std::move(fresh);
    told_.flows.clear();
    told_.uses.clear();
    describe(told_);
    if (tell_news(told_) || observed_ || held_lanes_ != 0 || !held_bytes_.empty()) core_.waiting.spoil();
    if (told_.kind == Effect::Kind::resume) core_.waiting.look_again();
    if (!observed_ || !writes_.observed()) return;
    for (const Flow& flow : told_.flows) {
        for (const Place& source : flow.from) tell_access(source, false);
        if (flow.to.is_memory()) unreported_writes_.push_back(flow.to);
    }
    for (const Use& use : told_.uses) tell_access(use.place, false);
}

void Microcontroller::tell_access(const Place& place, bool write) {
    auto& observers = write ? writes_ : reads_;
    if (!place.is_memory() || !observers.observed()) return;
    std::uint32_t value = 0;
    for (unsigned i = 0; i < place.size; ++i) {
        value = value << 8 | peek(place.at + (big_endian() ? i : place.size - 1 - i)).value_or(0xFF);
    }
    observers({place.at, place.size, value, write});
}

/// The observers see the PC of the instruction that wrote.
void Microcontroller::tell_writes() {
    const std::uint32_t next = std::exchange(core_.pc, told_.pc);
    for (const Place& place : unreported_writes_) tell_access(place, true);
    unreported_writes_.clear();
    core_.pc = next;
}

ProgramProbe::CallStack Microcontroller::call_stack() const {
    CallStack stack{{}, core_.calls.depth()};
    for (std::size_t i = 0; i < core_.calls.kept(); ++i) {
        const CallTrail::Call& call = core_.calls[i];
        stack.frames.push_back({call.time != Time::never() ? call.time : std::min(now(), timebase_.time_of(call.cycle)),
                                call.pc, call.target,
                                call.vector != CallTrail::no_vector ? std::optional(call.vector) : std::nullopt});
    }
    return stack;
}

std::optional<ProgramProbe::Obstacle> Microcontroller::obstacle() const {
    if (!powered()) return std::nullopt;
    if (clock_missing_on_ != nullptr) return Obstacle{Obstacle::Kind::no_clock, {clock_missing_on_}};
    if (held_ && reset_by_ != nullptr) return Obstacle{Obstacle::Kind::reset, {reset_by_}};
    return std::nullopt;
}

}  // namespace boardtwin::mcu

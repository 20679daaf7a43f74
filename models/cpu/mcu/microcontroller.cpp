// The thread: power, reset, and keeping the core in step with simulated time.
#include "models/cpu/mcu/microcontroller.hpp"

#include <algorithm>
#include <utility>

namespace boardtwin::mcu {

Microcontroller::Microcontroller(const PartContext& context, CoreState& core)
    : Part(context), core_(core), thread_(kernel(), [this] { live(); }) {}

void Microcontroller::power_on() {
    apply_power();
    enter_reset();
    // What was quiet in RAM is noise again.
    forget_addresses();
    powered_up();
}

void Microcontroller::power_off() { enter_reset(); }

void Microcontroller::enter_reset() {
    in_program_ = false;
    abandoned_ = true;
    core_.deadline = 0;
    core_.calls.clear();
    reset();
    thread_.wake();
}

void Microcontroller::hold_in_reset(bool held, const Pin* by) {
    reset_by_ = by;
    if (std::exchange(held_, held) == held) return;
    if (held && in_program_) {
        reset_begins();
        enter_reset();
    }
    thread_.wake();
}

void Microcontroller::reset_itself(const std::string& reason) {
    if (!in_program_) return;
    resets_itself(reason);
    enter_reset();
}

void Microcontroller::follow_clock(const Clock* clock, std::int64_t divisor, const Pin* missing_on) {
    clock_missing_on_ = clock == nullptr ? missing_on : nullptr;
    if (timebase_.follows(clock, divisor)) return;
    for (std::size_t i = 0; i < core_.calls.kept() && core_.calls[i].time == Time::never(); ++i) {
        core_.calls[i].time = std::min(now(), timebase_.time_of(core_.calls[i].cycle));
    }
    timebase_.follow(clock, divisor, now());
    known_horizon_ = Time::never();
    horizon_cycle_ = no_cycle;
    core_.deadline = 0;
    thread_.wake();
}

void Microcontroller::disturb() {
    core_.deadline = 0;
    if (sleeping_) thread_.wake();
}

void Microcontroller::warn(FindingKind kind, const std::string& topic, const std::string& message) const {
    findings().report({kind, Severity::warning, name() + ": " + topic, message});
}

void Microcontroller::report_not_modelled(const std::string& what) const {
    warn(FindingKind::not_modelled, what,
         "the program uses " + what + ", which this model of the " + type().name + " does not cover");
}

void Microcontroller::live() {
    core_.waiting.set_up(parameters(), waiting_costs(), [this](WaitingLoop::State& state) { save_state(state); });
    for (;;) {
        try {
            start_program();
            for (;;) {
                next_turn();
                execute();
            }
        } catch (const Abandoned&) {
            // Nothing may wait in here: the C++ runtime does not know that SystemC threads share one host thread.
        }
        sleeping_ = false;
        unreported_writes_.clear();
        circuit().settle();
    }
}

void Microcontroller::start_program() {
    while (held_ || !powered() || !timebase_.runs()) thread_.advance(Time::never());
    abandoned_ = false;
    core_.cycle = std::max(core_.cycle, timebase_.cycle_from(now()));
    boot();
    core_.previous = core_.pc;
    started();
    tell(Effect::Kind::reset, 0, core_.pc);
    in_program_ = true;
    choose_reasons();
}

void Microcontroller::next_turn() {
    core_.attention.look_for(reasons_);
    while (!begin_turn()) {
    }
}

/// True if the core is now to run.
bool Microcontroller::begin_turn() {
    const bool minded = core_.attention.take_raised();
    if (core_.deadline == 0) core_.waiting.spoil();
    settle();
    // A caller that pauses at this very instant acts first, as it would if an observer stopped the core here.
    wait_for(core_.cycle, 0, Phase::pause);
    if (!unreported_writes_.empty()) tell_writes();
    const Next next = service();
    settle();
    if (next == Next::sleep) sleep();
    if (next != Next::run) return false;

    if (observed_ && (--turns_to_review_ <= 0 || (describes_all_ && describing_all_.expired()))) choose_reasons();
    if (core_.cycle >= core_.waiting.next_look()) look_for_waiting();
    const std::optional<std::size_t> slot = code_slot(core_.pc);
    if (minded || !slot || core_.attention.wants(*slot)) return step_with_observers(minded || !slot, slot.value_or(0));
    core_.deadline = core_.waiting.next_look();
    set_deadline();
    core_.deadline = std::max(core_.deadline, core_.cycle + 1);
    return true;
}

void Microcontroller::look_for_waiting() {
    // The poll monitor's sample is short, and would only be counted against the loop.
    if (core_.attention.wants_all()) return core_.waiting.spoil();
    core_.deadline = no_cycle;
    set_deadline();
    if (!core_.waiting.follows()) retired_before_round_ = core_.retired;
    if (!core_.waiting.look(core_.cycle, core_.deadline, core_.pc)) return;
    const std::int64_t rounds = core_.waiting.skip(core_.deadline);
    core_.cycle += rounds * core_.waiting.period();
    core_.retired += rounds * (core_.retired - retired_before_round_);
    reach(core_.cycle);
}

bool Microcontroller::step_with_observers(bool minded, std::size_t slot) {
    const std::uint32_t at = core_.pc;
    // An instruction that observers have heard of comes here again if it then meets a byte that is not quiet.
    if (observed_ && !(minded && last_observed_ == std::pair(core_.cycle, at))) {
        last_observed_ = {core_.cycle, at};
        core_.waiting.spoil();
        every_instruction_(at);
        breakpoints_(at);
        // If an observer has stopped the run, it stops here, before the instruction.
        if (abandoned_ || kernel().horizon() <= now()) wait_for(core_.cycle, 0, Phase::pause);
        if (core_.pc != at) return false;
        if (turns_to_review_ <= 0) choose_reasons();
    }
    const bool told = minded || (core_.attention.code()[slot] & reasons_to_describe_) != 0;
    if (told) tell(Effect::Kind::plain);
    core_.attention.step(told);
    core_.deadline = core_.cycle + 1;
    return true;
}

void Microcontroller::sleep() {
    falls_asleep();
    sleeping_ = true;
    thread_.advance(timebase_.time_of(next_event()));
    sleeping_ = false;
    if (abandoned_) throw Abandoned{};
    core_.cycle = std::max(core_.cycle, timebase_.runs() ? timebase_.cycle_from(now()) : timebase_.cycle_at(now()));
}

void Microcontroller::wait_for(std::int64_t cycle, std::int64_t half_periods, Phase phase) {
    while (!abandoned_ && !thread_.advance(timebase_.time_of(cycle, half_periods), phase)) {
    }
    if (abandoned_) throw Abandoned{};
}

void Microcontroller::reach(std::int64_t cycle, std::int64_t half_periods) {
    wait_for(cycle, half_periods, Phase::thread);
}

void Microcontroller::settle() {
    circuit().settle();
    if (abandoned_) throw Abandoned{};
    if (core_.deadline > core_.cycle) set_deadline();
}

/// Only ever brings it forward, so that a disturbance is not forgotten.
void Microcontroller::set_deadline() {
    if (const Time horizon = kernel().horizon(); horizon != known_horizon_) {
        known_horizon_ = horizon;
        horizon_cycle_ = timebase_.cycle_from(horizon);
    }
    core_.deadline = std::min({core_.deadline, horizon_cycle_, next_event()});
}

}  // namespace boardtwin::mcu

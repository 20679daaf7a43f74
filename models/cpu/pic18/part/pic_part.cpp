// Resets, the clock, sleep and interrupts.
#include "models/cpu/pic18/part/pic_part.hpp"

#include "formats/address_space.hpp"

namespace boardtwin::pic18 {

PicPart::PicPart(const PartContext& context) : Microcontroller(context, core_) {
    sfrs_.peek = [this](std::uint32_t address) { return peek(space::data + address).value_or(0); };
    sfrs_.frozen = [this](std::uint32_t address, int bit) { return frozen({address, static_cast<unsigned>(bit)}); };
    for (const auto& [input, edge] :
         {std::pair{RA4, Edge::rising}, {RA4, Edge::falling}, {RC0, Edge::rising}, {RC1, Edge::rising}}) {
        counters_.emplace_back(ports_.logic_input(input), edge, [this] { run_timers(); });
    }
    scheduled_.fill(mcu::no_cycle);
    noise_.discard(ram_size);
    mclr_listener_.watch(mclr_.net());
    clock_listener_.watch(pin("OSC1").net());
}

void PicPart::apply_power() {
    ram_.power_on();
    const auto noise = [&] { return conditions().fill.value_or(noise_()); };
    for (const Sfr& sfr : all_sfrs()) file_[sfr.address] = noise();
    for (std::uint8_t& shadow : core_.shadows) shadow = noise();
    core_.shadows[1] &= sfr_at(STATUS).writable;
    core_.shadows[2] &= sfr_at(BSR).writable;
    core_.stack = {};
    core_.known_bits = {};
    forget_addresses();
    start_up();
}

/// The power-up timer, and then the oscillator's own (section 4.5).
void PicPart::start_up() {
    constexpr Time power_up_delay = microseconds(65'536);
    core_.reset(true);
    oscillator_started_ = false;
    start_up_.after(core_.configuration.power_up_timer() ? power_up_delay : Time{});
    follow_mclr();
}

void PicPart::continue_start_up() {
    if (std::exchange(oscillator_started_, true)) return follow_mclr();
    oscillator_.check();
    start_up_.after(oscillator_.start_up_time());
}

void PicPart::follow_mclr() {
    const bool low = core_.configuration.mclre() && !mclr_.high();
    if (low && power_ != Power::run) TO.set(file_);
    hold_in_reset(low || start_up_.pending(), low ? &mclr_ : nullptr);
}

void PicPart::reset() {
    advance_timers(timebase().cycle_at(now()));
    core_.reset(false);
    power_ = Power::run;
    reset_reason_.clear();
    wake_.cancel();
    watchdog_.stop();
    timers_.reset();
    converter_.abort();
    nonvolatile_.reset();
    serial_.reset();
    mssp_.reset();
    for (const Bit which : {RB3, RC1}) ports_.assign(which, std::nullopt);
    ports_.configure();
    for (const unsigned address : {LATA, TRISA}) file_[address] &= ports_.present_on_port_a();
    inputs_.restart();
    choose_clock();
    if (!powered()) start_up_.cancel();
}

void PicPart::boot() {
    core_.pc = 0;
    watchdog_.restart();
    inputs_.restart();
    interrupts_.restart(core_.cycle);
    if (core_.configuration.xinst()) report_not_modelled("the extended instruction set (XINST in CONFIG4L)");
}

void PicPart::choose_clock() {
    advance_timers(timebase().cycle_at(now()));
    watchdog_.catch_up();
    const Oscillator::Choice choice = power_ != Power::sleep && powered() ? oscillator_.choose() : Oscillator::Choice{};
    follow_clock(choice.clock ? &*choice.clock : nullptr, 4, choice.missing_on);

    std::optional<IoPorts::Function> clock_out;
    if (oscillator_.has_clock_out()) {
        clock_out = {IoPorts::Function::Direction::out};
        if (choice.clock) clock_out->clock = choice.clock->divided(timebase().edge_of(0, 4), 8, 4);
    }
    ports_.assign(RA6, clock_out);
    assign_ccp_pins();
    scheduled_[instruction_clock] = -1;
    schedule_timers();
    serial_.schedule();
    mssp_.schedule();
    flags_changed_now();
}

std::int64_t PicPart::next_event() const {
    return power_ == Power::run && !nonvolatile_.stalls() ? interrupts_.due() : mcu::no_cycle;
}

mcu::Next PicPart::service() {
    const Core::Request request = std::exchange(core_.request, Core::Request::none);
    if (request == Core::Request::reset) {
        RI.clear(file_);
        reset_reason_ = "the program runs a RESET instruction";
    }
    if (!reset_reason_.empty()) {
        core_.pc = core_.previous;
        reset_itself(std::string(reset_reason_));
        return Next::again;
    }
    if (request == Core::Request::sleep) go_to_sleep();
    if (power_ != Power::run || nonvolatile_.stalls()) return Next::sleep;
    if (core_.cycle < interrupts_.due()) return Next::run;
    take_interrupt();
    return Next::again;
}

void PicPart::take_interrupt() {
    const bool high = interrupts_.is_high();
    const std::uint32_t handler = high ? Core::high_vector : Core::low_vector;
    const int source = interrupts_.source();
    const std::int64_t starts = interrupts_.handler_starts(core_.cycle);
    announce(Effect::Kind::interrupt, source, high ? 2 : 1, handler);
    core_.enter_interrupt(handler, source);
    core_.cycle = starts;
    (high ? GIEH : GIEL).clear(file_);
    interrupts_.restart(starts);
}

/// With a request already standing, SLEEP is a NOP.
void PicPart::go_to_sleep() {
    if (interrupts_.wakes()) return;
    TO.set(file_);
    PD.clear(file_);
    watchdog_.restart();
    advance_timers(core_.cycle);
    power_ = IDLEN(file_) ? Power::idle : Power::sleep;
    if (power_ == Power::idle) return;
    check_sleep();
    converter_.lose_clock();
    choose_clock();
}

void PicPart::begin_to_wake() {
    constexpr Time cpu_start_up = microseconds(10);  // TCSD, parameter 38.
    if (wake_.pending()) return;
    wake_.after(power_ == Power::sleep ? std::max(cpu_start_up, oscillator_.start_up_time()) : cpu_start_up);
}

void PicPart::wake() {
    const bool had_clock = power_ == Power::idle;
    if (!had_clock) advance_timers(core_.cycle);
    power_ = Power::run;
    if (!had_clock) choose_clock();
    interrupts_.restart(timebase().cycle_from(now()));
    disturb();
}

void PicPart::time_out() {
    TO.clear(file_);
    if (power_ != Power::run) return begin_to_wake();
    reset_itself(why_timed_out());
}

}  // namespace boardtwin::pic18

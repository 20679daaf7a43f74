// Time, reset and interrupts.
#include "models/cpu/msp430/peripherals/peripherals.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "models/cpu/msp430/encoding.hpp"

namespace boardtwin::msp430 {

std::string vector_name(int number) {
    switch (number) {
        case vector::port1: return "port 1 interrupt";
        case vector::port2: return "port 2 interrupt";
        case vector::adc10: return "ADC10 interrupt";
        case vector::transmit: return "USCI transmit interrupt";
        case vector::receive: return "USCI receive interrupt";
        case vector::timer0_others: return "TIMER0_A1 interrupt";
        case vector::timer0_ccr0: return "TIMER0_A0 interrupt";
        case vector::watchdog: return "watchdog interval interrupt";
        case vector::timer1_others: return "TIMER1_A1 interrupt";
        case vector::timer1_ccr0: return "TIMER1_A0 interrupt";
        case vector::nmi: return "non-maskable interrupt";
        default: return "reset";
    }
}

Peripherals::Peripherals(Surroundings& surroundings, AddressSpaceBytes& memory)
    : surroundings_(surroundings),
      memory_(memory),
      uart_(surroundings),
      adc_(surroundings),
      flash_(surroundings, memory) {}

/// A PUC leaves the timers, the ADC10 and the flags that tell why it came.
void Peripherals::reset(Reset kind, Time now) {
    constexpr std::uint16_t ucb0ctl0 = 0x68, ucb0ctl1 = 0x69, ucb0_tx = 8;
    catch_up(now);
    const bool por = kind != Reset::puc;
    flags_ = ofifg | (kind == Reset::power ? porifg
                      : por                ? (flags_ & porifg) | rstifg
                                           : flags_ & (wdtifg | porifg | rstifg));
    enables_ = low_power_bits_ = served_ = 0;
    started_ = false;
    reset_reason_.clear();
    idle_ = {};
    idle_[ucb0ctl0] = idle_[ucb0ctl1] = 1;
    idle_[ifg2] = ucb0_tx;
    clocks_.reset(por);
    ports_.reset();
    watchdog_.reset();
    uart_.reset();
    flash_.reset(por);
    if (por) {
        for (TimerA& timer : timers_) timer.reset();
        adc_.reset();
    }
    update(now);
}

void Peripherals::start(Time now) {
    catch_up(now);
    started_ = true;
    ports_.reset();
    update(now);
}

void Peripherals::advance(Time now) {
    catch_up(now);
    update(now);
}

void Peripherals::catch_up(Time now) {
    if (watchdog_.catch_up(now)) end_interval();
    for (std::size_t unit = 0; unit < timers_.size(); ++unit) {
        timers_[unit].catch_up(now);
        if (timers_[unit].take_missed()) report_missed(unit == 0 ? vector::timer0_ccr0 : vector::timer1_ccr0);
    }
    uart_.catch_up(now);
    flash_.catch_up(now);
    while (const auto transfer = adc_.catch_up(now)) deliver(*transfer);
}

void Peripherals::end_interval() {
    if (watchdog_.guards()) {
        reset_reason_ = fmt::format("the watchdog is neither stopped nor cleared within {} periods of {}",
                                    watchdog_.interval(), watchdog_.is(Watchdog::ssel) ? "ACLK" : "SMCLK");
    } else if (has(flags_ & enables_, wdtifg)) {
        report_missed(vector::watchdog);
    }
    flags_ |= wdtifg;
}

/// Not before the first has been served, since programs start their timers before they set GIE; nor while programming
/// the flash holds the CPU.
void Peripherals::report_missed(int number) const {
    if (!has(served_ >> number, 1) || flash_.busy()) return;
    surroundings_.warn(
        FindingKind::lost_interrupt, vector_name(number),
        fmt::format("the {} comes again before the last was served, so one is lost", vector_name(number)));
}

void Peripherals::update(Time now) {
    route_clocks(now);
    route_inputs(now);
    route_outputs();
    gather_requests();
    schedule(now);
}

void Peripherals::gather_requests() {
    const auto bit = [](int number, bool requested) { return requested ? 1U << number : 0; };
    const unsigned special = flags_ & enables_, serial = uart_.flags() & uart_.enables();
    requests_ = bit(vector::nmi, has(special, ofifg | nmiifg) || (has(enables_, accvie) && flash_.violated())) |
                bit(vector::timer1_ccr0, timers_[1].requests_ccr0()) |
                bit(vector::timer1_others, timers_[1].interrupt_vector() != 0) |
                bit(vector::watchdog, has(special, wdtifg) && watchdog_.is(Watchdog::tmsel)) |
                bit(vector::timer0_ccr0, timers_[0].requests_ccr0()) |
                bit(vector::timer0_others, timers_[0].interrupt_vector() != 0) |
                bit(vector::receive, has(serial, Uart::rx)) | bit(vector::transmit, has(serial, Uart::tx)) |
                bit(vector::adc10, adc_.requests()) | bit(vector::port2, has(requesting_pins(), 0xFF00)) |
                bit(vector::port1, has(requesting_pins(), 0xFF));
}

/// Only a vector with one source clears its flag.
void Peripherals::acknowledge(int number, Time now) {
    catch_up(now);
    served_ |= 1U << number;
    if (number == vector::nmi) enables_ &= wdtifg;
    if (number == vector::watchdog) flags_ &= ~wdtifg;
    if (number == vector::timer0_ccr0) timers_[0].acknowledge_ccr0();
    if (number == vector::timer1_ccr0) timers_[1].acknowledge_ccr0();
    if (number == vector::adc10) adc_.acknowledge();
    low_power_bits_ = 0;
    update(now);
}

void Peripherals::set_low_power_bits(unsigned bits, Time now) {
    catch_up(now);
    low_power_bits_ = bits;
    update(now);
}

std::string Peripherals::why_nothing_wakes() const {
    if (has(interrupt_pins(), 0xFFFF) || uart_.enables() != 0 || has(enables_, ~wdtifg) || watchdog_.guards())
        return "";
    if (adc_.will_request() && !adc_.lacks_clock()) return "";
    // Not running_, since the USCI keeps SMCLK on until its last character is out.
    const Clocks clocks = clocks_.running(low_power_bits_);
    const char* stalled = nullptr;
    bool on_aclk = false;
    const auto stalls = [&](const char* module, bool uses_aclk) {
        stalled = module;
        on_aclk = uses_aclk;
        return (uses_aclk ? clocks.aclk : clocks.smclk) == nullptr;
    };
    const bool ticks = has(enables_, wdtifg) && !watchdog_.is(Watchdog::hold);
    if (ticks && !stalls("the watchdog's interval timer", watchdog_.is(Watchdog::ssel))) return "";
    for (const TimerA& timer : timers_) {
        if (!timer.has_interrupt_enabled()) continue;
        if (timer.source() == TimerA::Source::taclk || timer.captures(0) || timer.captures(1) || timer.captures(2)) {
            return "";
        }
        if (!timer.started() || timer.source() == TimerA::Source::inclk) continue;
        if (!stalls(&timer == timers_.data() ? "Timer0_A" : "Timer1_A", timer.source() == TimerA::Source::aclk))
            return "";
    }
    if (stalled == nullptr)
        return adc_.will_request() ? "the ADC10's conversion has lost the clock that ADC10SSEL selects" : "";
    const bool by_mode = has(low_power_bits_, on_aclk ? status::oscoff : status::scg1);
    return fmt::format("{} counts {}, which {}", stalled, on_aclk ? "ACLK" : "SMCLK",
                       !by_mode  ? "has no oscillator"
                       : on_aclk ? "LPM4 stops"
                                 : "LPM2 to LPM4 stop");
}

void Peripherals::schedule(Time now) {
    const unsigned outputs = ports_.primary() & ports_[Ports::dir];
    next_event_ = std::min({watchdog_.next_event(), timers_[0].next_event(has(outputs, 0x40FF) || adc_.trigger()),
                            timers_[1].next_event(has(outputs, 0x3F00)), uart_.next_event(), adc_.next_event(),
                            flash_.next_event()});
    if (captures_aclk() && running_.aclk != nullptr) {
        next_event_ = std::min(next_event_, running_.aclk->next_edge_after(now));
    }
}

}  // namespace boardtwin::msp430

// Clock, reset, power modes and interrupts, and the peripherals' pins.
#include "models/cpu/mcs51/part/cpu_part.hpp"

#include <algorithm>

namespace boardtwin::mcs51 {
namespace {

constexpr int periods_per_cycle = 12, edges_per_state = 4;

}  // namespace

CpuPart::CpuPart(const PartContext& context, Variant variant)
    : Microcontroller(context, core_),
      variant_(variant),
      core_(*this, variant.ram_size),
      flash_bytes_(variant.flash_size),
      flash_(*this, flash_bytes_, Retention::read_only),
      ram_(*this, std::span(core_.ram).first(variant.ram_size), Retention::while_powered),
      sfr_port_{.peek = [this](std::uint32_t address) { return sfr_value(address, 0xFF, present()); },
                .frozen = [this](std::uint32_t address, int bit) { return frozen(address, bit); }},
      peripherals_(variant.has_timer2, 0, true),
      ports_(*this, core_),
      xtal1_(pin("XTAL1")),
      rst_(pin("RST")),
      clock_input_(circuit(), [this] { look_at_clock(); }),
      reset_input_(circuit(), [this] { look_at_reset(); }),
      line_inputs_(circuit(), [this] { look_at_lines(); }),
      line_sample_(kernel(), [this] { look_at_lines(); }),
      output_(kernel(), [this] { follow_peripherals(); }),
      reset_pulse_(kernel(), [this] { reset_input_.trigger(); }) {
    for (const SfrSpec& spec : all_sfrs()) has_sfr_[spec.address] = variant.has_sfr(spec.address);
    clock_input_.watch(xtal1_.net());
    reset_input_.watch(rst_.net());
}

void CpuPart::connect() {
    bus_ = std::make_unique<ExternalBus>(*this, core_, ports_, flash_bytes_);
    loaded_.resize(circuit().ports.size());
    drafted_ = findings().drafted.subscribe([this](Finding& finding) { add_causes(finding); });
    rewired_ = circuit().rewired.subscribe([this] {
        if (!bus_->router().forget()) return;
        bus_->withdraw();
        forget_addresses();
    });
}

State CpuPart::present() const {
    if (!timebase().runs()) return timebase().cycle_at(now()) * states_per_cycle;
    return (timebase().clock()->edge_at(now()) - timebase().edge_of(0)) / edges_per_state;
}

Time CpuPart::time_of(State state) const {
    if (state == never || !timebase().runs()) return Time::never();
    return timebase().time_of(0, state * edges_per_state);
}

void CpuPart::apply_power() {
    ram_.power_on();
    core_.quiet_bits = {};
    peripherals_ = {variant_.has_timer2, 0, true};
    reset_pulse_.cancel();
    rst_.pull(false);
    reset_input_.trigger();
}

void CpuPart::reset() {
    core_.reset();
    peripherals_ = {variant_.has_timer2, 0, (peripherals_.power_control() & pcon::pof) != 0};
    output_.cancel();
    line_sample_.cancel();
    waking_.reset();
    oscillator_stopped_ = false;
    clock_input_.trigger();
    ports_.set_outputs(line::all);
    bus_->set_rest(ExternalBus::Ale::pulled_up);
}

void CpuPart::boot() {
    const bool was_external = bus_->is_external(0);
    bus_->choose_code(pin("EA").high());
    if (was_external != bus_->is_external(0)) forget_addresses();
    core_.pc = 0;
    peripherals_ = {variant_.has_timer2, instruction_end(), (peripherals_.power_control() & pcon::pof) != 0};
    peripherals_.uart().on_loss = [this](const Uart::Loss& loss) { report_loss(loss); };
    look_at_lines(line::all);
    choose_bus_rest();
}

void CpuPart::look_at_clock() {
    const Clock* clock = xtal1_.net().clock();
    follow_clock(oscillator_stopped_ ? nullptr : clock, periods_per_cycle, clock == nullptr ? &xtal1_ : nullptr);
    if (in_reset()) return;
    choose_bus_rest();
    follow_peripherals();
}

/// The chip's own pull-down is weaker than any resistor outside.
void CpuPart::look_at_reset() {
    if (!reset_pulse_.pending()) {
        const std::vector<Pin*>& all = rst_.net().pins();
        const bool pulled = std::any_of(all.begin(), all.end(), [&](const Pin* other) {
            return other != &rst_ && other->driven() != Level::floating && other->strength() == Strength::pull;
        });
        const Level before = rst_.driven();
        pulled ? rst_.release() : rst_.pull(false);
        if (rst_.driven() != before) return reset_input_.trigger();
    }
    hold_in_reset(rst_.high() || reset_pulse_.pending(), &rst_);
}

void CpuPart::choose_bus_rest() {
    using enum ExternalBus::Ale;
    const bool idle = (peripherals_.power_control() & pcon::idl) != 0;
    const bool disabled = (peripherals_.auxiliary() & auxr::disale) != 0 && !bus_->is_external(0);
    bus_->set_rest(oscillator_stopped_ ? low : idle || disabled ? pulled_up : pulsing);
}

/// A pin is watched only from when a peripheral first uses it, so that plain port pins cost nothing.
void CpuPart::look_at_lines(unsigned adopted) {
    if (in_reset() && adopted == 0) return;
    for (unsigned fresh = peripherals_.lines_in_use() & ~watched_lines_; fresh != 0; fresh &= fresh - 1) {
        line_inputs_.watch(ports_.pin_of(fresh).net());
        adopted |= fresh & -fresh;
    }
    watched_lines_ |= peripherals_.lines_in_use();
    unsigned levels = line::all;
    Time next_edge = Time::never();
    for (unsigned rest = watched_lines_; rest != 0; rest &= rest - 1) {
        const Net& net = ports_.pin_of(rest).net();
        if (!net.high()) levels &= ~(rest & -rest);
        if (net.clock() != nullptr && (rest & -rest & peripherals_.lines_in_use()) != 0) {
            next_edge = std::min(next_edge, net.clock()->next_edge_after(now()));
        }
    }
    peripherals_.set_lines(levels, present(), adopted);
    // Only the level just before a sample counts, so a fast clock needs no more than one look a cycle.
    if (next_edge != Time::never() && timebase().runs()) {
        const State sample = sample_after(present());
        const State next = time_of(sample) > now() + Time{1} ? sample : sample + states_per_cycle;
        next_edge = std::max(next_edge, time_of(next) - Time{1});
    }
    line_sample_.at(next_edge);

    if (oscillator_stopped_) {
        // A low on INT0 or INT1 starts the oscillator, and the handler is entered when the pin goes high again.
        const unsigned low = peripherals_.level_lines() & ~levels;
        if (low != 0 && !waking_) waking_ = (low & line::int0) != 0 ? source::int0 : source::int1;
        if (low == 0 && waking_) {
            peripherals_.end_power_down();
            oscillator_stopped_ = false;
            clock_input_.trigger();
        }
    }
    if (!in_reset()) follow_peripherals();
    disturb();
}

void CpuPart::follow_peripherals() {
    const State time = present();
    peripherals_.advance(time);
    if (peripherals_.watchdog().expiry() <= time) return bite();
    ports_.set_outputs(peripherals_.outputs());
    output_.at(time_of(peripherals_.next_output()));
}

void CpuPart::bite() {
    const std::vector<Pin*>& others = rst_.net().pins();
    const bool held_low = std::any_of(others.begin(), others.end(), [](const Pin* other) {
        return other->driven() == Level::low && other->strength() > Strength::pull;
    });
    const bool pulses = (peripherals_.auxiliary() & auxr::disrto) == 0 && !held_low;
    reset_pulse_.at(time_of(present() + Watchdog::pulse_periods / 2));
    reset_itself(why_watchdog_bites());
    hold_in_reset(true, nullptr);
    if (!pulses) return;
    rst_.set_strength(Strength::mos);
    rst_.drive(true);
}

mcu::Next CpuPart::service() {
    if ((peripherals_.power_control() & pcon::pd) != 0) {
        if (!std::exchange(oscillator_stopped_, true)) {
            look_at_clock();
            line_inputs_.trigger();
        }
        return Next::sleep;
    }
    peripherals_.advance(instruction_end());
    if (waking_ && (peripherals_.interrupts().admitted() >> *waking_ & 1) == 0) waking_.reset();
    const std::optional<int> source = waking_ ? waking_ : peripherals_.interrupts().winner(core_.cycle);
    if (!source) return (peripherals_.power_control() & pcon::idl) != 0 ? Next::sleep : Next::run;
    take_interrupt(*source);
    return Next::again;
}

void CpuPart::take_interrupt(int source) {
    const bool was_idle = (peripherals_.power_control() & pcon::idl) != 0;
    waking_.reset();
    announce(Effect::Kind::interrupt, source, 1 + peripherals_.interrupts().priority(source), vector_of(source));
    peripherals_.acknowledge(source, instruction_end());
    if (was_idle) {
        choose_bus_rest();
        follow_peripherals();
    }
    core_.take_interrupt(source, vector_of(source));
    bus_->finish();
}

void CpuPart::end_interrupt() {
    peripherals_.interrupts().leave();
    peripherals_.interrupts().hold_off(core_.cycle);
    core_.deadline = 0;
}

std::int64_t CpuPart::next_event() const {
    // What fell due as the oscillator stopped must wait for it.
    if (oscillator_stopped_) return mcu::no_cycle;
    return std::min(cycle_from(peripherals_.next_event()), peripherals_.interrupts().next_due());
}

void CpuPart::execute() {
    core_.run();
    bus_->finish();
}

}  // namespace boardtwin::mcs51

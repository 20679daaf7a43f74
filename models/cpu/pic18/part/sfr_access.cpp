// The program's accesses to the peripherals' registers, and the timers' own events.
#include "models/cpu/pic18/part/pic_part.hpp"

namespace boardtwin::pic18 {

Host::Reading PicPart::read_sfr(unsigned address) {
    reach(core_.cycle);
    if (address <= PORTE) {
        const Reading reading = ports_.read(address);
        if (address == PORTB) inputs_.latch_port_b(reading.value);
        return reading;
    }
    if (address == SSPBUF) {
        BF.clear(file_);
        return {file_[SSPBUF]};
    }
    if (address == RCREG) {
        const std::uint8_t data = serial_.read_data();
        settle();
        return {data};
    }
    advance_timers(core_.cycle);
    return {timers_.read(address)};
}

void PicPart::write_sfr(unsigned address, std::uint8_t value) {
    if (address <= TRISE) {
        write_port(address, value);
    } else {
        core_.waiting.spoil();
        reach(core_.cycle);
        if (SerialPort::has(address)) {
            serial_.write(address, value);
        } else if (Mssp::has(address)) {
            mssp_.write(address, value, core_.cycle + 1);
        } else if (!write_mask(address, value)) {
            write_control(address, value);
        }
    }
    settle();
}

/// The pins change in the last quarter of the cycle.
void PicPart::write_port(unsigned address, std::uint8_t value) {
    constexpr unsigned stride = LATA - PORTA;
    if (sfr_at(address).name.empty()) return;
    reach(core_.cycle, 6);
    const unsigned port = PORTA + (address - PORTA) % stride;
    if (address == PORTB) {
        core_.waiting.spoil();
        inputs_.latch_port_b(ports_.read(PORTB).value);
    }
    if (address == port) address += stride;
    value = merged(file_, address, value) & (port == PORTA ? ports_.present_on_port_a() : 0xFF);
    if (std::exchange(file_[address], value) != value || address >= TRISA) core_.waiting.spoil();
    ports_.drive(port);
    if (address >= TRISA) check_support(address);
}

/// The short way for a write that only masks or unmasks interrupts, as each critical section and RETFIE does.
bool PicPart::write_mask(unsigned address, std::uint8_t value) {
    constexpr unsigned intcon_flags = 0x07;
    if (address == INTCON ? ((file_[INTCON] ^ value) & intcon_flags) != 0 : address != PIE1) return false;
    file_[address] = value;
    flags_changed(core_.cycle + 1);
    return true;
}

void PicPart::write_control(unsigned address, std::uint8_t value) {
    const std::int64_t next = core_.cycle + 1;
    const bool had_oscillator = T1OSCEN(file_);
    // A flag that a timer sets in the next cycle must outlive this write.
    advance_timers(Timers::has(address) ? next : core_.cycle);
    if (inputs_.has_clock()) inputs_.sample();
    if (Timers::has(address)) {
        timers_.write(address, value);
    } else if (address == ADCON0) {
        converter_.write_control(value);
    } else if (address == EECON1) {
        nonvolatile_.write_control(value);
    } else if (address == EECON2) {
        nonvolatile_.write_key(value);
    } else {
        file_[address] = merged(file_, address, value);
    }

    const bool switches_oscillator = T1OSCEN(file_) != had_oscillator;
    if (address == ADCON1 || address == INTCON2 || switches_oscillator) {
        ports_.configure();
        inputs_.sample();
    }
    if (address == OSCCON || address == OSCTUNE || switches_oscillator) choose_clock();
    if (address == WDTCON) watchdog_.follow_control();
    if (address == RCON && core_.configuration.boren() != 1) SBOREN.clear(file_);
    if (inputs_.has_mismatch()) RBIF.set(file_);
    if (inputs_.has_clock()) inputs_.sample();
    check_support(address);
    schedule_timers();
    flags_changed(next);
}

void PicPart::advance_timers(std::int64_t cycle) {
    Ticks now{cycle};
    for (unsigned source = t0cki_rising; source < sources; ++source) now[source] = counters_[source - 1].count();
    timers_.advance(now, power_ != Power::sleep);
}

void PicPart::schedule_timers() {
    if (timers_.take_output_change()) assign_ccp_pins();
    if (timers_.take_conversion_trigger()) converter_.trigger();
    const Ticks due = timers_.due();
    const Ticks before = std::exchange(scheduled_, due);
    if (due[instruction_clock] != before[instruction_clock]) timers_due_.at(timebase().time_of(due[instruction_clock]));
    for (unsigned source = t0cki_rising; source < sources; ++source) {
        if (due[source] == before[source]) continue;
        due[source] == mcu::no_cycle ? counters_[source - 1].cancel() : counters_[source - 1].alarm_at(due[source]);
    }
}

void PicPart::run_timers() {
    advance_timers(timebase().cycle_at(now()));
    schedule_timers();
    flags_changed_now();
}

void PicPart::sample_inputs() {
    if (in_reset()) return;
    const auto flags = [&] { return std::array{file_[INTCON], file_[INTCON3], file_[PIR1], file_[PIR2]}; };
    const auto before = flags();
    const bool captures = timers_.captures(0) || timers_.captures(1);
    if (captures) advance_timers(timebase().cycle_at(now()));
    inputs_.sample();
    if (flags() != before) flags_changed_now();
}

void PicPart::assign_ccp_pins() {
    for (unsigned unit = 0; unit < 2; ++unit) {
        const CcpOutput output = timers_.output(unit);
        IoPorts::Function function{.level = output.level};
        if (const auto& wave = output.wave; wave && timebase().runs()) {
            const Clock clock =
                timebase().clock()->divided(timebase().edge_of(wave->start), 8 * wave->period, 2 * wave->high_quarters);
            function.clock = wave->inverted ? clock.inverted() : clock;
        }
        ports_.assign(inputs_.ccp_pin(unit), output.drives ? std::optional(function) : std::nullopt);
    }
}

void PicPart::flags_changed(std::int64_t cycle) {
    interrupts_.update(cycle);
    if (power_ != Power::run && interrupts_.wakes()) begin_to_wake();
}

}  // namespace boardtwin::pic18

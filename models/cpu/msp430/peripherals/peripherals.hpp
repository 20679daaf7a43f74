// All the modules of an MSP430G2553, joined to each other and to its pins. It needs no kernel: each call is given the
// time, and the caller comes back by next_event().
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>

#include "models/cpu/msp430/peripherals/adc10.hpp"
#include "models/cpu/msp430/peripherals/clock_system.hpp"
#include "models/cpu/msp430/peripherals/flash_controller.hpp"
#include "models/cpu/msp430/peripherals/ports.hpp"
#include "models/cpu/msp430/peripherals/timer_a.hpp"
#include "models/cpu/msp430/peripherals/uart.hpp"
#include "models/cpu/msp430/peripherals/watchdog.hpp"

namespace boardtwin::msp430 {

/// The bits of P1 and P2 that have a function of their own.
namespace pin_bit {
constexpr unsigned taclk = 0x01, aclk = 0x01, rxd = 0x02, txd = 0x04, adc10clk = 0x08, smclk = 0x10;
constexpr unsigned xin = 0x4000, xout = 0x8000;
}  // namespace pin_bit

struct PinDrive {
    unsigned levels = 0, driven = 0, pulled = 0;
    std::optional<Clock> aclk, smclk;  ///< On P1.0 and P1.4, in place of the above.
};

enum class Reset : std::uint8_t { power, pin, puc };

class Peripherals {
public:
    Peripherals(Surroundings& surroundings, AddressSpaceBytes& memory);

    void power_on(std::uint32_t port_outputs, std::uint32_t port_edges) { ports_.power_on(port_outputs, port_edges); }
    void reset(Reset kind, Time now);
    /// Reset has ended.
    void start(Time now);
    void advance(Time now);
    Time next_event() const { return next_event_; }

    /// A whole register, by its own address.
    unsigned peek(std::uint16_t address, Time now);
    /// True if reading the register has changed what the chip does.
    bool after_read(std::uint16_t address, Time now);
    /// After peek(): until when a timer's control register stays as it is. Empty for any other.
    std::optional<Time> timer_flags_hold_until(std::uint16_t address) const;
    /// Whether the write would change nothing, or only feed the watchdog.
    bool ignores_write(std::uint16_t address, unsigned value) const;
    void write(std::uint16_t address, unsigned value, Time now);
    unsigned read_flash(std::uint16_t address, bool byte, Time now);
    void write_flash(std::uint16_t address, unsigned value, bool byte, Time now);
    bool flash_busy() const { return flash_.busy(); }
    std::optional<StuckBit> stuck(std::uint16_t address, int bit) const;

    /// From the status register.
    void set_low_power_bits(unsigned bits, Time now);
    unsigned low_power_bits() const { return low_power_bits_; }
    /// In a low-power mode, if every interrupt that is enabled waits for a clock that does not run. Else empty.
    std::string why_nothing_wakes() const;
    /// What the CPU counts by, also while it sleeps.
    const Clock* mclk() const { return clocks_.mclk(); }
    /// A bit for each vector.
    std::uint32_t requests() const { return requests_; }
    void acknowledge(int number, Time now);
    /// Why a PUC is due; empty if none is.
    const std::string& reset_reason() const { return reset_reason_; }

    void set_oscillators(const Oscillators& oscillators, Time now);
    /// Null unless P1.0 carries a steady clock.
    void set_taclk(const Clock* clock, Time now);
    void set_inputs(unsigned levels, Time now);
    void set_rst(bool level, Time now);
    bool held_by_rst() const { return !rst_ && !watchdog_.is(Watchdog::nmi); }
    const PinDrive& drive() const { return drive_; }
    /// The pins whose next edge would change more than PxIN.
    unsigned listening_pins() const;
    unsigned interrupt_pins() const { return ports_[Ports::ie] & ~ports_[Ports::sel]; }
    unsigned requesting_pins() const { return ports_[Ports::ifg] & ports_[Ports::ie]; }

private:
    static constexpr std::uint16_t ie1 = 0, ie2 = 1, ifg1 = 2, ifg2 = 3, ta0iv = 0x12E;
    // In IFG1, and those that have one in IE1.
    static constexpr unsigned wdtifg = 1, ofifg = 2, porifg = 4, rstifg = 8, nmiifg = 0x10, accvie = 0x20;

    /// Every change lies between these two.
    void catch_up(Time now);
    void update(Time now);

    void end_interval();
    void report_missed(int number) const;
    void route_clocks(Time now);
    void route_inputs(Time now);
    void route_outputs();
    void gather_requests();
    void schedule(Time now);
    unsigned capture_pin(std::size_t timer, std::size_t channel) const;
    bool captures_aclk() const;
    unsigned oscillator_pins() const;

    static std::size_t timer_at(std::uint16_t address) { return address == ta0iv || address / 0x20 == 0x0B ? 0 : 1; }
    void write_register(std::uint16_t address, unsigned value);
    void deliver(Adc10::Transfer transfer);
    void write_special(std::uint16_t address, unsigned value);
    void write_idle(std::uint16_t address, unsigned value);
    void check_selections() const;

    Surroundings& surroundings_;
    AddressSpaceBytes& memory_;
    ClockSystem clocks_;
    Ports ports_;
    Watchdog watchdog_;
    std::array<TimerA, 2> timers_;
    Uart uart_;
    Adc10 adc_;
    FlashController flash_;
    unsigned enables_ = 0, flags_ = 0;
    std::array<std::uint16_t, map::peripherals.size> idle_{};  // Of the modules that are not modelled.

    Oscillators oscillators_;
    std::optional<Clock> taclk_;
    unsigned levels_ = 0;
    bool rst_ = true;
    unsigned low_power_bits_ = 0;
    bool started_ = false;

    Clocks running_;
    PinDrive drive_;
    std::uint32_t requests_ = 0;
    std::uint32_t served_ = 0;
    std::string reset_reason_;
    Time next_event_ = Time::never();
};

/// "port 1 interrupt"
std::string vector_name(int number);

}  // namespace boardtwin::msp430

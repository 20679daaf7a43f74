// The ADC10 with its data transfer controller (family guide, chapter 22).
//
// Known inaccuracies: the converter and the reference are ideal and need no time to settle, ADC10OSC is 5 MHz, and a
// transfer takes no cycle from the CPU.
#pragma once

#include <cstdint>
#include <optional>

#include "models/cpu/mcu/timebase.hpp"
#include "models/cpu/msp430/peripherals/clock_system.hpp"
#include "models/cpu/msp430/peripherals/surroundings.hpp"

namespace boardtwin::msp430 {

class Adc10 {
public:
    static constexpr std::uint16_t dtc0 = 0x48, dtc1 = 0x49, ae0 = 0x4A;
    static constexpr std::uint16_t ctl0 = 0x1B0, ctl1 = 0x1B2, mem = 0x1B4, sa = 0x1BC;

    struct Transfer {
        std::uint16_t address, value;
    };

    explicit Adc10(Surroundings& surroundings) : surroundings_(surroundings) {}

    static double sensor_volts(double celsius) { return 0.00355 * celsius + 0.986; }
    /// From a fraction of the reference.
    static unsigned quantise(double fraction);

    void reset() { state_ = {}; }
    unsigned peek(std::uint16_t address) const;
    void write(std::uint16_t address, unsigned value);
    /// The pins of port 1 whose digital buffers are off.
    unsigned analog_pins() const { return state_.enabled_pins; }

    void follow(const Clocks& clocks, Time now);
    /// Stops early at each word that the transfer controller has to write.
    std::optional<Transfer> catch_up(Time now);
    bool converting() const { return state_.phase != Phase::idle; }
    Time next_event() const { return ticks_.time_of(state_.due); }
    /// The channel of Timer0_A whose output starts conversions, if one does.
    std::optional<std::size_t> trigger() const;
    void set_trigger(bool level);

    /// Whether a conversion is under way or waits for its trigger, and will end in an interrupt.
    bool will_request() const;
    bool lacks_clock() const { return converting() && !ticks_.runs(); }
    bool requests() const;
    void acknowledge();
    std::optional<StuckBit> stuck(std::uint16_t address, int bit) const;

private:
    enum class Phase : std::uint8_t { idle, sampling, converting };
    struct State {
        std::uint16_t control0 = 0, control1 = 0, result = 0, start_address = 0x200;
        std::uint8_t transfer_control = 0, block_size = 0, enabled_pins = 0;
        Phase phase = Phase::idle;
        std::int64_t due = mcu::no_cycle;
        unsigned channel = 0, code = 0;
        bool armed = false, in_sequence = false, trigger = false;
        std::optional<unsigned> transferred;  // Empty while the transfer controller is idle.
    };

    void write_control0(unsigned value);
    void stop();
    void start(std::int64_t tick);
    void sample();
    void finish();
    Transfer transfer(unsigned index);
    double input_volts() const;

    Surroundings& surroundings_;
    Clock oscillator_{{5e6}, {}};
    mcu::Timebase ticks_;
    std::int64_t seen_ = 0;
    State state_;
};

}  // namespace boardtwin::msp430

// Ports A to E: what the latches, the configuration and the peripherals put on each pin, and what it reads as.
#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "models/cpu/mcu/port.hpp"
#include "models/cpu/pic18/core.hpp"
#include "sim/analog/comparator.hpp"
#include "sim/part.hpp"

namespace boardtwin::pic18 {

/// A pin, as the bit of its PORT register.
// NOLINTBEGIN(readability-identifier-naming)
constexpr Bit RA4{PORTA, 4}, RA6{PORTA, 6}, RA7{PORTA, 7}, RB3{PORTB, 3}, RB5{PORTB, 5}, RE3{PORTE, 3};
constexpr Bit RC0{PORTC, 0}, RC1{PORTC, 1}, RC2{PORTC, 2}, RC6{PORTC, 6}, RC7{PORTC, 7};
// NOLINTEND(readability-identifier-naming)
/// AN0 to AN12.
constexpr std::array<Bit, 13> analog_channels{{{PORTA, 0},
                                               {PORTA, 1},
                                               {PORTA, 2},
                                               {PORTA, 3},
                                               {PORTA, 5},
                                               {PORTE, 0},
                                               {PORTE, 1},
                                               {PORTE, 2},
                                               {PORTB, 2},
                                               RB3,
                                               {PORTB, 1},
                                               {PORTB, 4},
                                               {PORTB, 0}}};

class IoPorts {
public:
    IoPorts(const Part& chip, const Core& core);

    Pin& pin(Bit which) const { return *ports_[which.address - PORTA].pins.pins()[which.number]; }
    /// The pin as logic sees it: on an analog net, a stand-in behind its thresholds. For the pins whose edges matter.
    Pin& logic_input(Bit which) const { return *ports_[which.address - PORTA].inputs[which.number]; }
    Host::Reading read(unsigned port) const;
    Voltage threshold(Bit which) const { return spec_of(pin(which).spec().family).rising_threshold; }
    bool is_input(Bit which) const { return (file_[which.address - PORTA + TRISA] & which.mask()) != 0; }
    bool is_analog(Bit which) const { return (ports_[which.address - PORTA].analog & which.mask()) != 0; }
    /// False if the oscillator, MCLR or the programming logic has the pin.
    bool is_port_pin(Bit which) const { return (ports_[which.address - PORTA].taken & which.mask()) == 0; }
    /// The bits of LATA and TRISA whose pins the oscillator has read as 0.
    unsigned present_on_port_a() const { return ~ports_.front().taken; }

    /// What a peripheral puts on a pin in place of the latch.
    struct Function {
        enum class Direction : std::uint8_t { by_tris, in, out };
        Direction direction = Direction::by_tris;
        bool level = false;
        std::optional<Clock> clock;
    };
    void assign(Bit which, const std::optional<Function>& function);
    /// After a write to the port's LAT or TRIS.
    void drive(unsigned port);
    /// After anything else that bears on the pins.
    void configure();

private:
    struct IoPort {
        mcu::Port pins;
        Pins inputs;
        std::array<const Net*, 8> nets{};  // Of the inputs. Port E has four, and repeats them.
        unsigned analog = 0, taken = 0;
        unsigned assigned = 0, levels = 0, forced_in = 0, forced_out = 0;
        unsigned clocked = 0;
        std::array<Clock, 8> clocks{};
    };

    void add_thresholds(const Part& chip, Bit which);

    const File& file_;
    const Configuration& configuration_;
    const Kernel& kernel_;
    std::vector<IoPort> ports_;
    std::deque<Comparator> comparators_;
};

}  // namespace boardtwin::pic18

// The chip's pins on the board's nets.
#pragma once

#include <functional>
#include <vector>

#include "models/cpu/mcu/port.hpp"
#include "models/cpu/msp430/peripherals/peripherals.hpp"
#include "sim/part.hpp"

namespace boardtwin::msp430 {

class Pinout {
public:
    /// `changed` follows whatever the outside does to the chip.
    Pinout(const Part& part, Peripherals& chip, std::function<void()> changed);

    const Pin& rst() const { return rst_; }
    const Pin& dco() const { return dco_; }
    const Pins& port_pins() const { return port_.pins(); }
    std::vector<const Pin*> pins_of(unsigned bits) const;

    /// Takes in the parameters, and looks at every pin again.
    void configure();
    /// Before an access to a register: a clock or an analog signal moves without telling.
    void sense_moving_pins() {
        if (moving_ != 0) sense_port();
    }
    bool has_moving_pins() const { return moving_ != 0; }
    /// After any change to the chip.
    void drive();

private:
    void sense_all();
    void sense_port();
    Voltage threshold(unsigned pin) const;
    Time next_edge() const;

    const Part& part_;
    Peripherals& chip_;
    std::function<void()> changed_;
    mcu::Port port_;
    Pin& rst_;
    Pin& dco_;
    Listener port_listener_;
    Listener other_listener_;
    Timer edge_timer_;
    Frequency vlo_;
    Voltage supply_;
    unsigned levels_ = 0;
    unsigned moving_ = 0;
};

}  // namespace boardtwin::msp430

#include "models/cpu/msp430/part/pinout.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace boardtwin::msp430 {

Pinout::Pinout(const Part& part, Peripherals& chip, std::function<void()> changed)
    : part_(part),
      chip_(chip),
      changed_(std::move(changed)),
      port_(part.pins("P1.0..P1.7 P2.0..P2.7")),
      rst_(part.pin("RST")),
      dco_(part.pin("DCO")),
      port_listener_(part.circuit(),
                     [this] {
                         sense_port();
                         changed_();
                     }),
      other_listener_(part.circuit(), [this] { sense_all(); }),
      edge_timer_(part.kernel(), [this] { port_listener_.trigger(); }) {
    port_listener_.watch(port_.pins());
    other_listener_.watch(part.pins("RST DCO P2.6"));
}

std::vector<const Pin*> Pinout::pins_of(unsigned bits) const {
    std::vector<const Pin*> pins;
    for (bits &= 0xFFFF; bits != 0; bits &= bits - 1) pins.push_back(port_.pins()[std::countr_zero(bits)]);
    return pins;
}

void Pinout::configure() {
    vlo_ = {part_.parameters().number("vlo")};
    supply_ = {part_.parameters().number("vcc")};
    other_listener_.trigger();
}

void Pinout::sense_all() {
    constexpr double calibrated = 1e6;
    const Clock* reference = dco_.net().clock();
    const double scale = reference != nullptr ? reference->frequency().hertz / calibrated : dco_.connected() ? 0 : 1;
    const Clock* xin = port_.pins()[std::countr_zero(pin_bit::xin)]->net().clock();
    chip_.set_oscillators({scale, vlo_, xin != nullptr ? std::optional(*xin) : std::nullopt}, part_.now());
    chip_.set_rst(rst_.high(), part_.now());
    sense_port();
    changed_();
}

/// Of the Schmitt trigger: the middle of the data sheet's limits.
Voltage Pinout::threshold(unsigned pin) const { return {supply_.volts * (has(levels_, pin) ? 0.4 : 0.6)}; }

void Pinout::sense_port() {
    unsigned levels = 0, pin = 1;
    moving_ = 0;
    for (const Pin* each : port_.pins()) {
        const Net& net = each->net();
        if (net.analog() == nullptr && net.level() != Level::clock) [[likely]] {
            levels |= net.level() != Level::low ? pin : 0;
        } else if (net.analog() != nullptr || pin != pin_bit::xin) {
            // A crystal swings only while the oscillator drives it, so the port never sees it.
            moving_ |= pin;
            levels |= (net.analog() != nullptr ? net.value(part_.now()) >= threshold(pin).volts : net.high()) ? pin : 0;
        }
        pin <<= 1;
    }
    chip_.set_taclk(port_.pins().front()->net().clock(), part_.now());
    chip_.set_inputs(levels_ = levels, part_.now());
}

Time Pinout::next_edge() const {
    Time next = Time::never();
    for (unsigned bits = moving_ & chip_.listening_pins(); bits != 0; bits &= bits - 1) {
        const Net& net = port_.pins()[std::countr_zero(bits)]->net();
        next = std::min(next, mcu::next_move(net, part_.now(), threshold(bits & -bits)));
    }
    return next;
}

void Pinout::drive() {
    const PinDrive& wanted = chip_.drive();
    port_.reserve_for_clocks((wanted.aclk ? pin_bit::aclk : 0) | (wanted.smclk ? pin_bit::smclk : 0));
    port_.drive(wanted.levels, wanted.driven, wanted.pulled);
    if (wanted.aclk) port_.drive_clock(std::countr_zero(pin_bit::aclk), *wanted.aclk);
    if (wanted.smclk) port_.drive_clock(std::countr_zero(pin_bit::smclk), *wanted.smclk);
    if (moving_ != 0 || edge_timer_.pending()) edge_timer_.at(next_edge());
}

}  // namespace boardtwin::msp430

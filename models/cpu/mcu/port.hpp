// The pins of an I/O port. It touches only those that change.
#pragma once

#include <bit>
#include <utility>

#include "sim/analog/source.hpp"
#include "sim/net.hpp"

namespace boardtwin::mcu {

/// Whether the net can change with no word to its listeners.
inline bool moves(const Net& net) { return net.analog() != nullptr || net.clock() != nullptr; }

/// When an input with this threshold next sees such a change; never, on a net that makes none.
inline Time next_move(const Net& net, Time now, Voltage threshold) {
    if (net.analog() != nullptr) return net.analog()->next_crossing(now, threshold.volts);
    return net.clock() != nullptr ? net.clock()->next_edge_after(now) : Time::never();
}

class Port {
public:
    /// The lowest bit first.
    explicit Port(Pins pins) : pins_(std::move(pins)), all_((1U << pins_.size()) - 1) {}

    const Pins& pins() const { return pins_; }
    unsigned read() const { return static_cast<unsigned>(pins_.read()); }

    /// Pins in `driven` take their bit of `levels`; others in `pulled` take it through a resistor; the rest let go.
    void drive(unsigned levels, unsigned driven, unsigned pulled = 0) {
        pulled &= ~driven;
        levels &= driven | pulled;
        unsigned changed = (levels ^ levels_) | (driven ^ driven_) | (pulled ^ pulled_);
        levels_ = levels;
        driven_ = driven;
        pulled_ = pulled;
        for (changed &= all_; changed != 0; changed &= changed - 1) {
            const int bit = std::countr_zero(changed);
            Pin& pin = *pins_[bit];
            if (((driven | pulled) >> bit & 1) == 0) {
                pin.release();
                continue;
            }
            pin.set_strength((driven >> bit & 1) != 0 ? spec_of(pin.spec().family).strength : Strength::pull);
            pin.drive((levels >> bit & 1) != 0);
        }
    }

    /// Before drive(), which must leave these pins alone: those that are to carry a clock. Any other that did lets go.
    void reserve_for_clocks(unsigned clocked) {
        for (unsigned ended = std::exchange(clocked_, clocked) & ~clocked; ended != 0; ended &= ended - 1) {
            pins_[std::countr_zero(ended)]->release();
        }
    }
    /// After it, for each of them.
    void drive_clock(int bit, const Clock& clock) {
        pins_[bit]->set_strength(spec_of(pins_[bit]->spec().family).strength);
        pins_[bit]->drive(clock);
    }

private:
    Pins pins_;
    unsigned all_;
    unsigned levels_ = 0;
    unsigned driven_ = 0;
    unsigned pulled_ = 0;
    unsigned clocked_ = 0;
};

}  // namespace boardtwin::mcu

// A logic wire's end on the simulated board. The models of the real parts stay on the board and go on running. What
// they drive is caught here: it tells when the real parts should have something to say, and it is what shadow mode
// compares them with.
#pragma once

#include <deque>
#include <optional>

#include "harness/bench/plan/plan.hpp"
#include "harness/bench/proxy/link.hpp"
#include "sim/analog/steady_source.hpp"
#include "sim/board/board.hpp"

namespace boardtwin::bench {

class Tap {
public:
    /// `on_model` is triggered when a model drives the wire anew.
    Tap(Board& board, const Wire& wire, bool shadow, Listener& on_model);
    Tap(const Tap&) = delete;
    Tap& operator=(const Tap&) = delete;

    const Wire& wire() const { return wire_; }
    int pin() const { return wire_.pin(); }
    Net& net() const { return pins_.front()->net(); }
    const Pins& pins() const { return pins_; }

    /// What the simulated parts put on the wire.
    void read_board(Levels& levels) const;
    /// What the models put on it: low, high or floating.
    Level model() const;
    /// When a clock that a model drives next changes that.
    Time next_model_edge() const;
    /// Puts the real parts' level on the board, in place of the models'.
    void show(Level level);

private:
    struct Driver {
        Pin* pin;
        Level level;
        Clock clock;
        Pin::Detour detour;
    };
    Time now() const { return net().circuit().kernel().now(); }

    const Wire& wire_;
    Pins pins_;
    std::deque<Driver> drivers_;
    std::optional<Listener> presence_;  // A model may leave out the edges that nobody listens to.
    AnalogSource* model_loop_ = nullptr;
    SteadySource current_{5e-3}, no_current_{0};
};

}  // namespace boardtwin::bench

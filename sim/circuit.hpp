// Owns the nets and pins of a board, and carries changes through them in zero time.
#pragma once

#include <deque>
#include <functional>
#include <string>
#include <vector>

#include "sim/kernel.hpp"
#include "sim/net.hpp"
#include "sim/notifier.hpp"

namespace boardtwin {

class BusPort;
class LogicCell;

/// A place where two nets can be one conductor: a pin's contact with its track, or a short.
struct Bridge {
    enum class Kind : std::uint8_t { contact, short_circuit };

    Kind kind;
    Net& from;
    Net& to;
    int breaks = 0;  ///< It conducts while there are none.
};

class Circuit {
public:
    static constexpr Voltage nominal_supply{5};

    /// `place_of` says which line is to blame for a net that never settles.
    Circuit(Kernel& kernel, std::function<Location(const Net&)> place_of);

    Kernel& kernel() const { return kernel_; }
    Net& add_net(std::string name) { return nets_.emplace_back(*this, std::move(name)); }
    Pin& add_pin(Net& net, std::string part, const PinSpec& spec) {
        return pins_.emplace_back(net, std::move(part), spec);
    }

    /// Glue logic runs until it is quiet; then every other listener runs on the same inputs, and so on.
    void settle() {
        if (unsettled_) propagate();
    }

    /// Call after a change to `bridges`, or a new pin on a board that already runs.
    void rejoin();
    /// Counts the calls of rejoin().
    std::uint64_t layout() const { return layout_; }

    /// Spares listeners from unhooking one by one when the whole board goes.
    void dismantle() { dismantled_ = true; }
    bool dismantled() const { return dismantled_; }

    /// These enter themselves, for the bus compiler to find.
    std::vector<LogicCell*> cells;
    std::vector<BusPort*> ports;

    std::deque<Bridge> bridges;
    /// While this is above 0, every bus cycle goes over the pins. Tell `rewired` of a change.
    int pin_holds = 0;
    Voltage supply = nominal_supply;
    Notifier<> supply_changed;

    /// Something that compiled transactions depend on has changed.
    Notifier<> rewired;
    /// Drivers disagree on a net that has settled.
    Notifier<const Net&> contended;

private:
    friend class Listener;
    friend class Net;
    friend class Pin;

    void touch(Net& net);
    void enqueue(Listener& listener);
    void forget(Listener& listener);
    void suspect(Net& net) { suspects_.push_back(&net); }
    void propagate();
    void check_pace(Net& net);

    Kernel& kernel_;
    std::function<Location(const Net&)> place_of_;
    std::deque<Net> nets_;
    std::deque<Pin> pins_;
    std::vector<Net*> dirty_;
    std::vector<Net*> suspects_;
    std::vector<Listener*> glue_;
    std::vector<Listener*> others_;
    std::vector<Listener*> running_;
    std::uint64_t layout_ = 0;
    bool unsettled_ = false;
    bool dismantled_ = false;
};

}  // namespace boardtwin

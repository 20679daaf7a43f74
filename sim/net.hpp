// Pins, and the nets that join them.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "sim/clock.hpp"
#include "sim/part_type.hpp"

namespace boardtwin {

class AnalogSource;
class Circuit;
class Listener;
class Net;

/// What a pin drives, or what a net carries.
enum class Level : std::uint8_t { low, high, floating, clock };

/// Settles who wins a net: the strongest driver, and among equals a low.
struct Resolution {
    Level level = Level::floating;
    Strength strength = Strength::pull;
    bool contention = false;

    /// True if this driver now leads.
    bool add(Level driven, Strength with);
};

class Pin {
public:
    Pin(Net& net, std::string part, const PinSpec& spec);
    Pin(const Pin&) = delete;
    Pin& operator=(const Pin&) = delete;

    Net& net() const { return net_; }
    const PinSpec& spec() const { return spec_; }
    const std::string& part() const { return part_; }
    std::string name() const { return part_ + "." + spec_.name; }
    /// Whether any other pin is on the net.
    bool connected() const;
    bool high() const;

    /// The net follows when the circuit next settles. An open-drain pin that is driven high lets go.
    void drive(bool high) { set(high ? Level::high : Level::low); }
    void drive(const Clock& clock);
    void release() { set(Level::floating); }
    void set(Level level);
    /// Makes the pin a resistor to a rail.
    void pull(bool up) {
        set_strength(Strength::pull);
        drive(up);
    }

    Level driven() const { return powered_ ? level_ : Level::floating; }
    const Clock& driven_clock() const { return clock_; }
    Strength strength() const { return strength_; }
    void set_strength(Strength strength) {
        if (strength == strength_) return;
        strength_ = strength;
        if (level_ != Level::floating) changed();
    }
    /// Without power a pin drives nothing.
    void set_powered(bool powered);
    /// Marks a driver that compiled bus transactions depend on.
    void shape_routes() { shapes_routes_ = true; }

    /// While a pin has a detour, what its part drives goes there, and reaches the net only through apply().
    using Detour = std::function<void(Level, const Clock&)>;
    void set_detour(const Detour* detour) { detour_ = detour; }
    void apply(Level level, const Clock& clock);

private:
    friend class Net;
    void changed();

    Net& net_;
    std::string part_;
    const PinSpec& spec_;
    Strength strength_;
    Level level_ = Level::floating;
    bool powered_ = true;
    bool shapes_routes_ = false;
    const Detour* detour_ = nullptr;
    Clock clock_;
};

/// Pins that carry a number, the lowest bit first.
class Pins : public std::vector<Pin*> {
public:
    using std::vector<Pin*>::vector;

    std::uint64_t read() const;
    void drive(std::uint64_t value) const;
    void release() const;
};

class Net {
public:
    Net(Circuit& circuit, std::string name) : circuit_(circuit), name_(std::move(name)) {}
    Net(const Net&) = delete;
    Net& operator=(const Net&) = delete;

    const std::string& name() const { return name_; }
    /// With those of the nets that are joined to it now.
    const std::vector<Pin*>& pins() const { return pins_; }
    const std::vector<Listener*>& listeners() const { return listeners_; }
    /// How many of them are no bus interface.
    std::size_t edge_listeners() const { return edge_listeners_; }
    Circuit& circuit() const { return circuit_; }

    /// The nets that closed bridges make one conductor with this one, itself included; empty if there are none.
    const std::vector<Net*>& joined() const { return joined_; }
    /// The one net that stands for all those joined.
    Net& leader() { return joined_.empty() ? *this : *joined_.front(); }
    bool shorted() const { return shorted_; }

    Level level() const { return level_; }
    /// Null unless the net carries a clock.
    const Clock* clock() const { return level_ == Level::clock ? &clock_ : nullptr; }
    /// What an input reads now. A floating net reads high, as it does to a TTL input.
    bool high() const { return level_ == Level::clock ? clock_high() : level_ != Level::low; }
    bool contention() const { return contention_; }

    /// Null on a logic net.
    AnalogSource* analog() const { return analog_; }
    void set_analog(AnalogSource* source);
    /// Puts `source` in place of the net's own, until this is called with null.
    void override_analog(AnalogSource* source);
    /// The analog value at `time`, which is now or a little earlier; for a logic net, its driver's typical level now.
    double value(Time time) const;
    /// Tells the listeners of a change that the net cannot see: an analog source has taken a new course.
    void notify();
    /// Marks a net whose listeners decide whether a bus cycle can be a transaction.
    void shape_routes() { shapes_routes_ = true; }
    bool shapes_routes() const { return shapes_routes_; }

    /// How many faults make its edges late. Transactions cannot follow those.
    int delays = 0;

private:
    friend class Circuit;
    friend class Listener;
    friend class Pin;
    bool clock_high() const;
    void resolve();
    void choose_analog();
    void trigger_listeners();

    Circuit& circuit_;
    std::string name_;
    std::vector<Pin*> pins_;
    std::vector<Listener*> listeners_;
    std::size_t edge_listeners_ = 0;
    Level level_ = Level::floating;
    bool contention_ = false;
    bool dirty_ = false;
    bool shapes_routes_ = false;
    bool shorted_ = false;
    std::vector<Net*> joined_;
    std::uint16_t stirs_ = 0;  // How often it was the last to move since `stirred_since_`.
    Time stirred_since_;
    const Pin* winner_ = nullptr;
    AnalogSource* analog_ = nullptr;
    AnalogSource* own_analog_ = nullptr;
    AnalogSource* overriding_analog_ = nullptr;
    Clock clock_;
};

inline bool Pin::high() const { return net_.high(); }

/// Runs its action once the nets have settled, if any net that it watches has changed. The edges of a clock are not
/// changes: only a clock that starts, stops or moves is one.
class Listener {
public:
    enum class Role : std::uint8_t {
        glue,  ///< Combinational; runs before the others, so that they see no hazards.
        bus,   ///< A CPU's or a device's bus interface, which transactions stand in for.
        other  ///< Needs real edges.
    };

    Listener(Circuit& circuit, std::function<void()> action, Role role = Role::other);
    Listener(const Listener&) = delete;
    Listener& operator=(const Listener&) = delete;
    ~Listener();

    void watch(Net& net);
    void watch(const Pins& pins);
    /// Runs the action at the next settling, as if a net had changed.
    void trigger();

private:
    friend class Circuit;

    Circuit& circuit_;
    std::function<void()> action_;
    std::vector<Net*> nets_;
    Role role_;
    bool queued_ = false;
};

}  // namespace boardtwin

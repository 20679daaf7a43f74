// Faults on nets and pins: open, stuck, short, delay and glitch.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formats/text.hpp"
#include "harness/faults/delay_line.hpp"
#include "harness/faults/effect.hpp"
#include "sim/analog/steady_source.hpp"
#include "sim/board/wiring_rules.hpp"

namespace boardtwin {
namespace {

const PinSpec fault_pin_spec{"OUT", PinKind::passive};

class WiringFault {
public:
    WiringFault(Board& board, const Fault& fault) : board_(board), circuit_(board.circuit()), fault_(fault) {}

    FaultEffects make() {
        for (const std::string& name : fault_.names) board_.net(name, fault_.subject.where);
        if (fault_.kind == Fault::Kind::short_circuit) {
            short_together();
        } else {
            for (const std::string& name : fault_.names) act_on(name);
        }
        circuit_.rejoin();
        return effects_;
    }

private:
    void act_on(const std::string& name) {
        if (is_supply(name)) fault_.refuse(name + " is a supply rail", "use `brown_out`, or name one pin on it");
        const Pins pins = pins_of(name);
        const bool input = is_pin_name(name) && only_listens(pins.front()->spec().kind);
        if (fault_.kind == Fault::Kind::delay) return delay(name, pins, input);
        // A fault at an input is that input's alone; one at any other pin is the whole net's.
        if (fault_.kind == Fault::Kind::open || input) {
            for (const Pin* pin : pins) switch_bridge(contact_of(*pin), 1);
        }
        if (fault_.kind != Fault::Kind::open) hold(net_of(name), fault_.keys.find("level"));
    }

    Pins pins_of(const std::string& name) const {
        Pins pins;
        for (std::size_t part = 0; part < board_.parts().size(); ++part) {
            const Pins& all = board_.parts()[part]->pins();
            for (std::size_t pin = 0; pin < all.size(); ++pin) {
                if (names_pin(name, board_.netlist().parts[part], pin)) pins.push_back(all[pin]);
            }
        }
        return pins;
    }

    /// For a logic input on an analog net, this is the logic level behind its thresholds.
    Net& net_of(const std::string& name) const {
        return is_pin_name(name) ? pins_of(name).front()->net() : board_.net(name, fault_.subject.where);
    }

    Bridge& contact_of(const Pin& pin) const {
        return *std::find_if(circuit_.bridges.begin(), circuit_.bridges.end(), [&](const Bridge& bridge) {
            return bridge.kind == Bridge::Kind::contact && &bridge.to == &pin.net();
        });
    }

    Pin& add_driver(Net& net, Strength strength) {
        Pin& pin = circuit_.add_pin(net, "fault", fault_pin_spec);
        pin.set_strength(strength);
        return pin;
    }

    void switch_bridge(Bridge& bridge, int breaks) {
        effects_.emplace_back([&circuit = circuit_, &bridge, breaks](bool on) {
            bridge.breaks += on ? breaks : -breaks;
            circuit.rejoin();
        });
    }

    static bool is_high(const Node& level) {
        return parse_choice(level.text(), {"low", "high", "0", "1"}, "level", level.where) % 2 == 1;
    }

    /// With no level, it is the opposite of what the net carries as each episode begins.
    void hold(Net& net, const Node* level) {
        if (level == nullptr && fault_.kind == Fault::Kind::stuck) {
            fault_.refuse("the fault does not say at which level", "add `level: high` or `level: low`");
        }
        if (net.analog() == nullptr) {
            return drive(net, level != nullptr ? std::optional(is_high(*level)) : std::nullopt, Strength::overriding);
        }
        if (level == nullptr) fault_.refuse(net.name() + " is an analog net", "give a level, such as `level: 2V`");
        const std::string text = to_lower(trim(level->text()));
        const Unit unit = carries_current(net) ? Unit::ampere : Unit::volt;
        if (text == "low") return hold_analog(net, 0);
        if (text == "high" && unit == Unit::volt) return hold_analog(net, Circuit::nominal_supply.volts);
        const double value = parse_quantity(level->text(), unit, level->where);
        if (std::abs(value) > 1000)
            fault_.refuse(excerpt(level->text()) + " is too high", "give a level of up to 1000");
        hold_analog(net, value);
    }

    static bool carries_current(const Net& net) {
        return std::any_of(net.pins().begin(), net.pins().end(), [](const Pin* pin) {
            return pin->spec().kind == PinKind::loop_in || pin->spec().kind == PinKind::loop_out;
        });
    }

    void drive(Net& net, std::optional<bool> high, Strength strength) {
        effects_.emplace_back([&pin = add_driver(net, strength), high](bool on) {
            on ? pin.drive(high.value_or(!pin.high())) : pin.release();
        });
    }

    void hold_analog(Net& net, double value) {
        effects_.emplace_back([&net, source = std::make_shared<SteadySource>(value)](bool on) {
            net.override_analog(on ? source.get() : nullptr);
        });
    }

    void short_together() {
        std::vector<Net*> nets;
        std::vector<bool> rails;
        for (const std::string& name : fault_.names) {
            is_supply(name) ? rails.push_back(same_name(name, "VCC")) : nets.push_back(&net_of(name));
        }
        if (rails.size() > 1) fault_.refuse("a short across the supply is not modelled", "use `brown_out: 0V`");
        if (rails.empty() && std::count(nets.begin(), nets.end(), nets.front()) == std::ssize(nets)) {
            fault_.refuse("a short needs two nets", "name both, as in `short: LED0 LED2`");
        }
        for (Net* net : nets) {
            if (net->analog() != nullptr && (rails.empty() || carries_current(*net))) {
                fault_.refuse(fmt::format("this short of the analog net {} is not modelled", net->name()),
                              "analog nets have no impedances here; use `stuck` with a level");
            }
            if (net->analog() != nullptr) {
                hold_analog(*net, rails.front() ? Circuit::nominal_supply.volts : 0);
            } else if (!rails.empty()) {
                drive(*net, rails.front(), Strength::supply);
            } else if (net != nets.front()) {
                switch_bridge(circuit_.bridges.emplace_back(Bridge{Bridge::Kind::short_circuit, *nets[0], *net, 1}),
                              -1);
            }
        }
    }

    void delay(const std::string& name, const Pins& pins, bool input) {
        const Node& by = fault_.keys.at("by");
        const Time delay = parse_time(by.text(), by.where);
        if (delay == Time{} || delay > seconds(1)) {
            throw InputError(by.where, "there is no delay of " + by.text(), "give more than 0, and up to 1s");
        }
        if (net_of(name).analog() != nullptr) {
            fault_.refuse(name + " is analog, and has no edges to delay", "delay a logic net or pin that it feeds");
        }
        const auto add = [&](Pin& pin, Net* source) {
            effects_.emplace_back([line = std::make_shared<DelayLine>(pin, source, delay)](bool on) {
                on ? line->start() : line->stop();
            });
        };
        if (input) {
            Bridge& contact = contact_of(*pins.front());
            switch_bridge(contact, 1);
            return add(add_driver(contact.to, Strength::push_pull), &contact.from);
        }
        for (Pin* pin : pins) {
            if (!only_listens(pin->spec().kind)) add(*pin, nullptr);
        }
    }

    Board& board_;
    Circuit& circuit_;
    const Fault& fault_;
    FaultEffects effects_;
};

}  // namespace

FaultEffects wiring_effects(Board& board, const Fault& fault) { return WiringFault(board, fault).make(); }

}  // namespace boardtwin

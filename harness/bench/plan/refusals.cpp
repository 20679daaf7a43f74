// What cannot work, or could do harm, on the wires as they are assigned.
#include <fmt/format.h>

#include <algorithm>

#include "formats/text.hpp"
#include "harness/bench/plan/stages.hpp"

namespace boardtwin::bench {
namespace {

class WireCheck {
public:
    WireCheck(const Plan& plan, const BenchFile& bench, const Wire& wire)
        : plan_(plan), adapter_(bench.adapter), wire_(wire) {}

    void check() const {
        if (wire_.service == Wire::Service::oscillator) check_oscillator();
        const bool needed = wire_.to_part || wire_.from_part;
        if (needed && !wire_.wired() && plan_.stepped() && (wire_.gate || wire_.clocking == Wire::Clocking::timer)) {
            refuse(fmt::format("{} must come from the adapter, which times each bus cycle by it", wire_.name),
                   "give it a pin, or leave it out of `pins`");
        }
        if (needed && !wire_.wired() && !wire_.spare && plan_.cpu == Plan::Cpu::held) {
            refuse(fmt::format("a bus cycle cannot be answered without {}", wire_.name), "leave it out of `pins`");
        }
        if (!wire_.wired()) return;
        for (const int pin : wire_.pins) check_pin(adapter_.pins[pin]);
        if (wire_.signal == Wire::Signal::logic && !wire_.ends.empty()) check_levels();
        if (!plan_.stepped()) check_speed();
    }

private:
    [[noreturn]] void refuse(std::string message, std::string hint) const {
        throw InputError(wire_.where, std::move(message), std::move(hint));
    }
    static std::string volts(Voltage voltage) { return format_quantity(voltage.volts, Unit::volt); }
    static std::string hertz(Frequency frequency) { return format_quantity(frequency.hertz, Unit::hertz); }

    void check_oscillator() const {
        const Frequency least = std::max(wire_.slowest, Clock::slowest), given{wire_.value};
        if (given >= least && given <= wire_.fastest) return;
        refuse(fmt::format("{} cannot take a clock of {}", wire_.name, hertz(given)),
               fmt::format("it needs {} to {}", hertz(least), hertz(wire_.fastest)));
    }

    void check_pin(const hil::AdapterPin& pin) const {
        const std::string there = fmt::format("{} of the {}", pin.name, adapter_.name);
        const bool analog = wire_.signal == Wire::Signal::analog;
        if (wire_.from_part && !pin.senses) {
            refuse(fmt::format("two outputs would be joined: {} and {}", wire_.name, there), "choose an input");
        }
        if (wire_.to_part && !pin.drives) {
            refuse(fmt::format("{} must be driven, and {} is an input", wire_.name, there),
                   "choose another pin, or NC");
        }
        if (analog && wire_.from_part && !pin.analog) {
            refuse(fmt::format("{} is analog, and {} is not", wire_.name, there), "choose an analog input");
        }
        if (wire_.is_ladder() && (wire_.pins.size() < 2 || adapter_.serial)) {
            refuse(fmt::format("{} is analog, and {} gives only high and low", wire_.name, there),
                   "give it the 2 to 16 pins of an R-2R ladder, or a steady voltage");
        }
        if (wire_.to_part && plan_.stepped() && wire_.clocking != Wire::Clocking::counted && !pin.timer) {
            refuse(fmt::format("{} needs a clock of at least {} that never stops, and {} cannot give one", wire_.name,
                               hertz(wire_.slowest), there),
                   timer_hint());
        }
        if (wire_.to_part && plan_.stepped() && wire_.clocking == Wire::Clocking::timer && !adapter_.handshakes) {
            refuse(fmt::format("{} needs a clock that never stops, and the {} cannot time a bus cycle by one",
                               wire_.name, adapter_.name),
                   "use the pod");
        }
        const bool fast = wire_.to_part && !plan_.stepped() && wire_.clock && *wire_.clock > adapter_.fastest_signal;
        if (fast && (!pin.timer || !divisor_for(adapter_, *wire_.clock))) {
            refuse(
                fmt::format("{} needs a clock of {}, and {} cannot give that", wire_.name, hertz(*wire_.clock), there),
                timer_hint());
        }
    }

    std::string timer_hint() const {
        std::vector<std::string> timers;
        for (const hil::AdapterPin& pin : adapter_.pins) {
            if (pin.timer) timers.push_back(pin.name);
        }
        std::string own = fmt::format("give it an oscillator of its own, as in `{}: {}`", wire_.name,
                                      hertz(wire_.clock.value_or(wire_.slowest)));
        if (timers.empty()) return own;
        return fmt::format("{} give {} divided by a whole number; or {}", listed(timers), hertz(adapter_.fastest_clock),
                           own);
    }

    void check_levels() const {
        // Which levels a serial cable has is for its owner to know.
        if (adapter_.serial) return;
        if (wire_.rs232) {
            refuse(fmt::format("wrong voltage: {} is an RS-232 line, which swings to ±15 V", wire_.name),
                   "make both ends of the line real, or neither; or use a serial port as the adapter");
        }
        const auto wrong = [&](const std::string& what) {
            refuse("wrong voltage: " + what,
                   fmt::format("put a level shifter between them, and say `level_shifter: {}`", volts(plan_.supply)));
        };
        // The datasheets' figures are for 5 V.
        const double scale = std::min(1.0, plan_.supply.volts / Circuit::nominal_supply.volts);
        const Voltage needs{wire_.needs_high.volts * scale};
        const Voltage gives = std::min(wire_.gives_high, plan_.supply);
        constexpr double diode_drop = 0.5;
        if (wire_.to_part && adapter_.high.volts > plan_.supply.volts + diode_drop) {
            wrong(fmt::format("the {} drives {} into {}, whose supply is {}", adapter_.name, volts(adapter_.high),
                              wire_.name, volts(plan_.supply)));
        }
        if (wire_.to_part && adapter_.high < needs) {
            wrong(fmt::format("{} needs {} for a high, and the {} gives {}", wire_.name, volts(needs), adapter_.name,
                              volts(adapter_.high)));
        }
        if (wire_.from_part && plan_.supply > adapter_.most) {
            wrong(fmt::format("{} can rise to {}, and the {} bears {}", wire_.name, volts(plan_.supply), adapter_.name,
                              volts(adapter_.most)));
        }
        if (wire_.from_part && gives.volts > 0 && gives < adapter_.least_high) {
            wrong(fmt::format("{} gives {} for a high, and the {} needs {}", wire_.name, volts(gives), adapter_.name,
                              volts(adapter_.least_high)));
        }
    }

    void check_speed() const {
        if (wire_.read_bus && drives_levels(adapter_)) {
            refuse(fmt::format("{} is on a bus whose reads last a microsecond or so, and a round trip takes {}",
                               wire_.name, format_time(adapter_.round_trip)),
                   plan_.cpu == Plan::Cpu::free ? fmt::format("add {} to `parts`", listed(plan_.bus_parts))
                                                : "use `timing: stepped`");
        }
        if (wire_.from_part && wire_.clock && *wire_.clock > adapter_.fastest_signal) {
            refuse(fmt::format("{} gives a clock of {}, and the {} follows up to {}", wire_.name, hertz(*wire_.clock),
                               adapter_.name, hertz(adapter_.fastest_signal)),
                   "add the parts that it clocks to `parts`");
        }
    }

    const Plan& plan_;
    const hil::Capabilities& adapter_;
    const Wire& wire_;
};

}  // namespace

void check_wires(const Plan& plan, const BenchFile& bench) {
    for (const Wire& wire : plan.wires) WireCheck(plan, bench, wire).check();
    const auto counts = [&](const Wire& wire) {
        return wire.wired() && (plan.shadow ? wire.from_part : wire.name != power_wire);
    };
    if (std::any_of(plan.wires.begin(), plan.wires.end(), counts)) return;
    throw InputError(bench.where("parts"),
                     fmt::format("no {} of {} reaches the {}", plan.shadow ? "output" : "signal", listed(plan.parts),
                                 bench.adapter.name),
                     "name the pins under `pins`");
}

}  // namespace boardtwin::bench

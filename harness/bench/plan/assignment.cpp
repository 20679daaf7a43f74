// Puts each wire on pins of the adapter, or on something else that the bench provides.
#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <map>

#include "formats/text.hpp"
#include "harness/bench/plan/stages.hpp"
#include "harness/faults/fault.hpp"

namespace boardtwin::bench {
namespace {

constexpr std::size_t ladder_bits = 8, widest_ladder = 16;

double level_on(const Wire& wire, const std::string& text, const Location& where) {
    const double level = parse_quantity(text, wire.unit, where);
    if (std::abs(level) <= 1000) return level;
    throw InputError(where, fmt::format("{} is too high for {}", excerpt(text), wire.name),
                     "give a level of up to 1000");
}

class Assigner {
public:
    Assigner(Plan& plan, const BenchFile& bench)
        : plan_(plan), bench_(bench), adapter_(bench.adapter), users_(adapter_.pins.size()) {}

    void assign() {
        for (Wire& wire : plan_.wires) {
            if (wire.is_ladder() && wire.unit == Unit::volt && wire.least == 0) wire.most = adapter_.high.volts;
        }
        for (const Node& entry : bench_.ranges) set_range(entry);
        for (const Node& entry : bench_.pins) follow(entry);
        if (drives_levels(adapter_)) {
            hand_out();
        } else if (bench_.pins.empty()) {
            hand_out_few();
        }
    }

private:
    /// By PART.PIN, by a pin's name, or by the net's.
    Wire& wire_named(const std::string& name, const Location& where) {
        std::vector<std::string> known;
        std::vector<Wire*> by_pin, by_net;
        for (Wire& wire : plan_.wires) {
            if (same_name(wire.net, name) || same_name(wire.name, name)) by_net.push_back(&wire);
            if (wire.ends.empty()) known.push_back(wire.name);
            for (const Wire::End& end : wire.ends) {
                known.push_back(end.name.substr(is_pin_name(name) ? 0 : end.part.size() + 1));
                if (same_name(known.back(), name) && (by_pin.empty() || by_pin.back() != &wire))
                    by_pin.push_back(&wire);
            }
        }
        if (by_pin.size() > 1) {
            throw InputError(where, fmt::format("several real parts have a pin {}", name),
                             fmt::format("say which, as in {}.{}", by_pin.front()->ends.front().part, name));
        }
        if (by_pin.empty() && by_net.empty()) {
            throw InputError(where, fmt::format("no real part has a pin or net {}", excerpt(name)),
                             suggest(name, known));
        }
        return *(by_pin.empty() ? by_net : by_pin).front();
    }

    static std::vector<std::string> names_in_key(const Node& entry) {
        return nets_and_pins({Node::Kind::scalar, entry.where, "", entry.key});
    }

    void set_range(const Node& entry) {
        for (const std::string& name : names_in_key(entry)) {
            Wire& wire = wire_named(name, entry.where);
            if (wire.signal != Wire::Signal::analog || entry.kind != Node::Kind::list || entry.items().size() != 2) {
                throw InputError(entry.where, fmt::format("this is no range of an analog signal on {}", wire.name),
                                 "give an analog pin its two ends, as in `amp.IN: [-1V, 1V]`");
            }
            wire.least = level_on(wire, entry.items()[0].text(), entry.where);
            wire.most = level_on(wire, entry.items()[1].text(), entry.where);
            if (wire.least >= wire.most)
                throw InputError(entry.where, "the range is empty", "give the lower end first");
        }
    }

    void follow(const Node& entry) {
        const std::vector<std::string> names = names_in_key(entry);
        const std::string text = joined_text(entry);
        const std::string_view trimmed = trim(text);
        const bool quantity = !trimmed.empty() && !pin_named(adapter_, trimmed) &&
                              std::isalpha(static_cast<unsigned char>(trimmed[0])) == 0 &&
                              std::isalpha(static_cast<unsigned char>(trimmed.back())) != 0;
        const std::vector<std::string> targets = quantity ? std::vector{text} : expand_names(text, entry.where);
        for (std::size_t i = 0; i < names.size(); ++i) {
            Wire& wire = wire_named(names[i], entry.where);
            if (wire.is_ladder() && names.size() == 1 && targets.size() > 1 && targets.size() <= widest_ladder) {
                for (const std::string& target : targets) place(wire, target, false, entry.where);
            } else if (targets.size() == names.size() || targets.size() == 1) {
                // Pins that share a net may each be named, if with the same answer.
                const std::string& target = targets[targets.size() == 1 ? 0 : i];
                const auto [given, fresh] = given_.try_emplace(&wire, target);
                if (fresh) place(wire, target, quantity, entry.where);
                if (same_name(given->second, target)) continue;
                throw InputError(entry.where, fmt::format("{} is already on {}", names[i], given->second),
                                 fmt::format("the board joins it to {}, so they share one wire", wire.name));
            } else {
                throw InputError(entry.where,
                                 fmt::format("{} pins meet {} of the adapter", names.size(), targets.size()),
                                 "give one for each; an analog input takes the 2 to 16 pins of an R-2R ladder");
            }
            given_.try_emplace(&wire, text);
        }
    }

    void place(Wire& wire, const std::string& target, bool quantity, const Location& where) {
        wire.where = where;
        const bool rail = same_name(target, "VCC") || same_name(target, "GND");
        if (pin_named(adapter_, target) || (!rail && !quantity && !same_name(target, "NC"))) {
            const int pin = find_pin(adapter_, target, where);
            if (!wire.to_part && !wire.from_part && wire.only_listens) {
                throw InputError(where, fmt::format("nothing that is simulated drives {}", wire.name),
                                 "leave it out of `pins`; `boardtwin hil wiring` says what to tie it to");
            }
            wire.from_part = wire.from_part || !wire.to_part;
            return take(wire, pin);
        }
        if (same_name(target, "NC")) {
            wire.service = Wire::Service::none;
        } else if (wire.name == power_wire) {
            throw InputError(where, fmt::format("POWER is a signal from the adapter, and cannot be tied to {}", target),
                             "give it a pin of the adapter, or leave it out");
        } else if (!wire.only_listens) {
            throw InputError(where, fmt::format("two outputs would be joined: {} and {}", wire.name, target),
                             "give it a pin of the adapter, or NC");
        } else if (rail) {
            wire.service = Wire::Service::rail;
            wire.value = same_name(target, "VCC") ? 1 : 0;
        } else {
            const bool clock = to_lower(trim(target)).ends_with("hz");
            wire.service = clock ? Wire::Service::oscillator : Wire::Service::steady;
            wire.value = clock ? parse_quantity(target, Unit::hertz, where) : level_on(wire, target, where);
        }
    }

    void take(Wire& wire, int pin) {
        if (const Wire* other = users_[pin]) {
            const bool outputs = !wire.only_listens && !other->only_listens;
            throw InputError(wire.where,
                             fmt::format("{}{} and {} are both on {}", outputs ? "two outputs would be joined: " : "",
                                         other->name, wire.name, adapter_.pins[pin].name),
                             "give each a pin of its own");
        }
        users_[pin] = &wire;
        wire.service = Wire::Service::adapter;
        wire.pins.push_back(pin);
        if (!wire.to_part || !plan_.stepped() || wire.clocking == Wire::Clocking::counted) return;
        // The slower it runs, the less a part moves on between batches, and the more time there is in a bus pulse.
        wire.divisor = std::llround(adapter_.fastest_clock.hertz / (1.1 * wire.slowest.hertz));
    }

    bool needs_timer(const Wire& wire) const {
        if (!wire.to_part) return false;
        return plan_.stepped() ? wire.clocking != Wire::Clocking::counted
                               : wire.clock && *wire.clock > adapter_.fastest_signal;
    }

    bool take_free(Wire& wire) {
        const bool measured = wire.signal == Wire::Signal::analog && wire.from_part;
        for (std::size_t pin = 0; pin < users_.size(); ++pin) {
            const hil::AdapterPin& offer = adapter_.pins[pin];
            if (users_[pin] != nullptr || (wire.to_part && !offer.drives) || (wire.from_part && !offer.senses))
                continue;
            if ((needs_timer(wire) && !offer.timer) || (measured && !offer.analog)) continue;
            take(wire, static_cast<int>(pin));
            return true;
        }
        return false;
    }

    bool is_open(const Wire& wire) const { return (wire.to_part || wire.from_part) && !given_.contains(&wire); }

    void give_clock(Wire& wire) {
        const bool can_give =
            plan_.stepped() || (plan_.cpu == Plan::Cpu::simulated && divisor_for(adapter_, *wire.clock));
        if (can_give && take_free(wire)) return;
        if (!wire.clock || (plan_.stepped() && wire.clocking == Wire::Clocking::timer)) {
            throw InputError(wire.where,
                             fmt::format("{} needs a clock that never stops, and the {} has no timer free to give it",
                                         wire.name, adapter_.name),
                             "the pod has three");
        }
        wire.service = Wire::Service::oscillator;
        wire.value = wire.clock->hertz;
    }

    /// What only some pins can do comes first; then ladders, so that each gets a whole port.
    void hand_out() {
        const auto rank = [&](const Wire* wire) {
            const bool analog = wire->signal == Wire::Signal::analog;
            if (wire->spare || wire->unheard) return wire->ends.empty() ? 4 : wire->spare ? 6 : 5;
            return needs_timer(*wire) || (analog && wire->from_part) ? 0 : analog ? 1 : wire->read_bus ? 2 : 3;
        };
        std::vector<Wire*> open;
        for (Wire& wire : plan_.wires) {
            if (is_open(wire) && !(wire.name == power_wire && !bench_.pins.empty())) open.push_back(&wire);
        }
        std::stable_sort(open.begin(), open.end(), [&](const Wire* a, const Wire* b) { return rank(a) < rank(b); });
        std::vector<std::string> left_over;
        std::size_t missing = 0;
        for (Wire* wire : open) {
            if (needs_timer(*wire)) {
                give_clock(*wire);
                continue;
            }
            const std::size_t wanted = wire->is_ladder() ? ladder_bits : 1;
            while (wire->pins.size() < wanted && take_free(*wire)) {
            }
            if (wire->pins.size() == wanted || wire->spare) continue;
            if (wire->signal == Wire::Signal::analog && wire->from_part) {
                throw InputError(
                    wire->where,
                    fmt::format("{} is analog, and the {} has no analog input for it", wire->name, adapter_.name),
                    "the pod has 16");
            }
            missing += wanted - wire->pins.size();
            left_over.push_back(wire->name);
        }
        if (missing == 0) return;
        throw InputError(
            bench_.where("parts"),
            fmt::format("too few pins: the bench needs {}, and the {} has {}", users_.size() + missing, adapter_.name,
                        users_.size()),
            fmt::format("none is left for {}. Under `pins`, tie an input to VCC, GND or a voltage, or give NC",
                        listed(left_over)));
    }

    /// A serial port or an analyser takes the wires that plainly fit it. The rest are the real board's own business.
    void hand_out_few() {
        for (const bool to_part : {true, false}) {
            std::vector<Wire*> fitting;
            for (Wire& wire : plan_.wires) {
                const bool fits = is_open(wire) && !wire.spare && wire.signal != Wire::Signal::analog && !wire.clock;
                if (fits && wire.to_part == to_part && (adapter_.serial || !to_part)) fitting.push_back(&wire);
            }
            const auto other = [](const Wire* wire) { return !wire->serial && wire->signal != Wire::Signal::loop; };
            if (adapter_.serial && !std::all_of(fitting.begin(), fitting.end(), other)) std::erase_if(fitting, other);
            if (adapter_.serial && fitting.size() > 1) continue;
            for (Wire* wire : fitting) {
                const std::optional<int> pin = pin_named(adapter_, wire->net);
                if (pin && !adapter_.serial) take(*wire, *pin);
            }
            for (Wire* wire : fitting) {
                if (wire->wired() || take_free(*wire) || adapter_.serial) continue;
                throw InputError(bench_.where("parts"),
                                 fmt::format("too few pins: the bench needs {}, and the {} has {}", fitting.size(),
                                             adapter_.name, users_.size()),
                                 "say under `pins` which outputs it is clipped to");
            }
        }
    }

    Plan& plan_;
    const BenchFile& bench_;
    const hil::Capabilities& adapter_;
    std::vector<const Wire*> users_;
    std::map<const Wire*, std::string> given_;
};

}  // namespace

void assign_pins(Plan& plan, const BenchFile& bench) { Assigner(plan, bench).assign(); }

}  // namespace boardtwin::bench

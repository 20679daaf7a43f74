// The rules that need bus cycles.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <map>
#include <set>
#include <utility>

#include "formats/text.hpp"
#include "harness/check/rules.hpp"
#include "sim/bus/port.hpp"

namespace boardtwin {
namespace {

/// Gates have no delay in the simulation. This notes when each net changed, and adds the datasheets' delays along the
/// paths that the changes took.
class Arrivals {
public:
    explicit Arrivals(const Wiring& wiring) : wiring_(wiring) {
        Circuit& circuit = wiring.board().circuit();
        for (Net* net : wiring.nets()) {
            const auto note_change = [this, net] {
                Changes& changes = changes_[net];
                changes.before = std::exchange(changes.last, net->circuit().kernel().now());
            };
            listeners_.emplace_back(circuit, note_change).watch(*net);
        }
        for (const LogicCell* cell : circuit.cells) {
            for (const Pin* output : cell->outputs()) cells_[output] = cell;
        }
    }

    struct Changes {
        Time before, last;
    };
    Changes changes(const Net& net) { return changes_[&net]; }

    /// The latest that the net's last change can arrive.
    Time latest(const Net& net, Time cycle_start) {
        if (std::exchange(known_for_, cycle_start) != cycle_start) known_.clear();
        const Time changed = changes(net).last;
        // Entering it first ends the search in a loop of gates.
        const auto [entry, fresh] = known_.try_emplace(&net, changed);
        if (!fresh) return entry->second;
        Time arrival = changed;
        for (const Pin* driver : net.pins()) {
            if (driver->driven() == Level::floating) continue;
            Time cause = changed;
            if (const auto cell = cells_.find(driver); cell != cells_.end()) {
                for (const Pin* input : cell->second->inputs()) {
                    const Time moved = changes(input->net()).last;
                    if (moved >= cycle_start && moved <= changed)
                        cause = std::max(cause, latest(input->net(), cycle_start));
                }
            }
            arrival = std::max(arrival, cause + Time::from_seconds(wiring_.rating(*driver, Rating::delay).value_or(0)));
        }
        return entry->second = arrival;
    }

private:
    const Wiring& wiring_;
    std::deque<Listener> listeners_;
    std::map<const Net*, Changes> changes_;
    std::map<const Pin*, const LogicCell*> cells_;
    std::map<const Net*, Time> known_;
    Time known_for_;
};

class BusRules {
public:
    BusRules(Inspection& inspection, StandIn& cpu)
        : inspection_(inspection), wiring_(inspection.wiring), cpu_(cpu), arrivals_(wiring_) {
        for (const Pin* pin : cpu.pins()) setup_ = std::max(setup_, time_rating(*pin, Rating::setup_time));
        for (const Pin* pin : wiring_.pins()) {
            if (wiring_.rating(*pin, Rating::pulse_width)) strobes_.push_back(pin);
        }
    }

    void sweep(const std::vector<Processor::Region>& regions) {
        constexpr std::uint64_t even_samples = 256;
        const std::uint64_t word = cpu_.bus().word_bytes;
        const std::uint64_t end = cpu_.address_space();
        std::set<std::uint64_t> samples{end - word};
        for (std::uint64_t at = 0; at < end; at += std::max(word, end / even_samples)) samples.insert(at);
        for (const Processor::Region& region : regions) {
            const std::uint64_t after = std::uint64_t{region.last} + 1;
            samples.insert({region.first - word, region.first, after - word, after});
        }
        samples.erase(samples.lower_bound(end), samples.end());

        std::vector<std::string> holes;
        std::uint64_t previous = 0, hole_start = 0;
        bool in_hole = false;
        const auto end_hole = [&](std::uint64_t at) {
            holes.push_back(fmt::format("${:06X}-${:06X}", hole_start, at - 1));
        };
        for (const std::uint64_t sample : samples) {
            if (answers(sample) == in_hole) {
                // The edge lies between the two samples.
                std::uint64_t edge = sample;
                for (std::uint64_t low = previous; edge - low > word;) {
                    const std::uint64_t middle = (low + edge) / 2 / word * word;
                    (answers(middle) == in_hole ? edge : low) = middle;
                }
                if (in_hole) end_hole(edge);
                hole_start = edge;
                in_hole = !in_hole;
            }
            previous = sample;
        }
        if (in_hole) end_hole(end);
        if (!holes.empty()) report_holes(holes);
    }

private:
    Time time_rating(const Pin& pin, Rating rating) const {
        return Time::from_seconds(wiring_.rating(pin, rating).value_or(0));
    }

    bool answers(std::uint64_t address) {
        address_ = static_cast<std::uint32_t>(address);
        const bool read = cpu_.cycle(address_, false, [this] { look_at_read(); });
        bool acknowledged = false;
        const bool written = cpu_.cycle(address_, true, [&] { acknowledged = true; });
        if (acknowledged) look_at_strobes();
        return read || written;
    }

    void look_at_read() {
        std::map<const Net*, const Pin*> readers;
        for (const BusPort* port : cpu_.circuit().ports) {
            const PortSpec& spec = port->spec();
            if (spec.data.empty() || spec.select(spec.control.read()) != Access::read) continue;
            const Pin* data = spec.data.front();
            const auto [first, alone] = readers.try_emplace(&data->net(), data);
            if (!alone && reported_.emplace("two-drivers", data->part()).second) {
                inspection_.add(Violation::Level::error, "two-drivers", {data, first->second},
                                fmt::format("{} and {} both drive the data bus in a read of ${:06X}",
                                            first->second->part(), data->part(), address_),
                                "decode their selects so that the ranges do not overlap");
            }
            check_access_time(spec);
        }
    }

    void check_access_time(const PortSpec& port) {
        const Pin* slowest = nullptr;
        Time late;
        for (const Pins* group : {&port.control, &port.address}) {
            for (const Pin* pin : *group) {
                const Time needs = time_rating(*pin, Rating::access_time);
                if (needs == Time{} || arrivals_.changes(pin->net()).last < cpu_.began()) continue;
                const Time over = arrivals_.latest(pin->net(), cpu_.began()) + needs + setup_ - cpu_.now();
                if (over <= late) continue;
                slowest = pin;
                late = over;
            }
        }
        if (slowest == nullptr || !reported_.emplace("access-time", slowest->part()).second) return;

        const Time needs = time_rating(*slowest, Rating::access_time);
        const Time window = cpu_.now() - arrivals_.changes(slowest->net()).last;
        inspection_.add(
            needs > window ? Violation::Level::error : Violation::Level::warning, "access-time", {slowest},
            fmt::format("data takes {} from {}, and a read of ${:06X} allows {}, or {} with the worst delays "
                        "of the CPU and the gates",
                        format_time(needs), slowest->name(), address_, format_time(window),
                        format_time(std::max(Time{}, needs - late))),
            wait_states(late));
    }

    void look_at_strobes() {
        for (const Pin* pin : strobes_) {
            const auto [rose, fell] = arrivals_.changes(pin->net());
            const Time needs = time_rating(*pin, Rating::pulse_width);
            if (rose < cpu_.began() || pin->high() || fell - rose >= needs) continue;
            if (!reported_.emplace("pulse-width", pin->name()).second) continue;
            inspection_.add(Violation::Level::warning, "pulse-width", {pin},
                            fmt::format("{} needs a pulse of {}, and a write to ${:06X} gives {}", pin->name(),
                                        format_time(needs), address_, format_time(fell - rose)),
                            wait_states(needs - (fell - rose)));
        }
    }

    std::string wait_states(Time missing) const {
        const double hertz = cpu_.clock() != nullptr ? cpu_.clock()->frequency().hertz : 0;
        const double clocks = std::ceil(missing.seconds() * hertz);
        return fmt::format("add {} by delaying {} for this chip, or fit a faster one",
                           counted(std::llround(clocks), "wait state"), cpu_.bus().acknowledge);
    }

    void report_holes(const std::vector<std::string>& holes) {
        const Pins replies = cpu_.pins(cpu_.bus().acknowledge + " " + cpu_.bus().other_replies);
        const std::vector<const Pin*> pins(replies.begin(), replies.end());
        inspection_.add(Violation::Level::warning, "address-hole", pins,
                        fmt::format("an access to {} hangs the CPU: {} all stay high for {}", listed(holes),
                                    listed(pins), format_time(cpu_.patience())),
                        "add a bus-error timer (`boardtwin parts bus_timer`)");
    }

    Inspection& inspection_;
    const Wiring& wiring_;
    StandIn& cpu_;
    Arrivals arrivals_;
    Time setup_;
    std::vector<const Pin*> strobes_;
    std::uint32_t address_ = 0;
    std::set<std::pair<std::string, std::string>> reported_;  // By rule, and part or pin.
};

}  // namespace

void check_bus(Inspection& inspection, StandIn& cpu, const std::vector<Processor::Region>& regions) {
    if (cpu.clock() != nullptr) return BusRules(inspection, cpu).sweep(regions);
    const Pin& clock = cpu.pin(cpu.bus().clock);
    inspection.add(Violation::Level::warning, "clock-limit", {&clock},
                   fmt::format("{} has no steady clock, so the bus was not checked", clock.name()),
                   "feed it from an oscillator, directly or through gates and counters");
}

}  // namespace boardtwin

#include <fmt/format.h>

#include <algorithm>

#include "formats/text.hpp"
#include "harness/bench/plan/plan.hpp"

namespace boardtwin::bench {
namespace {

std::string far_end(const Wire& wire, const hil::Capabilities& adapter) {
    switch (wire.service) {
        case Wire::Service::rail: return wire.value != 0 ? "VCC" : "GND";
        case Wire::Service::steady: return format_quantity(wire.value, wire.unit);
        case Wire::Service::oscillator: return format_quantity(wire.value, Unit::hertz);
        case Wire::Service::none: return "-";
        case Wire::Service::adapter: break;
    }
    std::string names;
    for (const int pin : wire.pins) names += (names.empty() ? "" : " ") + adapter.pins[pin].name;
    return names;
}

std::string remarks(const Wire& wire, const Plan& plan, const hil::Capabilities& adapter) {
    std::vector<std::string> notes;
    if (wire.name == power_wire) notes.emplace_back("optional: high turns on a switch in the real parts' supply");
    if (wire.service == Wire::Service::oscillator) notes.emplace_back("an oscillator or crystal of its own");
    if (wire.service == Wire::Service::none && wire.ends.size() > 1) notes.emplace_back("joined to each other");
    if (wire.service == Wire::Service::none && (wire.to_part || wire.from_part))
        notes.emplace_back("not on the adapter");
    if (wire.resistor) notes.emplace_back(*wire.resistor ? "with a pull-up" : "with a pull-down");
    if (wire.wired() && wire.is_ladder()) notes.emplace_back("an R-2R ladder, the lowest bit first");
    if (wire.wired() && wire.signal == Wire::Signal::analog) {
        const bool direct = wire.unit == Unit::volt && wire.least == 0 && wire.most == adapter.high.volts;
        notes.push_back(fmt::format("{}{} to {}", direct ? "" : "through a stage that maps the adapter's range to ",
                                    format_quantity(wire.least, wire.unit), format_quantity(wire.most, wire.unit)));
    }
    if (wire.wired() && wire.signal == Wire::Signal::loop && !adapter.serial) {
        notes.emplace_back(wire.to_part ? "through a MIDI output's resistors" : "through an optocoupler");
    }
    if (wire.divisor != 0) {
        const double hertz = adapter.fastest_clock.hertz / static_cast<double>(wire.divisor);
        notes.push_back(fmt::format("runs at {}{}", format_quantity(hertz, Unit::hertz),
                                    wire.clocking == Wire::Clocking::kept ? " between batches" : ""));
    }
    if (plan.cpu == Plan::Cpu::held && wire.to_part && wire.from_part && !wire.resistor) {
        notes.emplace_back("through 1 kΩ");
    }
    return fmt::format("{}", fmt::join(notes, "; "));
}

constexpr const char* latch_text = R"(
The latch, from a 74HC00 and a 74HC74, whose D and PRE inputs go to VCC:
  STROBE       is the NAND of UDS and LDS, and also goes to CLR of both flip-flops
  ACKNOWLEDGE  goes to CLK of the first, whose inverted output is DTACK
  ERROR        goes to CLK of the second, whose inverted output is BERR
)";

}  // namespace

std::string wiring_table(const BenchFile& bench, const Plan& plan) {
    using Row = std::array<std::string, 5>;
    std::vector<Row> rows{{"Real pins", "", "Adapter", "Net", ""}};
    for (const Wire& wire : plan.wires) {
        const bool bare = wire.service == Wire::Service::none && !wire.resistor && wire.ends.size() < 2;
        if (bare && (wire.spare || (!wire.to_part && !wire.from_part))) continue;
        std::string names;
        for (const Wire::End& end : wire.ends) names += (names.empty() ? "" : " ") + end.name;
        const char* arrow = !wire.wired() ? "" : !wire.from_part ? "<--" : wire.to_part ? "<->" : "-->";
        rows.push_back({names.empty() ? wire.name : names, arrow, far_end(wire, bench.adapter),
                        plan.cpu == Plan::Cpu::held ? "" : wire.net, remarks(wire, plan, bench.adapter)});
    }
    std::array<std::size_t, 5> widths{};
    for (const Row& row : rows) {
        // A long cell pushes its own row out, and no other.
        for (std::size_t i = 0; i < row.size(); ++i)
            widths[i] = std::max(widths[i], row[i].size() > 24 ? 0 : row[i].size());
    }
    std::string text =
        fmt::format("{} of {}, on the {}, {}{}. Join the grounds first.\n\n", listed(plan.parts), printable(plan.board),
                    bench.adapter.name, name_of(plan.setup.timing), plan.shadow ? ", in shadow mode" : "");
    for (const Row& row : rows) {
        std::string line;
        for (std::size_t i = 0; i < row.size(); ++i) line += fmt::format("{:<{}}  ", printable(row[i]), widths[i]);
        text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
    }
    if (!bench.adapter.own_wiring.empty()) text += '\n' + bench.adapter.own_wiring + '\n';
    return text + (plan.cpu == Plan::Cpu::held ? latch_text : "");
}

}  // namespace boardtwin::bench

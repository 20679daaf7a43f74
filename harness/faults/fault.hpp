// A fault as a scenario gives it. Its names are checked when it meets its board. docs/faults.md has the format.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/document.hpp"
#include "formats/units.hpp"
#include "sim/board/netlist.hpp"

namespace boardtwin {

struct Scenario;

struct Fault {
    enum class Kind : std::uint8_t {
        open,
        stuck,
        short_circuit,
        delay,
        glitch,
        flip,
        ramp,
        brown_out,
        clock,
        value,
        tolerance
    };

    Kind kind = Kind::open;
    Node keys;
    Node subject;                    ///< The entry that gives the kind.
    std::vector<std::string> names;  ///< Of nets and pins, for the kinds that act on those.

    Time at;
    std::optional<Time> lasting;
    std::optional<Time> every;  ///< The mean gap between episodes.
    std::optional<Time> width;  ///< Of one episode.

    /// For an error about the subject.
    [[noreturn]] void refuse(std::string message, std::string hint) const {
        throw InputError(subject.where, std::move(message), std::move(hint));
    }
};

/// As expand_names(), and "cpu.A14..A16" too.
std::vector<std::string> nets_and_pins(const Node& subject);
Fault parse_fault(const Node& node);
/// Those from power-on, and then those of its steps.
std::vector<Fault> faults_of(const Scenario& scenario);
/// From "stuck: AS, level: high", with or without braces, and with = or : alike.
Node fault_from_text(std::string text, const Location& where);

/// Gives a contact that can open to each pin that needs one for this fault.
void make_room_for(const Fault& fault, Netlist& netlist);
/// Whether `name` is this pin's, or that of its net.
bool names_pin(std::string_view name, const Netlist::Part& part, std::size_t pin);
inline bool is_pin_name(std::string_view name) { return name.find('.') != std::string_view::npos; }

}  // namespace boardtwin

// What a step asks of a live board. A scenario's board is built with all its steps in view, and a live one is not.
#pragma once

#include <optional>
#include <string>

#include "harness/faults/fault.hpp"

namespace boardtwin {

/// An ear must listen from power-on, and slows the board. One that follows notes slows it more.
enum class Hearing : std::uint8_t { none, sound, notes };

struct StepNeeds {
    explicit StepNeeds(const Node& step);

    /// Whether its fault cuts off a pin that has no contact to open.
    bool lacks_room_in(const Netlist& netlist) const;

    Hearing hearing = Hearing::none;
    std::optional<Fault> fault;
    std::string played_file;
    bool restarts = false;
    /// It restarts the board, expects the finding, or takes no time and may remove the cause.
    bool fits_a_lockup = false;
};

}  // namespace boardtwin

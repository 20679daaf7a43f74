// A board's pins, seen with their datasheets.
#pragma once

#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "formats/text.hpp"
#include "sim/board/board.hpp"

namespace boardtwin {

/// What a pin can do to its net.
enum class PinRole : std::uint8_t { none, push_pull, tri_state, open_drain, resistor, contact, rail };

class Wiring {
public:
    explicit Wiring(Board& board);

    Board& board() const { return board_; }
    /// Those of the parts, in the order of the board file.
    const std::vector<const Pin*>& pins() const { return pins_; }
    const std::vector<Net*>& nets() const { return nets_; }

    /// Null for a pin that belongs to no part, such as the supply's.
    const Part* owner(const Pin& pin) const;
    Location where(const Pin& pin) const;
    std::optional<double> rating(const Pin& pin, Rating rating) const;
    PinRole role(const Pin& pin) const;
    /// The pins of `net` that have this role.
    std::vector<const Pin*> with_role(const Net& net, PinRole role) const;

    /// Whether the gate or channel that the pin belongs to leads anywhere.
    bool in_use(const Pin& pin) const { return entries_.at(&pin).in_use; }
    /// Whether the chip acts on this pin's level, and has no resistor of its own on it.
    bool needs_level(const Pin& pin) const;
    /// Whether there can be a time when nothing drives the net. A bus between its cycles does not count.
    bool can_float(const Net& net) const;
    /// "is 2 MHz, and the MC68000 needs at least 4 MHz"; empty if the pin takes this clock.
    std::string clock_fault(const Pin& pin, Frequency frequency) const;

private:
    struct Entry {
        const Part* part;
        const Location* where;
        bool in_use;
    };

    Board& board_;
    std::vector<const Pin*> pins_;
    std::vector<Net*> nets_;
    std::unordered_map<const Pin*, Entry> entries_;
};

std::string listed(const std::vector<const Pin*>& pins);

}  // namespace boardtwin

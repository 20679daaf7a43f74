// A scratch copy of the glue logic that a CPU's pins reach. Levels can be tried on it, unknown ones too, without
// touching the board.
#pragma once

#include <cstdint>
#include <map>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "sim/circuit.hpp"
#include "sim/logic_cell.hpp"

namespace boardtwin {

class Glue {
public:
    /// Nets, by their number here, which lasts from one copy() to the next.
    using Group = std::vector<std::uint32_t>;

    /// The logic that `driven` reaches moves with bus cycles. That which only `others` reach is copied too.
    void copy(Circuit& circuit, const Pins& driven, const Pins& others);

    /// Call for every net that will be read, and then seal().
    Group group(const Pins& pins);
    bool moves_with_bus(Net& net) const;
    /// Whether the net of this pin of the CPU carries just what the pin drives. Call after reload().
    bool follows(const Pin& pin) const;
    /// Any driver that is neither copied nor in `ignored` is taken as steady, and rewires the circuit when it changes.
    void seal(const std::unordered_set<const Pin*>& ignored);

    /// Takes the steady drivers from the board as it is now, and lets go of everything else.
    void reload();
    /// The CPU's pins on these nets drive these levels; with force(), they override all other drivers.
    void drive(const Group& nets, Bits levels) { set(nets, levels, false); }
    void force(const Group& nets, Bits levels) { set(nets, levels, true); }
    /// `elapsed` runs from reload(), for cells with a delay.
    void settle(Time elapsed);

    Bits read(const Group& nets) const;
    /// For nets that are read at every step: their levels are kept up to date from now to the next copy().
    enum class View : std::uint32_t {};
    View view(const Pins& pins);
    Bits read(View nets) const { return views_[static_cast<std::size_t>(nets)]; }
    /// What these nets hold when only steady drivers are on them. Unknown where one is stronger than a pull.
    Bits resting(const Group& nets) const;
    /// The nets that move with the bus and that something other than glue or a bus port listens to.
    const Group& guarded() const { return guarded_; }
    /// Drivers disagree, or a fault does something that this copy cannot follow.
    bool needs_pins() const { return needs_pins_; }
    Time longest_delay() const { return longest_delay_; }

private:
    enum class Value : std::uint8_t { low, high, unknown, off };
    struct Driver {
        const Pin* pin = nullptr;
        std::uint32_t node = 0;
        Value value = Value::off;
    };
    struct Node {
        Net* net = nullptr;
        std::uint32_t leader = 0;  // Of nets that are joined, only the leader's node is used.
        std::uint32_t cpu_driver = 0;
        std::uint32_t copied_listeners = 0;  // On this very net, leader or not.
        bool moves = false;
        bool forced = false;
        bool unresolved = false;
        Value value = Value::high;
        Resolution steady;
        std::vector<const Pin*> steady_pins;
        std::vector<std::uint32_t> drivers;
        std::vector<std::pair<std::uint32_t, unsigned>> seen_in;  // Views, and its bit in each.
    };

    struct Cell {
        const LogicCell* cell = nullptr;
        View inputs{};
        std::vector<std::uint32_t> drivers;
        Bits last_inputs;
        Bits result;
        Time low_since;
    };

    std::uint32_t node_of(Net& net);
    std::uint32_t leader_of(Net& net) { return node_of(net.leader()); }
    void reload(std::uint32_t number);
    std::uint32_t add_driver(const Pin& pin);
    void set(const Group& nets, Bits levels, bool forced);
    void update(Cell& cell, Time elapsed);
    void resolve(Node& node);
    void assign(Node& node, Value value);
    static Value value_of(Bits bits, std::size_t bit);

    std::vector<Node> nodes_;
    std::unordered_map<const Net*, std::uint32_t> numbers_;
    std::vector<Driver> drivers_;
    std::vector<Bits> views_;
    std::map<Group, View> known_views_;  // Chips on a bus share theirs.
    std::vector<Cell> cells_;            // Each after those that feed it.
    Group guarded_;
    bool needs_pins_ = false;
    Time longest_delay_;
};

}  // namespace boardtwin

#include "sim/bus/glue.hpp"

#include <algorithm>
#include <utility>

#include "sim/bus/cell_order.hpp"

namespace boardtwin {

void Glue::copy(Circuit& circuit, const Pins& driven, const Pins& others) {
    drivers_.clear();
    cells_.clear();
    views_.clear();
    known_views_.clear();
    for (std::uint32_t number = 0; number < nodes_.size(); ++number) {
        const std::uint32_t leader = leader_of(*nodes_[number].net);
        nodes_[number] = {nodes_[number].net, leader};
    }

    std::unordered_set<const Net*> reached;
    for (const Pin* pin : driven) {
        const std::uint32_t own = node_of(pin->net());
        const std::uint32_t driver = add_driver(*pin);
        nodes_[own].cpu_driver = driver;
        nodes_[drivers_[driver].node].moves = true;
        reached.insert(&pin->net().leader());
    }
    group(others);
    for (const Pin* pin : others) reached.insert(&pin->net().leader());

    const auto is_reached = [&](const Pin* pin) { return reached.contains(&pin->net().leader()); };
    for (const LogicCell* cell : cells_in_signal_order(circuit.cells)) {
        const Pins& inputs = cell->inputs();
        if (std::none_of(inputs.begin(), inputs.end(), is_reached)) continue;
        Cell copy{cell, view(inputs)};
        const bool moves =
            std::any_of(inputs.begin(), inputs.end(), [&](auto* pin) { return moves_with_bus(pin->net()); });
        for (const Pin* output : cell->outputs()) {
            reached.insert(&output->net().leader());
            copy.drivers.push_back(add_driver(*output));
            nodes_[drivers_.back().node].moves |= moves;
        }
        for (const Pin* input : inputs) ++nodes_[node_of(input->net())].copied_listeners;
        longest_delay_ = std::max(longest_delay_, cell->delay());
        cells_.push_back(std::move(copy));
    }
}

std::uint32_t Glue::node_of(Net& net) {
    for (Net* each : {&net.leader(), &net}) {
        if (numbers_.try_emplace(each, nodes_.size()).second) nodes_.push_back({each, numbers_.at(&net.leader())});
    }
    return numbers_.at(&net);
}

std::uint32_t Glue::add_driver(const Pin& pin) {
    const std::uint32_t node = leader_of(pin.net());
    nodes_[node].drivers.push_back(drivers_.size());
    drivers_.push_back({&pin, node});
    return drivers_.size() - 1;
}

Glue::Group Glue::group(const Pins& pins) {
    Group nets;
    for (const Pin* pin : pins) nets.push_back(node_of(pin->net()));
    return nets;
}

Glue::View Glue::view(const Pins& pins) {
    const Group nets = group(pins);
    const auto [entry, fresh] = known_views_.try_emplace(nets, static_cast<View>(views_.size()));
    if (!fresh) return entry->second;
    for (unsigned bit = 0; bit < nets.size(); ++bit)
        nodes_[nodes_[nets[bit]].leader].seen_in.emplace_back(views_.size(), bit);
    views_.push_back(read(nets));
    return entry->second;
}

bool Glue::moves_with_bus(Net& net) const {
    const auto entry = numbers_.find(&net.leader());
    return entry != numbers_.end() && nodes_[entry->second].moves;
}

bool Glue::follows(const Pin& pin) const {
    const Node& node = nodes_[numbers_.at(&pin.net().leader())];
    return node.drivers.size() == 1 && node.steady.strength == Strength::pull;
}

void Glue::seal(const std::unordered_set<const Pin*>& ignored) {
    std::unordered_set<const Pin*> copied;
    for (const Driver& driver : drivers_) copied.insert(driver.pin);
    for (Node& node : nodes_) {
        if (&node != &nodes_[node.leader]) continue;
        if (node.moves) {
            node.net->shape_routes();
            for (Net* net : node.net->joined()) net->shape_routes();
        }
        for (Pin* pin : node.net->pins()) {
            const bool inert = pin->spec().kind == PinKind::input && pin->driven() == Level::floating;
            if (inert || copied.contains(pin) || ignored.contains(pin)) continue;
            node.steady_pins.push_back(pin);
            pin->shape_routes();
        }
    }
}

void Glue::reload() {
    for (Driver& driver : drivers_) driver.value = Value::off;
    for (Cell& cell : cells_) {
        cell.last_inputs = {~std::uint64_t{0}, ~std::uint64_t{0}};  // No inputs can equal these.
        cell.low_since = Time::never();
    }
    guarded_.clear();
    for (std::uint32_t number = 0; number < nodes_.size(); ++number) reload(number);
    // Only now, since steady drivers that disagree among themselves do so whatever the bus does.
    needs_pins_ = std::any_of(nodes_.begin(), nodes_.end(), [](const Node& node) {
        // An output that is shorted to the bus may change in the middle of a cycle.
        const auto is_output = [](const Pin* pin) { return pin->spec().kind != PinKind::passive; };
        return node.net->delays > 0 || (node.moves && node.net->shorted() &&
                                        std::any_of(node.steady_pins.begin(), node.steady_pins.end(), is_output));
    });
}

void Glue::reload(std::uint32_t number) {
    Node& node = nodes_[number];
    node.forced = false;
    node.steady = {};
    for (const Pin* pin : node.steady_pins) node.steady.add(pin->driven(), pin->strength());
    resolve(node);

    const auto needs_edges = [&](const Net* net) {
        const auto entry = numbers_.find(net);
        return net->edge_listeners() > (entry != numbers_.end() ? nodes_[entry->second].copied_listeners : 0);
    };
    const std::vector<Net*>& joined = node.net->joined();
    if (node.moves && (needs_edges(node.net) || std::any_of(joined.begin(), joined.end(), needs_edges))) {
        guarded_.push_back(number);
    }
}

Glue::Value Glue::value_of(Bits bits, std::size_t bit) {
    if ((bits.unknown >> bit & 1) != 0) return Value::unknown;
    return (bits.value >> bit & 1) != 0 ? Value::high : Value::low;
}

void Glue::set(const Group& nets, Bits levels, bool forced) {
    for (std::size_t bit = 0; bit < nets.size(); ++bit) {
        Node& node = nodes_[nodes_[nets[bit]].leader];
        if (forced) {
            needs_pins_ = needs_pins_ || node.net->shorted() || node.steady.strength >= Strength::supply;
            node.forced = true;
            assign(node, value_of(levels, bit));
        } else {
            drivers_[nodes_[nets[bit]].cpu_driver].value = value_of(levels, bit);
            resolve(node);
        }
    }
}

void Glue::resolve(Node& node) {
    if (node.forced) return;
    // Resolve twice, with every unknown driver low and then high. If the two agree, the net is known.
    const auto with_unknowns = [&](Level unknown) {
        Resolution resolution = node.steady;
        for (const std::uint32_t index : node.drivers) {
            const Driver& driver = drivers_[index];
            Level level = driver.value == Value::unknown ? unknown
                          : driver.value == Value::low   ? Level::low
                                                         : Level::high;
            const bool open = level == Level::high && driver.pin->spec().kind == PinKind::open_drain;
            if (driver.value == Value::off || open) level = Level::floating;
            resolution.add(level, driver.pin->strength());
        }
        needs_pins_ = needs_pins_ || resolution.contention;
        if (resolution.level == Level::clock) return Value::unknown;
        return resolution.level == Level::low ? Value::low : Value::high;
    };
    const Value low = with_unknowns(Level::low);
    const auto is_unknown = [&](std::uint32_t index) { return drivers_[index].value == Value::unknown; };
    const bool certain = std::none_of(node.drivers.begin(), node.drivers.end(), is_unknown);
    assign(node, certain || low == with_unknowns(Level::high) ? low : Value::unknown);
}

void Glue::assign(Node& node, Value value) {
    const Value before = std::exchange(node.value, value);
    if (before == value) return;
    const std::uint64_t high = before == Value::high || value == Value::high ? 1 : 0;
    const std::uint64_t unknown = before == Value::unknown || value == Value::unknown ? 1 : 0;
    for (const auto& [index, bit] : node.seen_in) {
        views_[index].value ^= high << bit;
        views_[index].unknown ^= unknown << bit;
    }
}

void Glue::settle(Time elapsed) {
    for (Cell& cell : cells_) {
        update(cell, elapsed);
        // A line with many drivers is resolved once, after the last of them.
        for (const std::uint32_t driver : cell.drivers) {
            Node& node = nodes_[drivers_[driver].node];
            if (driver == node.drivers.back() && std::exchange(node.unresolved, false)) resolve(node);
        }
    }
}

void Glue::update(Cell& cell, Time elapsed) {
    const Bits inputs = read(cell.inputs);
    const bool delayed = cell.cell->delay() != Time{};
    if (inputs == cell.last_inputs && !delayed) return;
    if (inputs != cell.last_inputs) cell.result = evaluate(cell.cell->function(), inputs);
    cell.last_inputs = inputs;

    Bits outputs = cell.result;
    if (delayed) {
        const Bits all_high{(std::uint64_t{1} << cell.drivers.size()) - 1};
        cell.low_since = outputs == all_high ? Time::never() : std::min(cell.low_since, elapsed);
        if (outputs.unknown == 0 && outputs != all_high && elapsed < cell.low_since + cell.cell->delay()) {
            outputs = all_high;
        }
    }
    for (std::size_t bit = 0; bit < cell.drivers.size(); ++bit) {
        Driver& driver = drivers_[cell.drivers[bit]];
        if (std::exchange(driver.value, value_of(outputs, bit)) != value_of(outputs, bit))
            nodes_[driver.node].unresolved = true;
    }
}

Bits Glue::read(const Group& nets) const {
    Bits bits;
    for (std::size_t bit = 0; bit < nets.size(); ++bit) {
        const Value value = nodes_[nodes_[nets[bit]].leader].value;
        bits.value |= static_cast<std::uint64_t>(value == Value::high) << bit;
        bits.unknown |= static_cast<std::uint64_t>(value == Value::unknown) << bit;
    }
    return bits;
}

Bits Glue::resting(const Group& nets) const {
    Bits bits;
    for (std::size_t bit = 0; bit < nets.size(); ++bit) {
        const Node& node = nodes_[nodes_[nets[bit]].leader];
        if (node.drivers.size() > 1 ||
            (node.steady.level != Level::floating && node.steady.strength > Strength::pull)) {
            bits.unknown |= std::uint64_t{1} << bit;
        } else if (node.steady.level != Level::low) {
            bits.value |= std::uint64_t{1} << bit;
        }
    }
    return bits;
}

}  // namespace boardtwin

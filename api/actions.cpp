#include "api/actions.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/text.hpp"
#include "harness/faults/injector.hpp"
#include "sim/board/addresses.hpp"
#include "sim/board/wiring_rules.hpp"
#include "sim/bus/port.hpp"

namespace boardtwin {
namespace {

void cut_loose(Node& node) {
    node.where = {};
    if (node.kind == Node::Kind::scalar && same_name(node.key, "file") && !node.scalar.empty()) {
        node.scalar = std::filesystem::absolute(node.scalar);
    }
    for (Node& child : node.children) cut_loose(child);
}

Pin& forcing_pin(Net& net) {
    static const PinSpec spec{"OUT", PinKind::passive};
    for (Pin* pin : net.pins()) {
        if (&pin->spec() == &spec && &pin->net() == &net) return *pin;
    }
    Pin& pin = net.circuit().add_pin(net, "force", spec);
    pin.set_strength(Strength::overriding);
    net.circuit().rejoin();
    return pin;
}

/// Whether any of them leads to the CPU or to a chip's bus interface, at once or through gates.
bool bear_on_bus(Board& board, Nets nets) {
    const auto reached = [&](const Pins& pins) {
        const auto among_them = [&](const Pin* pin) {
            return std::count(nets.begin(), nets.end(), &pin->net().leader());
        };
        return std::any_of(pins.begin(), pins.end(), among_them);
    };
    for (Net*& net : nets) net = &net->leader();
    std::vector<LogicCell*> cells = board.circuit().cells;
    const auto pass_through = [&](const LogicCell* cell) {
        if (!reached(cell->inputs())) return false;
        for (const Pin* pin : cell->outputs()) nets.push_back(&pin->net().leader());
        return true;
    };
    while (std::erase_if(cells, pass_through) > 0) continue;
    for (const BusPort* port : board.circuit().ports) {
        if (reached(port->spec().control) || reached(port->spec().address) || reached(port->spec().data)) return true;
    }
    return reached(dynamic_cast<Part&>(*board.processor()).pins());
}

/// A transaction cannot follow a change in mid-cycle, so the bus is given notice, as it is for a fault.
void finish_transactions(Session& session, const Nets& nets) {
    const Time notice = session.faults().notice();
    if (notice == Time{} || session.now() == Time{} || pending_end(session)) return;
    if (!bear_on_bus(session.board(), nets)) return;
    const auto hold = [&circuit = session.board().circuit()](int change) {
        circuit.pin_holds += change;
        circuit.rewired();
    };
    hold(1);
    const Subscription held(nullptr, [&](void*) { hold(-1); });
    session.run_for(notice);
}

}  // namespace

Node step_from_text(std::string_view text) {
    Node step = parse_document(text, "step");
    cut_loose(step);
    return step;
}

Node step_from_keys(const std::string& name, const std::vector<std::pair<std::string, std::string>>& keys) {
    Node body{Node::Kind::map, {}, name};
    for (const auto& [key, value] : keys) body.children.push_back({Node::Kind::scalar, {}, key, value});
    return {Node::Kind::map, {}, "", "", {body}};
}

Nets find_logic_nets(const Board& board, std::string_view names) {
    Nets nets = find_nets(board, names, {});
    if (nets.size() > 64) throw InputError({}, fmt::format("{} nets make no 64-bit number", nets.size()), "name fewer");
    for (const Net* net : nets) {
        if (net->analog() == nullptr) continue;
        throw InputError({}, net->name() + " is an analog net", "read its voltage, and set it with a `level` step");
    }
    return nets;
}

Action force_action(std::string names, std::optional<std::uint64_t> value) {
    return [names = std::move(names), value](Session& session) {
        const Nets nets = find_logic_nets(session.board(), names);
        for (const Net* net : nets) {
            if (is_supply(net->name())) throw InputError({}, net->name() + " is a supply rail", "use `power_cycle`");
        }
        if (value && nets.size() < 64 && *value >> nets.size() != 0) {
            throw InputError({}, fmt::format("{} does not fit on {}", *value, names), "each net holds one bit");
        }
        return as_stimulus(session, {[&session, nets, value] {
                               finish_transactions(session, nets);
                               Pins pins;
                               for (Net* net : nets) pins.push_back(&forcing_pin(*net));
                               value ? pins.drive(*value) : pins.release();
                           }});
    };
}

Action write_action(std::string address, std::vector<std::uint8_t> bytes) {
    return [address = std::move(address), bytes = std::move(bytes)](Session& session) {
        Processor& processor = session.processor({});
        const std::uint32_t first = find_data_address(session.board(), address, {});
        require_memory(session, first, bytes.size(), {});
        return as_stimulus(session, {[&processor, first, bytes] {
                               for (std::uint32_t i = 0; i < bytes.size(); ++i) processor.poke(first + i, bytes[i]);
                           }});
    };
}

}  // namespace boardtwin

#include "harness/check/wiring.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "sim/board/wiring_rules.hpp"

namespace boardtwin {
namespace {

bool section_in_use(const Part& part, int section) {
    bool has_outputs = false;
    for (const Pin* pin : part.pins()) {
        if (only_listens(pin->spec().kind) || (section != 0 && pin->spec().section != section)) continue;
        if (pin->connected()) return true;
        has_outputs = true;
    }
    return section == 0 && !has_outputs;
}

}  // namespace

Wiring::Wiring(Board& board) : board_(board) {
    std::unordered_set<const Net*> seen;
    for (std::size_t p = 0; p < board.parts().size(); ++p) {
        const Part& part = *board.parts()[p];
        const Netlist::Part& written = board.netlist().parts[p];
        for (std::size_t i = 0; i < part.pins().size(); ++i) {
            const Pin* pin = part.pins()[i];
            const Location& line = written.pins[i].where;
            pins_.push_back(pin);
            entries_[pin] = {&part, line.file.empty() ? &written.where : &line,
                             section_in_use(part, pin->spec().section)};
            if (seen.insert(&pin->net()).second) nets_.push_back(&pin->net());
        }
    }
}

const Part* Wiring::owner(const Pin& pin) const {
    const auto entry = entries_.find(&pin);
    return entry != entries_.end() ? entry->second.part : nullptr;
}

Location Wiring::where(const Pin& pin) const { return *entries_.at(&pin).where; }

std::optional<double> Wiring::rating(const Pin& pin, Rating rating) const {
    for (const Limit& limit : pin.spec().limits) {
        if (limit.rating != rating) continue;
        if (limit.parameter.empty()) return limit.values.front();
        const Part& part = *owner(pin);
        if (limit.values.empty()) return part.parameters().number(limit.parameter);
        for (const ParameterSpec& spec : part.type().parameters) {
            if (spec.name != limit.parameter) continue;
            const auto choice = std::find(spec.choices.begin(), spec.choices.end(), part.parameters().text(spec.name));
            return limit.values.at(choice - spec.choices.begin());
        }
    }
    return std::nullopt;
}

PinRole Wiring::role(const Pin& pin) const {
    switch (pin.spec().kind) {
        case PinKind::output: return PinRole::push_pull;
        case PinKind::tri_state:
        case PinKind::bidirectional: return PinRole::tri_state;
        case PinKind::open_drain: return PinRole::open_drain;
        default: break;
    }
    const bool passive = pin.spec().kind == PinKind::passive;
    if (pin.strength() == Strength::pull) return pin.driven() != Level::floating ? PinRole::resistor : PinRole::none;
    if (passive && owner(pin) != nullptr) return PinRole::contact;
    return passive && pin.driven() != Level::floating ? PinRole::rail : PinRole::none;
}

std::vector<const Pin*> Wiring::with_role(const Net& net, PinRole wanted) const {
    std::vector<const Pin*> found;
    for (const Pin* pin : net.pins()) {
        if (role(*pin) == wanted) found.push_back(pin);
    }
    return found;
}

bool Wiring::needs_level(const Pin& pin) const {
    if (owner(pin)->type().off_board || role(pin) == PinRole::resistor) return false;
    const bool logic_input = pin.spec().kind == PinKind::input && pin.spec().family != Family::none;
    return logic_input || rating(pin, Rating::reset_length);
}

bool Wiring::can_float(const Net& net) const {
    return net.analog() == nullptr && std::all_of(net.pins().begin(), net.pins().end(), [&](const Pin* pin) {
               const PinRole its = role(*pin);
               return its == PinRole::none || its == PinRole::open_drain || its == PinRole::contact;
           });
}

std::string Wiring::clock_fault(const Pin& pin, Frequency frequency) const {
    // A chip is sold for a nominal frequency, and a crystal is a little off it.
    constexpr double tolerance = 1.001;
    const auto say = [&](const char* bound, double limit) {
        return fmt::format("is {}, and the {} {} {}", format_quantity(frequency.hertz, Unit::hertz),
                           owner(pin)->type().name, bound, format_quantity(limit, Unit::hertz));
    };
    const std::optional<double> slowest = rating(pin, Rating::slowest_clock);
    const std::optional<double> fastest = rating(pin, Rating::fastest_clock);
    if (slowest && frequency.hertz * tolerance < *slowest) return say("needs at least", *slowest);
    if (fastest && frequency.hertz > *fastest * tolerance) return say("takes at most", *fastest);
    return "";
}

std::string listed(const std::vector<const Pin*>& pins) {
    std::vector<std::string> names;
    names.reserve(pins.size());
    for (const Pin* pin : pins) names.push_back(pin->name());
    return listed(names);
}

}  // namespace boardtwin

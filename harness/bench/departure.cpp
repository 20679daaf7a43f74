// Says how a replay departs from its recording.
#include "harness/bench/departure.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/text.hpp"

namespace boardtwin::bench {
namespace {

std::string name_on(const Plan& plan, int pin) {
    for (const Wire& wire : plan.wires) {
        if (std::count(wire.pins.begin(), wire.pins.end(), pin) > 0) return wire.name;
    }
    return "another pin";
}

/// Of a `drive`, only the pins in `shown`.
std::string deed(const Plan& plan, const hil::Action& action, const hil::PinSet& shown) {
    using Kind = hil::Action::Kind;
    const std::string pin = name_on(plan, action.pin);
    switch (action.kind) {
        case Kind::drive: break;
        case Kind::toggle: return fmt::format("gives {} edges to {}", action.count, pin);
        case Kind::pause:
        case Kind::await: return "waits for the part";
        case Kind::sample: return "reads the pins";
        case Kind::measure: return "measures " + pin;
        case Kind::send: return fmt::format("sends ${:02X} to {}", action.count, pin);
        case Kind::clock:
        case Kind::keep: return "changes the clock on " + pin;
        case Kind::strobe: return "makes a bus cycle on " + pin;
    }
    std::vector<std::string> levels;
    for (std::size_t i = 0; i < shown.size(); ++i) {
        const std::string level = !action.driven[i] ? " free" : action.high[i] ? " high" : " low";
        if (shown[i] && action.pins[i]) levels.push_back(name_on(plan, static_cast<int>(i)) + level);
    }
    return "sets " + listed(levels);
}

}  // namespace

std::optional<Failure> departure(const Plan& plan, const hil::Batch& asked, const hil::Batch* recorded, Time now) {
    const std::string departs = "the run departs from the recording at ";
    if (recorded == nullptr)
        return Failure{{}, departs + format_time(now), "the recording ends there, and the run goes on"};
    const auto [ours, theirs] =
        std::mismatch(asked.actions.begin(), asked.actions.end(), recorded->actions.begin(), recorded->actions.end());
    const bool we_act = ours != asked.actions.end(), they_act = theirs != recorded->actions.end();
    if (!we_act && !they_act && asked.until == recorded->until) return std::nullopt;

    hil::PinSet differing;
    if (we_act && they_act) {
        differing = (ours->pins ^ theirs->pins) | (ours->driven ^ theirs->driven) | (ours->high ^ theirs->high);
    }
    // The batches of a held CPU have no times of their own.
    const bool timed = plan.cpu != Plan::Cpu::held;
    const auto tell = [&](const hil::Action* action, const hil::Batch& batch) {
        const hil::PinSet shown = action != nullptr && (action->pins & differing).any() ? differing : ~hil::PinSet();
        return (action != nullptr ? deed(plan, *action, shown) : "does nothing more") +
               (timed ? fmt::format(" at {:.9f} s", (action != nullptr ? action->at : batch.until).seconds()) : "");
    };
    const Time at = std::min(we_act ? ours->at : asked.until, they_act ? theirs->at : recorded->until);
    return Failure{{},
                   departs + format_time(timed ? at : now),
                   fmt::format("the run {}\nthe recording {}", tell(we_act ? &*ours : nullptr, asked),
                               tell(they_act ? &*theirs : nullptr, *recorded))};
}

}  // namespace boardtwin::bench

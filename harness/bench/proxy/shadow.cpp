#include "harness/bench/proxy/shadow.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include "formats/text.hpp"

namespace boardtwin::bench {
namespace {

const char* goes(bool high) { return high ? "goes high" : "goes low"; }

}  // namespace

Shadow::Shadow(const Plan& plan, const Tolerances& tolerances)
    : plan_(plan), tolerances_(tolerances), from_(tolerances.from) {
    // A clock that runs on between batches leaves the part's dividers in a phase of their own.
    constexpr double uncertain_clocks = 8;
    Time slack;
    for (const Wire& wire : plan.wires) {
        if (!plan.stepped() || !wire.to_part) continue;
        own_clock_ = own_clock_ || wire.service == Wire::Service::oscillator;
        if (wire.clocking != Wire::Clocking::kept || !wire.clock) continue;
        kept_clock_ = true;
        slack = std::max(slack, Time::from_seconds(uncertain_clocks / wire.clock->hertz));
    }
    // A CPU starts as its reset wire lets go, which is the last of many.
    if (plan.cpu == Plan::Cpu::free) slack = microseconds(100);
    tolerance_ = tolerances.time.value_or(microseconds(plan.stepped() ? 5 : 50) + slack);
}

void Shadow::Side::note(Time at, bool high) {
    if (!level) level_before = high;
    if (level && *level != high) edges.push_back({at, high});
    level = high;
}

void Shadow::restart(Time from) {
    from_ = from;
    for (auto& entry : tracks_) entry.second.started = false;
}

void Shadow::found(Difference difference) {
    if (!difference_ || difference.at < difference_->at) difference_ = std::move(difference);
}

void Shadow::compare_read(Time at, const hil::PinSet& pins, const hil::PinSet& model, const hil::PinSet& real) {
    if (at < from_ || ((model ^ real) & pins).none()) return;
    // Each part's pins make a number of their own.
    for (const std::string& part : plan_.parts) {
        std::int64_t expected = 0, seen = 0;
        int bit = 0;
        std::vector<std::string> differing;
        for (const Wire& wire : plan_.wires) {
            if (!wire.wired() || !pins[wire.pin()] || !wire.name.starts_with(part + ".") || bit == 62) continue;
            expected |= std::int64_t{model[wire.pin()]} << bit;
            seen |= std::int64_t{real[wire.pin()]} << bit++;
            if (model[wire.pin()] != real[wire.pin()]) differing.push_back(wire.name);
        }
        if (std::abs(expected - seen) <= tolerances_.counts) continue;
        found({at, differing.back(),
               fmt::format("{} {} from the model in a read, which should give ${:02X}", listed(differing),
                           differing.size() > 1 ? "differ" : "differs", expected),
               fmt::format("the real part gives ${:02X}", seen)});
    }
}

void Shadow::compare_analog(const Wire& wire, Time at, double least, double most, double real) {
    const double slack = tolerances_.analog * (wire.most - wire.least);
    least = std::clamp(least, wire.least, wire.most);
    most = std::clamp(most, wire.least, wire.most);
    if (at < from_ || (real >= least - slack && real <= most + slack)) return;
    found({at, wire.name,
           fmt::format("{} is {} in the model", wire.name, format_quantity(real < least ? least : most, wire.unit)),
           fmt::format("the real part gives {}, and the tolerance is {}", format_quantity(real, wire.unit),
                       format_quantity(slack, wire.unit))});
}

/// Drops what comes before the comparison begins. If the two differ as it does, that counts as an edge.
bool Shadow::start(Track& track, Time through) const {
    if (track.started) return true;
    for (Side* side : {&track.model, &track.real}) {
        for (; !side->edges.empty() && side->edges.front().at <= std::min(from_, through); side->edges.pop_front()) {
            side->level_before = side->edges.front().high;
        }
    }
    const std::optional<bool> model = track.model.level_before, real = track.real.level_before;
    if (through < from_ || !model || !real) return false;
    if (*model != *real) track.model.edges.push_front({from_, *model});
    track.agreed = from_;
    return track.started = true;
}

/// A part whose clock has run on since its last edge may well be ahead of its model.
bool Shadow::may_be_early(const Track& track) const {
    return own_clock_ || (kept_clock_ && track.agreed <= batch_began_);
}

void Shadow::judge(const Wire& wire, Track& track, Time through) {
    std::deque<Edge>&model = track.model.edges, &real = track.real.edges;
    const std::string allowed = "the tolerance is " + format_time(tolerance_);
    const auto in_model = [&] { return fmt::format("{} {} in the model", wire.name, goes(model.front().high)); };
    for (; !model.empty() && !real.empty(); model.pop_front(), real.pop_front()) {
        const Time lag = real.front().at - model.front().at;
        if (lag > tolerance_ || (Time{} - lag > tolerance_ && !may_be_early(track))) {
            return found({std::min(model.front().at, real.front().at), wire.name, in_model(),
                          fmt::format("the real pin does so {} {}, and {}", format_time({std::abs(lag.ps)}),
                                      lag > Time{} ? "later" : "earlier", allowed)});
        }
        track.agreed = std::min(model.front().at, real.front().at);
    }
    if (!model.empty() && model.front().at + tolerance_ < through) {
        found({model.front().at, wire.name, in_model(),
               fmt::format("the real pin is still {} {} later, and {}", model.front().high ? "low" : "high",
                           format_time(through - model.front().at), allowed)});
    }
    // To be early is to be one pulse ahead at the most.
    if (!real.empty() && real.front().at + tolerance_ < through && (real.size() > 2 || !may_be_early(track))) {
        found({real.front().at, wire.name,
               fmt::format("{} stays {} in the model", wire.name, real.front().high ? "low" : "high"),
               fmt::format("the real pin {}", goes(real.front().high))});
    }
}

void Shadow::judge(Time through) {
    for (auto& [wire, track] : tracks_) {
        if (start(track, through)) judge(*wire, track, through);
    }
    batch_began_ = through;
}

}  // namespace boardtwin::bench

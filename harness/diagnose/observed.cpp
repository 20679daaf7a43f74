#include "harness/diagnose/observed.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/text.hpp"
#include "harness/faults/emulator.hpp"

namespace boardtwin {
namespace {

std::size_t probed_net(const Sweep& sweep, const std::string& name, const Location& where) {
    const std::vector<std::string>& nets = sweep.nets();
    const auto found = std::find_if(nets.begin(), nets.end(), [&](const auto& net) { return same_name(net, name); });
    if (found == nets.end()) {
        throw InputError(where, fmt::format("the board has no logic net '{}' to probe", name), suggest(name, nets));
    }
    return found - nets.begin();
}

Observation parse_observation(const Sweep& sweep, const Scenario& trial, const Node& observed) {
    const bool plain = observed.kind != Node::Kind::map;
    const Node& result = plain ? observed : observed.at(trial.emulator.empty() ? "stand_alone" : "emulator");
    Observation observation{static_cast<Symptom>(parse_choice(result.text(), symptom_names(), "result", result.where))};
    const Node* probes = plain || !trial.emulator.empty() ? nullptr : observed.find("probes");
    if (probes == nullptr) return observation;
    for (const Node& probe : probes->entries()) {
        const std::size_t reading = parse_choice(probe.text(), reading_names(), "reading", probe.where);
        for (const std::string& name : expand_names(probe.key, probe.where)) {
            observation.probes[probed_net(sweep, name, probe.where)] = static_cast<Reading>(reading);
        }
    }
    return observation;
}

}  // namespace

std::vector<Scenario> observed_trials(const std::vector<Scenario>& scenarios) {
    std::vector<Scenario> trials;
    for (const Scenario& scenario : scenarios) {
        if (!scenario.observed) {
            throw InputError({scenario.file}, "this scenario does not say what the real board did",
                             "add `observed: passes`, `fails` or `hangs`, or leave the scenario out");
        }
        const Node& observed = *scenario.observed;
        if (observed.kind != Node::Kind::map) {
            trials.push_back(scenario);
            continue;
        }
        observed.allow_keys({"stand_alone", "emulator", "probes"});
        if (observed.find("emulator") == nullptr || observed.find("probes") != nullptr) observed.at("stand_alone");
        if (observed.find("stand_alone") != nullptr) trials.emplace_back(scenario).emulator.clear();
        if (observed.find("emulator") != nullptr) {
            trials.emplace_back(scenario).emulator = scenario.emulator.empty() ? all_differences() : scenario.emulator;
        }
    }
    return trials;
}

std::string digest_without_probes(const Node& node) {
    Fields parts{node.key, node.scalar};
    for (const Node& child : node.children) {
        if (!same_name(node.key, "observed") || !same_name(child.key, "probes"))
            parts.push_back(digest_without_probes(child));
    }
    return digest_text(join_fields(parts));
}

std::vector<Observation> observations_of(const Sweep& sweep) {
    std::vector<Observation> observations;
    for (const Scenario& trial : sweep.trials()) {
        observations.push_back(parse_observation(sweep, trial, trial.observed.value_or(Node{})));
    }
    return observations;
}

}  // namespace boardtwin

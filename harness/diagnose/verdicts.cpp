#include "harness/diagnose/verdicts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "formats/json.hpp"
#include "formats/text.hpp"
#include "harness/faults/emulator.hpp"

namespace boardtwin {
namespace {

using Flips = std::vector<EmulatorComparison::Flip>;

constexpr std::size_t most_suspects_shown = 10;
constexpr std::size_t most_faults_shown = 6;

const std::string& switch_name(Difference difference) { return difference_names()[static_cast<int>(difference)]; }

Json outcome_json(const Outcome& outcome) {
    return Json::object({{"status", name_of(outcome.status)},
                         {"running_s", Json::real(outcome.running.seconds())},
                         {"message", outcome.text()}});
}

Json flip_json(const EmulatorComparison::Flip& flip) {
    return Json::object({{"difference", switch_name(flip.difference)},
                         {"change", flip.change},
                         {"outcome", outcome_json(flip.outcome)}});
}

Json suspect_json(const Suspect& suspect) {
    return Json::object({{"mismatches", suspect.wrong_results + suspect.wrong_details}, {"faults", suspect.faults}});
}

std::string flips_text(const Flips& flips, const char* heading, const char* label) {
    std::string text = flips.empty() ? "" : fmt::format("\n{}\n", heading);
    for (const auto& flip : flips) {
        text +=
            fmt::format("  {:<16}{}\n", switch_name(flip.difference), flip.change.empty() ? "no change" : flip.change);
        if (!flip.change.empty()) text += fmt::format("{:<18}{} {}\n", "", label, printable(flip.outcome.text()));
    }
    return text;
}

std::string trial_name(const Scenario& trial) {
    return printable(trial.name) + (trial.emulator.empty() ? ", stand-alone" : ", under the emulator");
}

std::string suspect_text(std::size_t place, const Suspect& suspect) {
    std::string text;
    for (std::size_t i = 0; i < std::min(suspect.faults.size(), most_faults_shown); ++i) {
        text += fmt::format("{:>4} {}\n", i == 0 ? fmt::format("{}.", place) : "or", suspect.faults[i]);
    }
    if (suspect.faults.size() > most_faults_shown) {
        text += fmt::format("  or {} more\n", suspect.faults.size() - most_faults_shown);
    }
    if (suspect.fits()) return text;
    return text + fmt::format("     (at odds with {})\n",
                              counted(suspect.wrong_results + suspect.wrong_details, "observation"));
}

/// The places of the leading suspects, by what the probe would show.
std::map<Reading, std::vector<std::size_t>> places_by_reading(const Ranking& ranking, const ProbeAdvice& probe) {
    std::map<Reading, std::vector<std::size_t>> places;
    for (std::size_t i = 0; i < ranking.leaders; ++i) {
        for (const Reading reading : {Reading::low, Reading::high, Reading::floating, Reading::pulsing}) {
            if (ranking.suspects[i].repertoires[probe.trial].can(probe.net, reading)) {
                places[reading].push_back(i + 1);
            }
        }
    }
    return places;
}

std::string advice_text(const Sweep& sweep, const Ranking& ranking, const ProbeAdvice& probe) {
    std::string text =
        fmt::format("\nProbe {} in {}:\n", sweep.nets()[probe.net], trial_name(sweep.trials()[probe.trial]));
    for (const auto& [reading, places] : places_by_reading(ranking, probe)) {
        const std::size_t shown = std::min(places.size(), most_suspects_shown);
        text += fmt::format("  {:<9}leaves {}{}\n", name_of(reading), fmt::join(std::span(places).first(shown), ", "),
                            shown < places.size() ? fmt::format(" and {} more", places.size() - shown) : "");
    }
    return text + fmt::format("Then add `probes: {{{}: READING}}` beside `stand_alone:` under `observed:`.\n",
                              sweep.nets()[probe.net]);
}

}  // namespace

std::string comparison_text(const EmulatorComparison& comparison) {
    std::string text = fmt::format("{}\n  stand-alone     {}\n  emulator        {}\n", printable(comparison.name),
                                   printable(comparison.stand_alone.text()), printable(comparison.emulator.text()));
    text += flips_text(comparison.added, "Stand-alone, with one difference of the emulator at a time:", "with it:");
    text += flips_text(comparison.removed, "Under the emulator, with one difference taken away:", "without it:");
    return text + "\nThe stand-alone run:\n" + comparison.summary;
}

std::string comparison_json(const EmulatorComparison& comparison) {
    return Json::object({{"name", comparison.name},
                         {"stand_alone", outcome_json(comparison.stand_alone)},
                         {"emulator", outcome_json(comparison.emulator)},
                         {"added", Json::lines(comparison.added, flip_json)},
                         {"removed", Json::lines(comparison.removed, flip_json)}})
        .text();
}

std::string ranking_text(const Sweep& sweep, const Ranking& ranking) {
    std::string text = fmt::format("Tried {} in {}", counted(sweep.faults().size() - 1, "single fault"),
                                   counted(sweep.trials().size(), "trial"));
    text += ranking.not_simulated > 0 ? fmt::format("; {} could not be simulated.\n", ranking.not_simulated) : ".\n";
    if (ranking.suspects.empty()) return text;

    const Suspect& first = ranking.suspects.front();
    if (!first.fits()) {
        text += "None fits all that was observed: there may be several faults, or an intermittent one. The nearest:\n";
    } else if (first.faults.front() == Sweep::no_fault) {
        text += "A sound board does all that was observed, so look to the firmware first: `boardtwin run` says why.\n";
    } else {
        text += fmt::format("{} of them fit{}. No trial and no probe tells apart those of one group.\n",
                            counted(ranking.leaders, "group"), ranking.leaders == 1 ? "s" : "");
    }
    const std::size_t shown =
        std::min({ranking.suspects.size(), std::max<std::size_t>(ranking.leaders, 3), most_suspects_shown});
    for (std::size_t i = 0; i < shown; ++i) text += suspect_text(i + 1, ranking.suspects[i]);
    if (shown < ranking.leaders) text += fmt::format("and {} more, which --json lists\n", ranking.leaders - shown);
    return ranking.probe ? text + advice_text(sweep, ranking, *ranking.probe) : text;
}

std::string ranking_json(const Sweep& sweep, const Ranking& ranking) {
    Json probe;
    if (const auto& advice = ranking.probe) {
        Json readings = Json::object();
        for (const auto& [reading, places] : places_by_reading(ranking, *advice))
            readings.add(name_of(reading), places);
        probe = Json::object({{"net", sweep.nets()[advice->net]},
                              {"scenario", sweep.trials()[advice->trial].name},
                              {"readings", readings}});
    }
    return Json::object({{"tried", sweep.faults().size() - 1},
                         {"not_simulated", ranking.not_simulated},
                         {"suspects", Json::lines(ranking.suspects, suspect_json)},
                         {"probe", probe}})
        .text();
}

}  // namespace boardtwin

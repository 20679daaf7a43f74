// How often does the symptom sweep name a fault that was drawn by seed? docs/performance.md has the method.
//
// usage: sweep_accuracy [SEED...]
#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <random>
#include <thread>

#include "harness/diagnose/sweep.hpp"
#include "harness/run/batch.hpp"

namespace boardtwin {
namespace {

constexpr std::size_t draws = 30;
constexpr std::size_t places = 3;
constexpr std::size_t most_probes = 8;

/// The stand-in for a real board. Its RAM wakes up with other noise than that of the sweep's runs.
std::optional<std::vector<Behaviour>> on_the_bench(const Sweep& sweep, Runner& runner, std::size_t fault,
                                                   std::uint64_t seed) {
    std::vector<Behaviour> seen;
    for (std::size_t trial = 0; trial < sweep.trials().size(); ++trial) {
        const std::uint64_t unseen = sweep.trials()[trial].conditions.seed + 1000 + seed;
        const std::optional<Behaviour> behaviour = sweep.simulate(runner, trial, unseen, {fault}).front();
        if (!behaviour) return std::nullopt;
        seen.push_back(*behaviour);
    }
    return seen;
}

bool shows_the_same(const Suspect& suspect, const std::vector<Observation>& observations) {
    return std::equal(observations.begin(), observations.end(), suspect.repertoires.begin(),
                      [](const Observation& seen, const Repertoire& own) { return own.can(seen.symptom); });
}

/// The fault's own group; null if it is not among the first.
const Suspect* among_first(const Ranking& ranking, const std::string& fault) {
    for (std::size_t place = 0; place < std::min(places, ranking.suspects.size()); ++place) {
        const Suspect& suspect = ranking.suspects[place];
        if (std::count(suspect.faults.begin(), suspect.faults.end(), fault) > 0) return &suspect;
    }
    return nullptr;
}

struct Score {
    std::size_t drawn = 0, alike = 0, unprobed = 0, probed = 0, probes = 0;
};

void hunt(Sweep& sweep, Runner& runner, const std::string& fault, const std::vector<Behaviour>& bench, Score& score) {
    std::vector<Observation> observations;
    std::string symptoms;
    for (const Behaviour& behaviour : bench) {
        observations.push_back({behaviour.symptom});
        symptoms += symptom_names()[static_cast<int>(behaviour.symptom)].front();
    }
    Ranking ranking = sweep.rank(runner, observations);
    const std::size_t fitting = ranking.leaders;
    const bool alike = !ranking.suspects.empty() && shows_the_same(ranking.suspects.front(), observations);
    const bool unprobed = among_first(ranking, fault) != nullptr;

    std::size_t probes = 0;
    for (; ranking.probe && probes < most_probes; ++probes) {
        const auto [trial, net] = *ranking.probe;
        observations[trial].probes[net] = bench[trial].reading(net);
        ranking = sweep.rank(runner, observations);
    }
    const Suspect* found = among_first(ranking, fault);
    score = {score.drawn + 1, score.alike + alike, score.unprobed + unprobed, score.probed + (found != nullptr),
             score.probes + probes};
    fmt::print("  {:<42} {}  {:>3} groups fit; after {} probes: {}\n", fault, symptoms, fitting, probes,
               found != nullptr ? fmt::format("found, in a group of {}", found->faults.size()) : "MISSED");
    std::fflush(stdout);
}

void measure(Sweep& sweep, Runner& runner, std::uint64_t seed) {
    std::vector<std::size_t> left(sweep.faults().size() - 1);
    std::iota(left.begin(), left.end(), 1);
    std::mt19937_64 dice(seed);
    Score score;
    while (score.drawn < draws && !left.empty()) {
        std::swap(left[dice() % left.size()], left.back());
        const std::size_t fault = left.back();
        left.pop_back();
        const auto bench = on_the_bench(sweep, runner, fault, seed);
        const auto shows = [](const Behaviour& behaviour) { return behaviour.symptom != Symptom::passes; };
        if (bench && std::any_of(bench->begin(), bench->end(), shows))
            hunt(sweep, runner, sweep.faults()[fault], *bench, score);
    }
    fmt::print(
        "seed {}: of {} faults, the first three hold\n"
        "  {} times, the fault or one with the same result in every scenario\n"
        "  {} times, the fault or one that no probe tells from it either\n"
        "  {} times, the same after the suggested probes ({:.1f} on average)\n",
        seed, score.drawn, score.alike, score.unprobed, score.probed,
        static_cast<double>(score.probes) / static_cast<double>(score.drawn));
}

}  // namespace
}  // namespace boardtwin

int main(int argc, char** argv) {
    using namespace boardtwin;
    try {
        std::vector<Scenario> trials;
        for (const auto& file : find_scenarios({BOARDTWIN_SOURCE_DIR "/benchmarks/sweep_trials"})) {
            trials.push_back(read_scenario(file));
        }
        Sweep sweep(trials);
        Runner runner(Sweep::work(trials), std::max(1U, std::thread::hardware_concurrency()));
        if (argc == 1) measure(sweep, runner, 1);
        for (int i = 1; i < argc; ++i) measure(sweep, runner, parse_seed(argv[i], {"seed"}));
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 2;
    }
}

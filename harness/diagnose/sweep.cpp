#include "harness/diagnose/sweep.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <span>

#include "harness/diagnose/candidates.hpp"
#include "harness/faults/fault.hpp"
#include "harness/scenario/step.hpp"
#include "sim/board/wiring_rules.hpp"

namespace boardtwin {
namespace {

/// How many more seeds are tried on a fault that fails in another way with the second.
constexpr int most_other_seeds = 4;

bool rules_out(Symptom seen, const Repertoire& repertoire) {
    if (seen == Symptom::passes) return !repertoire.can(seen);
    return !repertoire.can(Symptom::fails) && !repertoire.can(Symptom::hangs);
}

void score(Suspect& suspect, const std::vector<Observation>& observations) {
    suspect.weight = static_cast<double>(suspect.faults.size());
    for (std::size_t trial = 0; trial < observations.size(); ++trial) {
        const Repertoire& repertoire = suspect.repertoires[trial];
        const Observation& seen = observations[trial];
        if (!repertoire.can(seen.symptom)) {
            ++(rules_out(seen.symptom, repertoire) ? suspect.wrong_results : suspect.wrong_details);
        }
        suspect.weight /= static_cast<double>(repertoire.symptoms().count());
        for (const auto& [net, reading] : seen.probes) {
            suspect.wrong_details += repertoire.can(net, reading) ? 0 : 1;
            suspect.weight /= static_cast<double>(repertoire.readings(net).count());
        }
    }
}

/// What a reading tells about which suspect it is, in bits: its entropy, less the part that is only noise.
double information(std::span<const Suspect> suspects, const ProbeAdvice& probe) {
    std::array<double, Repertoire::Choices{}.size()> weights{};
    double total = 0;
    double noise = 0;
    for (const Suspect& suspect : suspects) {
        const Repertoire::Choices choices = suspect.repertoires[probe.trial].readings(probe.net);
        const auto count = static_cast<double>(choices.count());
        for (std::size_t i = 0; i < weights.size(); ++i) weights[i] += choices[i] ? suspect.weight / count : 0;
        total += suspect.weight;
        noise += suspect.weight * std::log2(count);
    }
    double bits = -noise / total;
    for (const double weight : weights) bits -= weight > 0 ? weight / total * std::log2(weight / total) : 0;
    return bits;
}

std::optional<ProbeAdvice> best_probe(std::span<const Suspect> suspects, const std::vector<Observation>& observations) {
    constexpr double rounding = 1e-9;
    std::optional<ProbeAdvice> best;
    double most = 0;
    for (std::size_t trial = 0; trial < observations.size(); ++trial) {
        for (std::size_t net = 0; net < suspects.front().repertoires[trial].nets(); ++net) {
            const double bits = observations[trial].probes.contains(net) ? 0 : information(suspects, {trial, net});
            if (bits <= most + rounding) continue;
            best = {trial, net};
            most = bits;
        }
    }
    return best;
}

}  // namespace

Sweep::Sweep(std::vector<Scenario> trials, const std::vector<std::string>& near)
    : trials_(std::move(trials)), known_(trials_.size()), varied_(trials_.size()) {
    for (const Scenario& trial : trials_) {
        RunResult unused;
        Session session(trial, unused, {});
        compile_steps(session);
    }
    std::filesystem::path board_file;
    for (const Scenario& trial : trials_) {
        const std::filesystem::path file = std::filesystem::canonical(find_board(trial.board.value_or(FileName{})));
        if (!board_file.empty() && file != board_file) {
            throw InputError({trial.file}, "this scenario is for another board than the first",
                             "a sweep looks for one fault on one board");
        }
        board_file = file;
    }

    const Scenario plain{.board = trials_[0].board, .firmware = trials_[0].firmware, .settings = trials_[0].settings};
    RunResult unused;
    Session session(plain, unused, {});
    for (std::string& fault : single_faults(session.board(), near)) faults_.push_back(std::move(fault));
    for (const Net* net : session.board().named_nets()) {
        if (net->analog() == nullptr && !is_supply(net->name())) nets_.push_back(net->name());
    }
}

/// A job is a trial, a seed, the nets to probe and some faults. Its answer has a digit for each symptom and reading.
Work Sweep::work(std::vector<Scenario> trials) {
    return [trials = std::move(trials)](const Fields& job) {
        const Fields nets = split_fields(job.at(2));
        Fields answer;
        for (auto fault = job.begin() + 3; fault != job.end(); ++fault) {
            Scenario faulty = trials.at(std::stoul(job[0]));
            faulty.conditions.seed = std::stoull(job[1]);
            if (*fault != no_fault) faulty.faults.push_back(fault_from_text(*fault, {"sweep"}));
            const std::optional<Behaviour> behaviour = find_behaviour(faulty, nets);
            answer.push_back(behaviour ? static_cast<char>(behaviour->symptom) + behaviour->readings : "");
            for (char& code : answer.back()) code += '0';
        }
        return answer;
    };
}

std::vector<std::optional<Behaviour>> Sweep::simulate(Runner& runner, std::size_t trial, std::uint64_t seed,
                                                      const std::vector<std::size_t>& faults) const {
    // To start a job on a cluster takes longer than most runs do.
    constexpr std::size_t batch = 12;
    const std::string nets = trials_[trial].emulator.empty() ? join_fields(nets_) : "";
    std::vector<Fields> jobs;
    for (std::size_t i = 0; i < faults.size(); ++i) {
        if (i % batch == 0) jobs.push_back({std::to_string(trial), std::to_string(seed), nets});
        jobs.back().push_back(faults_[faults[i]]);
    }
    std::vector<Fields> answers = runner.answers(jobs, "batches");
    std::vector<std::optional<Behaviour>> behaviours(faults.size());
    for (std::size_t job = 0; job < answers.size(); ++job) {
        for (std::size_t i = 0; i < answers[job].size(); ++i) {
            std::string& text = answers[job][i];
            for (char& digit : text) digit -= '0';
            if (!text.empty()) behaviours[job * batch + i] = {static_cast<Symptom>(text[0]), text.substr(1)};
        }
    }
    return behaviours;
}

void Sweep::fill_in(Runner& runner, std::size_t trial, const std::vector<std::size_t>& faults) {
    std::vector<std::size_t> missing = faults;
    std::erase_if(missing, [&](std::size_t fault) { return known_[trial].contains(fault); });
    const std::vector<std::optional<Behaviour>> behaviours =
        simulate(runner, trial, trials_[trial].conditions.seed, missing);
    for (std::size_t i = 0; i < missing.size(); ++i) {
        Repertoire& repertoire = known_[trial][missing[i]];
        if (const auto& behaviour = behaviours[i]) repertoire.add(*behaviour);
    }
}

void Sweep::vary_noise(Runner& runner, std::size_t trial, std::vector<std::size_t> faults) {
    std::erase_if(faults, [&](std::size_t fault) {
        return known_[trial][fault].can(Symptom::passes) || !varied_[trial].insert(fault).second;
    });
    std::uint64_t seed = trials_[trial].conditions.seed;
    for (int round = 0; round < most_other_seeds; ++round) {
        const std::vector<std::optional<Behaviour>> behaviours = simulate(runner, trial, ++seed, faults);
        std::vector<std::size_t> noisy;
        for (std::size_t i = 0; i < faults.size(); ++i) {
            const auto& behaviour = behaviours[i];
            if ((behaviour && known_[trial][faults[i]].add(*behaviour)) || round > 0) noisy.push_back(faults[i]);
        }
        faults = noisy;
    }
}

std::vector<std::size_t> Sweep::survivors(Runner& runner, const std::vector<Observation>& observations,
                                          std::size_t& not_simulated) {
    std::vector<std::size_t> faults(faults_.size());
    std::iota(faults.begin(), faults.end(), 0);
    for (std::size_t trial = 0; trial < trials_.size(); ++trial) {
        fill_in(runner, trial, faults);
        not_simulated += std::erase_if(faults, [&](std::size_t fault) { return known_[trial][fault].empty(); });
        const auto ruled_out = [&](std::size_t fault) {
            return rules_out(observations[trial].symptom, known_[trial][fault]);
        };
        // If a trial rules out all that are left, they are still the nearest that there are.
        if (!std::all_of(faults.begin(), faults.end(), ruled_out)) std::erase_if(faults, ruled_out);
    }
    for (std::size_t trial = 0; trial < trials_.size(); ++trial) vary_noise(runner, trial, faults);
    return faults;
}

Ranking Sweep::rank(Runner& runner, const std::vector<Observation>& observations) {
    Ranking ranking;
    std::vector<Suspect>& suspects = ranking.suspects;
    std::map<std::string, std::size_t> by_behaviour;
    for (const std::size_t fault : survivors(runner, observations, ranking.not_simulated)) {
        Suspect suspect;
        std::string key;
        for (const auto& trial : known_) key += suspect.repertoires.emplace_back(trial.at(fault)).key();
        const auto [entry, fresh] = by_behaviour.try_emplace(key, suspects.size());
        if (fresh) suspects.push_back(std::move(suspect));
        suspects[entry->second].faults.push_back(faults_[fault]);
    }
    if (suspects.empty()) return ranking;
    for (Suspect& suspect : suspects) score(suspect, observations);

    const auto misfit = [](const Suspect& suspect) { return std::pair(suspect.wrong_results, suspect.wrong_details); };
    const auto order = [&](const Suspect& suspect) {
        return std::tuple(misfit(suspect), suspect.faults.front() != no_fault, -suspect.weight);
    };
    std::stable_sort(suspects.begin(), suspects.end(),
                     [&](const auto& a, const auto& b) { return order(a) < order(b); });
    ranking.leaders = std::count_if(suspects.begin(), suspects.end(),
                                    [&](const Suspect& suspect) { return misfit(suspect) == misfit(suspects[0]); });
    ranking.probe = best_probe(std::span(suspects).first(ranking.leaders), observations);
    return ranking;
}

}  // namespace boardtwin

// Finds the single faults that would make a board do what it was seen to do.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "harness/diagnose/repertoire.hpp"
#include "harness/runner/runner.hpp"

namespace boardtwin {

/// What the real board did in one trial.
struct Observation {
    Symptom symptom = Symptom::passes;
    std::map<std::size_t, Reading> probes;  ///< By the net's place in Sweep::nets().
};

/// Faults that behave alike in every trial and on every net.
struct Suspect {
    std::vector<std::string> faults;
    std::vector<Repertoire> repertoires;  ///< One a trial.
    int wrong_results = 0;                ///< Trials that pass on one side only.
    int wrong_details = 0;                ///< Probe readings, and `fails` against `hangs`.
    double weight = 0;  ///< The number of faults, times the chance that each would give the readings that were seen.

    bool fits() const { return wrong_results + wrong_details == 0; }
};

struct ProbeAdvice {
    std::size_t trial = 0;
    std::size_t net = 0;
};

struct Ranking {
    std::vector<Suspect> suspects;  ///< The likeliest first.
    std::size_t leaders = 0;        ///< How many fit as well as the first.
    std::optional<ProbeAdvice> probe;
    std::size_t not_simulated = 0;
};

class Sweep {
public:
    /// Stands for the sound board among the faults.
    static constexpr const char* no_fault = "no fault";

    /// A trial is a scenario, stand-alone or under the emulator. All are on one board. Throws InputError.
    /// `near` is as for single_faults().
    explicit Sweep(std::vector<Scenario> trials, const std::vector<std::string>& near = {});
    /// What the runner must do for a sweep of these trials.
    static Work work(std::vector<Scenario> trials);

    const std::vector<Scenario>& trials() const { return trials_; }
    /// The first is no_fault.
    const std::vector<std::string>& faults() const { return faults_; }
    /// Those that a logic probe can read. They are read in stand-alone trials only.
    const std::vector<std::string>& nets() const { return nets_; }

    /// One observation a trial. A fault is dropped at the first trial that rules it out, and no run is made twice.
    Ranking rank(Runner& runner, const std::vector<Observation>& observations);
    /// Runs each fault in the trial.
    std::vector<std::optional<Behaviour>> simulate(Runner& runner, std::size_t trial, std::uint64_t seed,
                                                   const std::vector<std::size_t>& faults) const;

private:
    void fill_in(Runner& runner, std::size_t trial, const std::vector<std::size_t>& faults);
    void vary_noise(Runner& runner, std::size_t trial, std::vector<std::size_t> faults);
    std::vector<std::size_t> survivors(Runner& runner, const std::vector<Observation>& observations,
                                       std::size_t& not_simulated);

    std::vector<Scenario> trials_;
    std::vector<std::string> faults_{no_fault};
    std::vector<std::string> nets_;
    std::vector<std::map<std::size_t, Repertoire>> known_;  // By trial, then by fault; empty if not simulated.
    std::vector<std::set<std::size_t>> varied_;
};

}  // namespace boardtwin

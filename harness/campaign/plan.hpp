// The runs of a campaign. Each is what `boardtwin run` does with some arguments.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "harness/runner/fields.hpp"
#include "harness/scenario/scenario.hpp"

namespace boardtwin::campaign {

constexpr std::size_t most_runs = 1'000'000;
constexpr std::size_t most_levels = 10'000;

/// From the arguments of `boardtwin run`.
using ScenarioMaker = std::function<Scenario(const Fields& arguments)>;

/// One firmware, one value of a parameter, or one entry of the fault list.
struct Level {
    std::string label;
    Fields options;
};

struct Axis {
    std::string name;
    std::vector<Level> levels;
    bool ordered = false;  ///< It has a range, so neighbours are alike.
};

/// A parameter that is off by up to `most`, as a ratio.
struct Spread {
    std::string parameter;
    double most = 0;
};

struct Point {
    std::uint64_t seed = 1;
    std::vector<std::size_t> levels;  ///< One for each axis.
    std::vector<double> percent_off;  ///< One for each spread.
    Fields options;                   ///< All of that, to follow the shared arguments.
};

struct Plan {
    std::string name;
    std::string program;  ///< What the user typed to start boardtwin.
    Fields arguments;     ///< Those that all runs share.
    std::vector<std::uint64_t> seeds;
    std::vector<Axis> axes;
    std::vector<Spread> spreads;
    bool own_faults = false;  ///< The faults are ours, so one that cannot be simulated is not the user's bad input.

    std::size_t size() const;
    /// The seed changes slowest, so that a campaign that is cut short has treated all levels alike.
    Point at(std::size_t run) const;
    /// For a shell.
    std::string command(std::size_t run) const;
    /// Equal for plans with the same runs.
    std::string fingerprint() const;
};

/// The options of `boardtwin campaign`, as they were typed.
struct Request {
    std::string program;
    Fields arguments;
    std::optional<std::string> first_seed, seeds, faults, near;
    Fields firmware, vary, tolerances;
};

/// Throws InputError for whatever can be found wrong without a run, and opens every file that a run will.
Plan make_plan(const Request& request, const ScenarioMaker& make);

}  // namespace boardtwin::campaign

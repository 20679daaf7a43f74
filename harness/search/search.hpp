// Finds, by bisection, the value of a parameter at which a scenario's steps begin to fail.
#pragma once

#include <optional>
#include <string>

#include "harness/scenario/comparison.hpp"
#include "harness/scenario/session.hpp"

namespace boardtwin {

/// None for a whole number. Refuses a parameter that is no number.
std::optional<Unit> unit_to_vary(const Setting& setting, Board& board);

/// One entry of a scenario's `search`.
class Search {
public:
    /// Checks it against the board.
    Search(const Node& node, Board& board);

    /// Runs the scenario from power-on for each trial. Adds the limit to `result`, or makes that a failure.
    void run(const Scenario& scenario, RunResult& result) const;

private:
    double number(const Node& node) const;
    Setting setting(double value) const;
    std::string show(double value) const;

    Setting varied_;
    std::optional<Unit> unit_;  ///< None for an integer.
    Comparison expected_;
    double from_;
    double to_;
    double resolution_;
};

}  // namespace boardtwin

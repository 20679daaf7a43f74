// The finished runs of a campaign, counted. The runs themselves stay in the journal.
#pragma once

#include <set>

#include "harness/campaign/rate.hpp"
#include "harness/campaign/verdict.hpp"
#include "harness/runner/runner.hpp"

namespace boardtwin::campaign {

/// The runs that have one cause.
struct Group {
    std::string cause;
    Status status = Status::failed;
    Rate rate;
    std::vector<Time> times;  ///< Of the failures, in order.
    /// These are of its first run.
    std::size_t example = 0;
    std::string message;
    std::string explanation;
};

/// Something that was varied, and the rate of failure at each of its values.
struct Factor {
    std::string name;
    bool ordered = false;
    std::vector<std::string> labels;
    std::vector<Rate> rates;
};

class Results {
public:
    Results(const Plan& its_plan, const Runner& runner);

    /// The finished ones, in the plan's order. `group` counts from 1, and is 0 for a run that passed.
    void each_run(
        const std::function<void(std::size_t run, const Point&, const Verdict&, std::size_t group)>& visit) const;

    const Plan& plan;
    Rate failing;
    Exit exit = Exit::passed;
    std::vector<Group> groups;  ///< The largest first.
    std::vector<Factor> factors;
    std::set<std::string> measured;

private:
    void list_factors();
    void count(const Point& point, const Verdict& verdict);

    const Runner& runner_;
    std::map<std::string, std::size_t> group_numbers_;
};

}  // namespace boardtwin::campaign

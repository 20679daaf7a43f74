// The course of one signal, in bounded memory.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "formats/json.hpp"

namespace boardtwin::html {

/// Every change of state, until coarsen() trades the shortest states for stretches that are only marked as busy.
class StateTrace {
public:
    void add(Time time, std::string state);
    /// At least halves the size, or leaves no more than a few changes.
    void coarsen();
    std::size_t size() const { return changes_.size(); }
    /// `steps` are the nanoseconds from one change to the next, and `states` has spaces between.
    Json json() const;

private:
    struct Change {
        Time time;
        std::string state;
    };

    std::vector<Change> changes_;
    Time grain_;
};

/// The least and greatest value in each of a fixed number of intervals.
class Envelope {
public:
    Envelope(Time from, Time until, std::int64_t intervals);

    Time interval() const { return interval_; }
    void add(Time time, float value) { add(time, Time{1}, {&value, 1}); }
    void add(Time first, Time step, std::span<const float> values);
    /// `low` and `high` are in thousandths of the way from `least` to `most`.
    Json json() const;

private:
    Time from_;
    Time interval_;
    std::vector<float> low_;
    std::vector<float> high_;
};

}  // namespace boardtwin::html

// How long the CPU spends in the handlers of each interrupt level.
#pragma once

#include <map>
#include <vector>

#include "formats/json.hpp"
#include "harness/result.hpp"

namespace boardtwin::html {

/// A handler's time runs from the acknowledge to the end of its return, less that of interrupts nested in it.
class InterruptLoad {
public:
    struct Moment {
        Time time;
        std::int64_t cycles = 0;
    };

    /// `level` is 0 for an exception that is no interrupt; its time counts for whatever it has interrupted.
    void enter(int level, Moment now);
    void leave(Moment now);
    /// Handlers that have not returned never will.
    void abandon(Moment now);
    /// Null if there was no interrupt. `shares` are in thousandths of each interval.
    Json json() const;

private:
    struct Frame {
        int level = 0;
        std::int64_t cycles = 0;
    };
    struct Level {
        std::int64_t taken = 0;
        Measurement returned;
        std::vector<Time> busy;
    };

    void account(Moment now);
    void widen_intervals();

    std::vector<Frame> frames_;
    std::map<int, Level> levels_;
    Moment last_;
    Time interval_ = microseconds(100);
};

}  // namespace boardtwin::html

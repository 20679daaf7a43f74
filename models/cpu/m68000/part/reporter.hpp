// Puts the 68000's troubles into words.
#pragma once

#include <deque>
#include <optional>

#include "models/cpu/m68000/part/protocol.hpp"

namespace boardtwin::m68000 {

class Reporter {
public:
    explicit Reporter(const Part& cpu) : cpu_(cpu) {}

    void note_reset();
    void note_exception(const ExceptionEvent& event, Time time);
    /// The IPL pins have changed, with the CPU's mask at `mask`.
    void note_request(int level, int mask, std::uint32_t pc);
    void note_acknowledge(int level);
    /// Whether masked requests of this level could come and go with nothing to report.
    bool overlooks(int level) const { return !lost_ && (levels_in_use_ >> level & 1) == 0; }

    /// The cycle is still on the pins.
    void report_stall(const BusCycle& cycle, Time since, std::uint32_t pc);
    void report_double_fault();
    /// A request that has ended may yet be acknowledged, so it is judged only when the next comes or the run ends.
    void report_lost_request();

private:
    struct Taken {
        ExceptionEvent event;
        Time time;
    };
    std::vector<Cause> recent_faults(Time since) const;

    const Part& cpu_;
    std::deque<Taken> faults_;

    bool locked_up_ = false;  // Requests that are lost after that are no news.
    int level_ = 0;
    Time requested_at_;
    bool acknowledged_ = false;
    unsigned levels_in_use_ = 0;
    struct Lost {
        int level, mask;
        Time from, until;
        std::uint32_t pc;
    };
    std::optional<Lost> lost_;
};

}  // namespace boardtwin::m68000

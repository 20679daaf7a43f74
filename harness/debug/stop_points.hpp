// Where a debugged board is to stop, and how it is to move on.
#pragma once

#include <cstdint>
#include <set>
#include <vector>

namespace boardtwin {

enum class Motion : std::uint8_t { step, run, step_back, run_back, quit };

struct Watchpoint {
    std::uint32_t address = 0;
    std::uint32_t length = 0;
    bool reads = false;
    bool writes = false;
    bool operator==(const Watchpoint&) const = default;
};

struct StopPoints {
    std::set<std::uint32_t> breakpoints;
    std::vector<Watchpoint> watchpoints;
};

}  // namespace boardtwin

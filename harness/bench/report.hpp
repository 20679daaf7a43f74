// What came of a bench in one run.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "formats/json.hpp"
#include "formats/units.hpp"

namespace boardtwin {

struct BenchReport {
    std::string adapter;
    std::vector<std::string> parts;
    bool realtime = false;
    bool shadow = false;
    bool replayed = false;
    std::int64_t round_trips = 0;
    std::int64_t late_batches = 0;
    Time latency, worst_lateness;
    std::string differing_pin;  ///< Empty unless shadow mode found a difference.
    Time differs_at;
    std::vector<std::string> notes;
};

Json bench_json(const BenchReport& report);
std::string bench_text(const BenchReport& report);

}  // namespace boardtwin

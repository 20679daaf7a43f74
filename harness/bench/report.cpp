#include "harness/bench/report.hpp"

#include <fmt/format.h>

#include "formats/quantity.hpp"
#include "formats/text.hpp"

namespace boardtwin {

Json bench_json(const BenchReport& report) {
    const Json difference = Json::object({{"pin", report.differing_pin}, {"time_s", report.differs_at}});
    return Json::object({{"adapter", report.adapter},
                         {"parts", report.parts},
                         {"timing", report.realtime ? "realtime" : "stepped"},
                         {"shadow", report.shadow},
                         {"replayed", report.replayed},
                         {"round_trips", report.round_trips},
                         {"latency_s", report.latency},
                         {"late_batches", report.late_batches},
                         {"worst_lateness_s", report.worst_lateness},
                         {"difference", report.differing_pin.empty() ? Json() : difference},
                         {"notes", report.notes}});
}

std::string bench_text(const BenchReport& report) {
    std::string text = fmt::format("bench: {}{} on {}{}, {}; {} round trips", listed(report.parts),
                                   report.shadow ? " in shadow mode" : "", report.replayed ? "a recording of " : "",
                                   report.adapter, report.realtime ? "realtime" : "stepped", report.round_trips);
    if (report.late_batches > 0) {
        text += fmt::format(
            ", {} of them late, by up to {}\nbench: late edges come crowded together; raise `latency` from {}",
            report.late_batches, format_time(report.worst_lateness), format_time(report.latency));
    } else if (report.realtime) {
        text += ", none late";
    }
    for (const std::string& note : report.notes) text += "\nbench: " + printable(note);
    return text + '\n';
}

}  // namespace boardtwin

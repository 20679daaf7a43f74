#include "harness/report/json.hpp"

#include <fmt/format.h>

#include <array>
#include <utility>

#include "harness/bench/report.hpp"

namespace boardtwin {
namespace {

Json cause_json(const Cause& cause) {
    return Json::object(
        {{"time_s", cause.time}, {"pc", cause.pc.value_or(0)}, {"symbol", cause.symbol}, {"message", cause.message}});
}

Json finding_json(const Finding& finding) {
    return brief_finding_json(finding)
        .add("causes", Json::lines(finding.causes, cause_json))
        .add("call_stack", Json::lines(finding.call_stack, cause_json))
        .add("last_instructions", Json::lines(finding.last_instructions, cause_json))
        .add("last_cycles", Json::lines(finding.last_cycles, cause_json));
}

Json measurement_json(const Measurement& m) {
    return Json::object({{"name", m.name},
                         {"count", m.count},
                         {"min_cycles", m.least},
                         {"mean_cycles", m.mean()},
                         {"max_cycles", m.most}});
}

Json limit_json(const Boundary& limit) {
    return Json::object({{"parameter", limit.parameter},
                         {"passes", limit.passes},
                         {"fails", limit.fails},
                         {"trials", limit.trials},
                         {"reason", limit.reason}});
}

Json sound_measurement_json(const SoundMeasurement& m) {
    return Json::object(
        {{"name", m.name}, {"unit", m.unit}, {"count", m.count}, {"min", m.least}, {"mean", m.mean}, {"max", m.most}});
}

void write_stream(const StreamLog& log, const Writer& out) {
    out(fmt::format("\n  {}: {{\"hex\": \"", json_string(log.name())));
    log.each(0, [&](Time, std::uint8_t byte) {
        constexpr std::string_view digits = "0123456789abcdef";
        const std::array<char, 2> pair{digits[byte >> 4], digits[byte & 15]};
        out({pair.data(), pair.size()});
        return true;
    });
    out(R"(", "times_s": [)");
    const char* separator = "";
    log.each(0, [&](Time time, std::uint8_t) {
        out(fmt::format("{}{}", std::exchange(separator, ", "), time.seconds()));
        return true;
    });
    out("]}");
}

}  // namespace

Json brief_finding_json(const Finding& finding) {
    return Json::object({{"kind", name_of(finding.kind)},
                         {"severity", name_of(finding.severity)},
                         {"time_s", finding.time.value_or(Time{})},
                         {"pc", finding.pc.value_or(0)},
                         {"symbol", finding.symbol},
                         {"instruction", finding.instruction},
                         {"address", finding.address.value_or(0)},
                         {"count", finding.count},
                         {"message", finding.message}});
}

void write_json_run(const RunResult& result, const Writer& out) {
    Json run = Json::object({{"name", result.name},
                             {"status", name_of(result.status)},
                             {"board", result.board},
                             {"firmware", result.firmware},
                             {"seed", result.seed},
                             {"simulated_s", Json::real(result.simulated.seconds())},
                             {"wall_s", Json::real(std::round(result.wall_seconds * 1e6) / 1e6)}});
    if (const auto& failure = result.failure) {
        run.add("failure", Json::object({{"file", failure->where.file},
                                         {"line", failure->where.line},
                                         {"message", failure->message},
                                         {"detail", failure->detail}}));
    }
    if (!result.limits.empty()) run.add("limits", Json::lines(result.limits, limit_json));
    if (!result.sound_measurements.empty()) {
        run.add("sound_measurements", Json::lines(result.sound_measurements, sound_measurement_json));
    }
    if (result.bench) run.add("bench", bench_json(*result.bench));
    run.add("findings", Json::lines(result.findings, finding_json));
    run.add("measurements", Json::lines(result.measurements, measurement_json));
    out(run.unclosed());
    out(",\n \"streams\": {");
    for (const auto& log : result.streams) {
        if (log != result.streams.front()) out(",");
        write_stream(*log, out);
    }
    out("}}");
}

void write_json_document(const RunResult& result, const Writer& out) {
    out(json_opening);
    write_json_run(result, out);
    out(json_closing);
}

}  // namespace boardtwin

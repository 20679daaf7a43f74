#include "harness/report/html/html.hpp"

#include <algorithm>

#include "harness/report/html/displays.hpp"
#include "harness/report/html/label.hpp"
#include "harness/report/html/page_file.hpp"
#include "harness/report/html/recording.hpp"
#include "harness/report/html/streams.hpp"
#include "harness/report/summary.hpp"

namespace boardtwin {
namespace html {

/// page/embed.cmake makes this.
const char* report_page();

namespace {

constexpr std::size_t longest_message = 2000;

Json causes_json(const std::vector<Cause>& causes) {
    std::vector<Json> list;
    list.reserve(causes.size());
    for (const Cause& cause : causes) {
        list.push_back(Json::object({{"time", cause.time},
                                     {"pc", cause.pc},
                                     {"symbol", label(cause.symbol)},
                                     {"message", label(cause.message, longest_message)}}));
    }
    return list;
}

/// The gravest first.
Json findings_json(const std::vector<Finding>& findings) {
    constexpr std::size_t most_findings = 200;
    std::vector<Json> list;
    for (const Severity severity : {Severity::fatal, Severity::warning, Severity::note}) {
        for (const Finding& finding : findings) {
            if (finding.severity != severity || list.size() == most_findings) continue;
            list.push_back(Json::object({{"kind", name_of(finding.kind)},
                                         {"severity", std::string(name_of(severity))},
                                         {"time", finding.time.value_or(Time{})},
                                         {"pc", finding.pc},
                                         {"symbol", label(finding.symbol)},
                                         {"instruction", label(finding.instruction)},
                                         {"count", finding.count},
                                         {"message", label(finding.message, longest_message)},
                                         {"causes", causes_json(finding.causes)},
                                         {"call_stack", causes_json(finding.call_stack)},
                                         {"last_instructions", causes_json(finding.last_instructions)},
                                         {"last_cycles", causes_json(finding.last_cycles)}}));
        }
    }
    return list;
}

Json failure_json(const Failure& failure) {
    return Json::object({{"file", label(failure.where.file, longest_message)},
                         {"line", failure.where.line},
                         {"message", label(failure.message, longest_message)},
                         {"detail", failure.detail.substr(0, 10 * longest_message)}});
}

Json page_data(const Scenario& scenario, const RunResult& result) {
    constexpr std::size_t most_instruments = 4;  // Of each kind.
    std::vector<Json> measurements, synths, terminals;
    measurements.reserve(result.measurements.size());
    for (const Measurement& m : result.measurements) {
        measurements.push_back(Json::array({label(m.name), m.count, m.least, m.mean(), m.most}));
    }
    std::vector<Json> sound_measurements;
    sound_measurements.reserve(result.sound_measurements.size());
    for (const SoundMeasurement& m : result.sound_measurements) {
        sound_measurements.push_back(Json::array({label(m.name), m.count, m.text}));
    }
    for (const auto& log : result.streams) {
        if (log->content() == ByteSink::Content::midi && synths.size() < most_instruments) {
            synths.push_back(notes_json(*log, result.simulated));
        } else if (log->content() == ByteSink::Content::text && log->size() > 0 &&
                   terminals.size() < most_instruments) {
            terminals.push_back(screens_json(*log));
        }
    }
    return Json::object({{"name", label(result.name)},
                         {"status", name_of(result.status)},
                         {"reason", label(reason(result), longest_message)},
                         {"board", label(result.board)},
                         {"firmware", label(result.firmware)},
                         {"seed", std::to_string(result.seed)},
                         {"simulated", result.simulated},
                         {"failure", result.failure ? failure_json(*result.failure) : Json()},
                         {"finding_count", result.findings.size()},
                         {"findings", findings_json(result.findings)},
                         {"measurements", measurements},
                         {"sound_measurements", sound_measurements},
                         {"synths", synths},
                         {"terminals", terminals},
                         {"displays", displays_json(result)},
                         {"replay", record_replay(scenario, result)}});
}

}  // namespace
}  // namespace html

void write_html_report(const Scenario& scenario, RunResult& result, const std::filesystem::path& folder) {
    const std::filesystem::path path = folder / "report.html";
    html::write_page(path, html::report_page(), fmt::format("{}: {}", name_of(result.status), html::label(result.name)),
                     html::page_data(scenario, result));
    result.files.push_back(path);
}

}  // namespace boardtwin

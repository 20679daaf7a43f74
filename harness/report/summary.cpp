#include "harness/report/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "formats/quantity.hpp"
#include "formats/text.hpp"
#include "harness/bench/report.hpp"

namespace boardtwin {
namespace {

std::string place(std::uint32_t pc, const std::string& symbol) {
    return fmt::format("${:06X}{}{}", pc, symbol.empty() ? "" : "  ", printable(symbol));
}

/// At most `count` lines from `first` on, with the label before the first.
template <typename Render>
std::string listing(const char* label, const std::vector<Cause>& items, std::size_t first, std::size_t count,
                    const Render& render) {
    std::string text;
    for (std::size_t i = first; i < std::min(items.size(), first + count); ++i) {
        text += fmt::format("  {:<5} {}\n", std::exchange(label, ""), render(items[i]));
    }
    return text;
}

std::string verdict(const RunResult& result) {
    std::string text = fmt::format("{:<7} {}", name_of(result.status), printable(result.name));
    if (result.simulated > Time{} && result.wall_seconds > 0) {
        text += fmt::format("  ({} simulated in {:.2f} s, {:.{}f}x real time)", format_time(result.simulated),
                            result.wall_seconds, result.simulated.seconds() / result.wall_seconds,
                            result.simulated.seconds() < 10 * result.wall_seconds ? 1 : 0);
    }
    return text;
}

}  // namespace

std::string finding_text(const Finding& finding) {
    const bool fatal = finding.severity == Severity::fatal;
    std::string text =
        fmt::format("{} at {}: {} [{}{}]\n", fatal ? "lockup" : name_of(finding.severity),
                    format_time(finding.time.value_or(Time{})), printable(finding.message), name_of(finding.kind),
                    finding.count > 1 ? fmt::format(", {} times", finding.count) : "");
    if (finding.pc) text += fmt::format("  at    {}   {}\n", place(*finding.pc, finding.symbol), finding.instruction);
    const char* label = "why";
    for (const Cause& cause : finding.causes) {
        text += fmt::format("  {:<5} {}", std::exchange(label, ""), printable(cause.message));
        if (cause.pc && (cause.pc != finding.pc || cause.time != finding.time)) {
            text += fmt::format(", at {}, {} earlier", place(*cause.pc, cause.symbol),
                                format_time(finding.time.value_or(cause.time) - cause.time));
        }
        text += '\n';
    }
    text += listing("in", finding.call_stack, 0, fatal ? 4 : 2, [](const Cause& call) {
        return printable(call.message) + (call.pc ? " at " + place(*call.pc, call.symbol) : "");
    });
    if (!fatal) return text;
    constexpr std::size_t shown = 4;
    const auto last = [&](const std::vector<Cause>& all) { return all.size() - std::min(all.size(), shown); };
    text += listing("last", finding.last_instructions, last(finding.last_instructions), shown, [](const Cause& step) {
        return fmt::format("{}   {}", place(step.pc.value_or(0), step.symbol), printable(step.message));
    });
    return text + listing("bus", finding.last_cycles, last(finding.last_cycles), shown,
                          [](const Cause& cycle) { return printable(cycle.message); });
}

std::string failure_text(const Failure& failure, std::string_view detail_label) {
    const Location& where = failure.where;
    std::string text =
        where.file.empty() ? "" : printable(where.file) + (where.line > 0 ? fmt::format(":{}: ", where.line) : ": ");
    text += printable(failure.message) + '\n';
    for (std::size_t begin = 0; begin < failure.detail.size();) {
        const std::size_t end = std::min(failure.detail.find('\n', begin), failure.detail.size());
        text += fmt::format("  {}{}\n", begin == 0 ? detail_label : "",
                            printable(failure.detail.substr(begin, end - begin)));
        begin = end + 1;
    }
    return text;
}

std::string failure_text(const RunResult& result) {
    return result.failure ? failure_text(*result.failure, result.status == Status::error ? "hint: " : "instead: ") : "";
}

std::string reason(const RunResult& result) {
    if (result.status == Status::lockup) {
        for (auto finding = result.findings.rbegin(); finding != result.findings.rend(); ++finding) {
            if (finding->severity == Severity::fatal) return finding->message;
        }
    }
    return result.failure ? result.failure->message : "";
}

std::string summary(const RunResult& result, Detail detail) {
    if (detail == Detail::brief && result.status == Status::passed) {
        const std::size_t count = result.findings.size();
        std::string text = verdict(result) + (count == 0 ? "\n" : fmt::format("  {}\n", counted(count, "finding")));
        for (const Boundary& limit : result.limits) text += fmt::format("        {}\n", printable(limit.message));
        return text;
    }

    // The end of the output is what stays on the screen, so the gravest comes last.
    std::string text;
    for (const auto& log : result.streams) text += stream_text(*log, result.simulated);
    for (const Measurement& m : result.measurements) {
        text += m.least == m.most ? fmt::format("{}: {} cycles\n", printable(m.name), m.least)
                                  : fmt::format("{}: {} to {} cycles, mean {:.1f}, in {} passes\n", printable(m.name),
                                                m.least, m.most, m.mean(), m.count);
    }
    for (const SoundMeasurement& m : result.sound_measurements)
        text += fmt::format("{}: {}\n", printable(m.name), m.text);
    for (const Boundary& limit : result.limits) {
        text += fmt::format("{}, in {} trials\n  there: {}\n", printable(limit.message), limit.trials,
                            printable(limit.reason));
    }
    if (result.bench) text += bench_text(*result.bench);
    for (const std::string& file : result.files) text += fmt::format("wrote {}\n", printable(file));
    for (const Severity severity : {Severity::note, Severity::warning, Severity::fatal}) {
        for (const Finding& finding : result.findings) {
            if (finding.severity == severity) text += finding_text(finding);
        }
    }
    if (result.status != Status::error) text += failure_text(result);
    return text + verdict(result) + '\n';
}

}  // namespace boardtwin

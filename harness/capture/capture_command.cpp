#include "harness/capture/capture_command.hpp"

#include <fmt/format.h>

#include <cstdio>

#include "formats/quantity.hpp"
#include "formats/text.hpp"
#include "harness/capture/compare.hpp"
#include "harness/capture/listing.hpp"
#include "harness/report/json.hpp"
#include "harness/report/summary.hpp"
#include "harness/run/process_pool.hpp"
#include "harness/run/run.hpp"
#include "harness/run/stopwatch.hpp"

namespace boardtwin {
namespace {

[[noreturn]] void refuse_aimless_decoding(const Capture& capture) {
    constexpr std::size_t most = 40;
    std::string names;
    for (std::size_t i = 0; i < std::min(most, capture.channels().size()); ++i)
        names += ", " + capture.channels()[i].name;
    throw InputError({"boardtwin capture decode"}, "there is nothing to decode",
                     fmt::format("add --uart CHANNEL:BAUD or --bus 68000; the channels are{}{}", names.substr(1),
                                 capture.channels().size() > most ? " and more" : ""));
}

void write_capture_json(const RunResult& result, const DecodedCapture& decoded, const Writer& out) {
    if (!decoded.lines) return write_json_document(result, out);
    out(json_opening);
    write_json_run(result, out);
    out("\n], \"cycles\": ");
    write_cycles_json(decoded, *decoded.lines, out);
    out("}\n");
}

void write_capture_findings(const RunResult& result, const Writer& out) {
    constexpr std::size_t most_shown = 20;
    std::int64_t more = 0;
    for (std::size_t i = 0; i < result.findings.size(); ++i) {
        const Finding& finding = result.findings[i];
        if (i >= most_shown) {
            more += finding.count;
            continue;
        }
        out(fmt::format("warning at {}: {} [{}]\n", format_time(finding.time.value_or(Time{})),
                        printable(finding.message), name_of(finding.kind)));
    }
    if (more > 0) out(fmt::format("and {} more; do the baud rate, the format and the polarity agree?\n", more));
}

}  // namespace

Exit run_capture_command(const std::string& name, const std::function<CaptureRequest()>& make, bool json) {
    catch_interrupts();
    const Stopwatch stopwatch;
    RunResult result{.name = name};
    DecodedCapture decoded;
    std::optional<std::string> comparison;
    try {
        const CaptureRequest request = make();
        const std::unique_ptr<Capture> capture = open_capture(request.file);
        if (request.compare) {
            comparison = "";
            comparison = compare_capture(*capture, request.decode, *request.compare, result);
        } else {
            if (request.decode.uarts.empty() && !request.decode.bus) refuse_aimless_decoding(*capture);
            decode_capture(*capture, request.decode, decoded, result);
        }
    } catch (...) {
        record_error(result);
    }
    if (interrupted()) {
        result.status = Status::error;
        result.exit = Exit::interrupted;
        result.failure = {{}, "interrupted"};
    }
    if (!comparison) result.simulated = decoded.length;
    result.wall_seconds = stopwatch.seconds();

    const Writer out = [](std::string_view text) { std::fwrite(text.data(), 1, text.size(), stdout); };
    if (json) {
        write_capture_json(result, decoded, out);
    } else if (comparison) {
        write_capture_findings(result, out);
        out(*comparison);
        if (result.status == Status::failed) out(failure_text(result.failure.value_or(Failure{}), ""));
        if (result.status != Status::error) out(fmt::format("{:<7} {}\n", name_of(result.status), printable(name)));
    } else {
        for (const auto& log : result.streams) write_byte_listing(*log, out);
        if (decoded.lines) write_cycle_listing(decoded, *decoded.lines, out);
        write_capture_findings(result, out);
    }
    std::fflush(stdout);
    if (result.status == Status::error) {
        std::fputs(failure_text(result.failure.value_or(Failure{}), "hint: ").c_str(), stderr);
    }
    return interrupted() ? Exit::interrupted : result.exit;
}

}  // namespace boardtwin

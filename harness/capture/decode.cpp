#include "harness/capture/decode.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/quantity.hpp"
#include "harness/run/process_pool.hpp"
#include "models/midi/midi_input.hpp"

namespace boardtwin {
namespace {

/// Each has its own time, so they are not folded as a run's are, until there are too many to read.
void add_capture_finding(RunResult& result, Finding finding) {
    constexpr std::size_t most_apart = 1000;
    if (result.findings.size() >= most_apart) {
        const auto last = std::find_if(result.findings.rbegin(), result.findings.rend(), [&](const Finding& other) {
            return other.kind == finding.kind && other.source == finding.source;
        });
        if (last != result.findings.rend()) {
            ++last->count;
            return;
        }
    }
    result.findings.push_back(std::move(finding));
}

void keep_frame(const UartFrame& frame, const UartSetup& setup, StreamLog& log, RunResult& result) {
    if (frame.data && setup.data_bits > 8) log.add(frame.time, *frame.data >> 8);
    if (frame.data) log.add(frame.time, *frame.data & 0xFF);
    const auto report = [&](FindingKind kind, const std::string& message) {
        add_capture_finding(result, {.kind = kind, .source = log.name(), .message = message, .time = frame.time});
    };
    if (frame.parity_error) {
        report(FindingKind::parity_error,
               fmt::format("parity error on {}, in the character {:02X}", setup.channel, frame.data.value_or(0)));
    }
    if (frame.framing_error) {
        const std::string what = !frame.data      ? "a false start bit"
                                 : frame.is_break ? "a break"
                                                  : fmt::format("the character {:02X} has no stop bit", *frame.data);
        report(FindingKind::framing_error, fmt::format("frame error on {}: {}", setup.channel, what));
    }
}

void keep_edge(const CaptureChange& change, CapturedEdges& edges) {
    if (change.level == 'x') return;
    const bool high = change.level != '0';
    if (!edges.known_from) {
        edges.known_from = change.time;
        edges.begins_high = high;
    }
    if (high != edges.high_after(edges.times.size())) edges.times.add(change.time);
}

class CaptureDecoder {
public:
    CaptureDecoder(Capture& capture, const DecodeRequest& request, DecodedCapture& decoded, RunResult& result)
        : capture_(capture), decoded_(decoded), result_(result), until_(request.until) {
        decoded.where = capture.where();
        decoded.sample_rate = capture.sample_rate();
        for (const UartSetup& setup : request.uarts) add_uart(setup);
        if (request.bus) add_bus(request.bus_pins);
        for (const std::size_t channel : request.edge_channels) {
            listeners_.emplace(channel, [edges = &decoded.edges.emplace_back()](const CaptureChange& change) {
                keep_edge(change, *edges);
            });
        }
    }

    void run() {
        std::vector<std::size_t> wanted;
        for (const auto& entry : listeners_) wanted.push_back(entry.first);
        capture_.select(wanted);
        for (std::optional<CaptureChange> change; (change = capture_.next()) && change->time < until_;) {
            decoded_.length = change->time;
            if (interrupted()) return;
            for (auto [entry, end] = listeners_.equal_range(change->channel); entry != end; ++entry) {
                entry->second(*change);
            }
        }
        decoded_.length = std::min(until_, capture_.reached());
        for (UartDecoder& uart : uarts_) uart.finish(decoded_.length);
        if (bus_) bus_->finish(decoded_.length);
    }

private:
    void add_uart(const UartSetup& setup) {
        const std::size_t channel = capture_.find(setup.channel, {"--uart"});
        if (const auto rate = capture_.sample_rate(); rate && rate->hertz < 2 * setup.baud) {
            throw InputError({"--uart"},
                             fmt::format("a capture at {} is too slow for {:g} baud",
                                         format_quantity(rate->hertz, Unit::hertz), setup.baud),
                             "check the baud rate, or capture at least three samples a bit");
        }
        const std::string name = uarts_.empty() ? "uart" : fmt::format("uart{}", uarts_.size() + 1);
        const bool midi = setup.baud == midi_baud && setup.data_bits == 8;
        result_.streams.push_back(
            std::make_unique<StreamLog>(name, midi ? ByteSink::Content::midi : ByteSink::Content::text));
        const auto keep = [this, &setup, log = result_.streams.back().get(),
                           frames = &decoded_.frames.emplace_back()](const UartFrame& frame) {
            keep_frame(frame, setup, *log, result_);
            if (frame.data && !frame.is_break) frames->add(frame);
        };
        listeners_.emplace(channel, [uart = &uarts_.emplace_back(setup, capture_.sample_rate(), keep)](
                                        const CaptureChange& change) { uart->change(change.time, change.level); });
    }

    void add_bus(const std::map<std::string, std::string>& pins) {
        bus_ = std::make_unique<BusDecoder>(capture_, pins, [this](const CapturedCycle& cycle) {
            decoded_.cycles.add(cycle);
            if (cycle.ending != CapturedCycle::Ending::none) return;
            const std::string message =
                fmt::format("nothing acknowledges a {} of ${:06X} in the last {} of the capture",
                            cycle.write ? "write" : "read", cycle.address, format_time(cycle.end - cycle.begin));
            add_capture_finding(result_, {.kind = FindingKind::no_acknowledge,
                                          .message = message,
                                          .address = cycle.address,
                                          .time = cycle.begin});
        });
        decoded_.lines = bus_->lines();
        for (const std::size_t channel : bus_->channels()) {
            listeners_.emplace(channel, [this](const CaptureChange& change) { bus_->change(change); });
        }
    }

    Capture& capture_;
    DecodedCapture& decoded_;
    RunResult& result_;
    Time until_;
    std::multimap<std::size_t, std::function<void(const CaptureChange&)>> listeners_;
    std::deque<UartDecoder> uarts_;
    std::unique_ptr<BusDecoder> bus_;
};

}  // namespace

void decode_capture(Capture& capture, const DecodeRequest& request, DecodedCapture& decoded, RunResult& result) {
    CaptureDecoder(capture, request, decoded, result).run();
}

}  // namespace boardtwin

#include "harness/capture/listing.hpp"

#include <fmt/format.h>

#include <array>
#include <utility>

#include "formats/json.hpp"
#include "formats/text.hpp"
#include "harness/capture/bus_disassembler.hpp"
#include "harness/run/process_pool.hpp"

namespace boardtwin {
namespace {

const char* space_name(const CapturedCycle& cycle) {
    constexpr std::array names{"", "data", "program", "acknowledge"};
    return names[static_cast<std::size_t>(cycle.space)];
}

void each_disassembled(const DecodedCapture& decoded, const BusLines& lines, const BusDisassembler::Deliver& deliver) {
    const bool cut_short = interrupted();
    BusDisassembler disassembler(lines, deliver);
    for (std::uint64_t i = 0; i < decoded.cycles.size() && interrupted() == cut_short; ++i) {
        disassembler.add(decoded.cycles[i]);
    }
    disassembler.finish();
}

void write_hex_dump(const StreamLog& log, const Writer& out) {
    constexpr std::size_t row_size = 16;
    Time first;
    std::string hex, text;
    const auto end_row = [&] {
        out(fmt::format("{:12.6f} s  {:<{}} {}\n", first.seconds(), std::exchange(hex, ""), 3 * row_size,
                        std::exchange(text, "")));
    };
    log.each(0, [&](Time time, std::uint8_t byte) {
        if (text.empty()) first = time;
        hex += fmt::format("{:02X} ", byte);
        text += byte >= ' ' && byte <= '~' ? static_cast<char>(byte) : '.';
        if (text.size() == row_size) end_row();
        return true;
    });
    if (!text.empty()) end_row();
}

}  // namespace

void write_byte_listing(const StreamLog& log, const Writer& out) {
    out(fmt::format("{}: {}\n", log.name(), counted(log.size(), "byte")));
    write_hex_dump(log, out);
    if (log.content() != ByteSink::Content::midi || log.size() == 0) return;
    out(log.name() + ", as MIDI:\n");
    log.each_message([&](Time time, const MidiMessage& message) {
        out(fmt::format("{:12.6f} s  {}\n", time.seconds(), describe(message)));
    });
}

std::string cycle_line(const CapturedCycle& cycle, const std::string& instruction) {
    const bool named = cycle.space != CapturedCycle::Space::acknowledge;
    std::string line = fmt::format("{:13.7f} s  {:<20} {:<8} {}", cycle.begin.seconds(), cycle.text(),
                                   named ? space_name(cycle) : "", instruction);
    line.erase(line.find_last_not_of(' ') + 1);
    return line;
}

void write_cycle_listing(const DecodedCapture& decoded, const BusLines& lines, const Writer& out) {
    out(fmt::format("bus: {}{}\n", counted(decoded.cycles.size(), "cycle"),
                    lines.data == 0xFFFF && lines.function ? "" : "; disassembly needs D0..D15, and FC0 or FC1"));
    each_disassembled(decoded, lines, [&](const CapturedCycle& cycle, const std::string& instruction) {
        out(cycle_line(cycle, instruction) + '\n');
    });
}

void write_cycles_json(const DecodedCapture& decoded, const BusLines& lines, const Writer& out) {
    constexpr std::array endings{"normal", "bus-error", "none"};
    const char* separator = "\n ";
    out("[");
    each_disassembled(decoded, lines, [&](const CapturedCycle& cycle, const std::string& instruction) {
        out(std::exchange(separator, ",\n "));
        out(Json::object({{"time_s", cycle.begin},
                          {"address", cycle.address},
                          {"size", cycle.size},
                          {"write", cycle.write},
                          {"value", cycle.value},
                          {"space", space_name(cycle)},
                          {"ending", endings[static_cast<std::size_t>(cycle.ending)]},
                          {"instruction", instruction}})
                .text());
    });
    out("]");
}

}  // namespace boardtwin

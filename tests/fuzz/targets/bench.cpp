// What a pod says, and recordings of it.
#include <algorithm>
#include <utility>

#include "formats/byte_order.hpp"
#include "harness/bench/tape.hpp"
#include "hil/pod/frame.hpp"
#include "hil/pod/script.hpp"
#include "tests/fuzz/targets.hpp"

namespace boardtwin::fuzz {
namespace {

using Kind = hil::Action::Kind;

/// Each piece stands for the records of one reply, to a request that waits, toggles, samples and measures.
void check_replies(const std::vector<std::string>& pieces, hil::Timing timing) {
    constexpr int analog_pin = 24;
    const bool stepped = timing == hil::Timing::stepped;
    hil::pod::Script script({.timing = timing, .sensed = 0x1FF, .watched = 0x3, .latency = milliseconds(10)});
    Time from;
    Time last_change = Time{} - milliseconds(10);
    for (const std::string& records : pieces) {
        const Time until = from + milliseconds(1);
        if (stepped) script.add({.kind = Kind::toggle, .at = from, .pin = 9, .count = 8, .interval = microseconds(10)});
        script.add({.kind = Kind::sample, .at = from + microseconds(500)});
        script.add({.kind = Kind::measure, .at = from + microseconds(500), .pin = analog_pin});
        script.wait_until(until);
        hil::Reply reply;
        if (!script.read(records, reply)) return;
        for (const hil::Observation& seen : reply.observations) {
            require((seen.levels >> 9).none(), "only sensed pins have levels");
            require(seen.value >= 0 && seen.value <= 5000, "a voltage lies within the supply");
            if (stepped) require(seen.at >= from && seen.at <= until, "a stepped pod sees nothing outside its batch");
            if (seen.kind != hil::Observation::Kind::change) continue;
            require(std::exchange(last_change, seen.at) <= seen.at, "changes come in time order");
        }
        from = until;
    }
}

void check_recording(std::string_view bytes) {
    const auto source_of = [](std::string_view all) {
        return [all](std::uint64_t offset, std::size_t most) {
            return std::string(all.substr(std::min(offset, all.size()), most));
        };
    };
    bench::TapeReader reader(source_of(bytes), {"run.rec"});
    while (const std::optional<bench::TapeEntry> entry = reader.next()) {
        const std::string written = bench::tape_heading({}) + bench::tape_entry(entry->batch, entry->reply);
        const auto again = bench::TapeReader(source_of(written), {}).next();
        require(again && again->batch.actions == entry->batch.actions, "a batch is read back as it is written");
    }
}

}  // namespace

void pod_frames(std::string_view input) {
    using namespace hil::pod;
    std::string stream = frame_of(input);
    require(content_of(take_frame(stream).value_or("")) == input && stream.empty(), "a frame gives back its content");

    // A piece that is no sound frame is taken as the content of one, so that no mutation has to hit a CRC.
    std::vector<std::string> pieces;
    for (stream = input; const std::optional<std::string> frame = take_frame(stream);) {
        pieces.push_back(content_of(*frame).value_or(*frame));
    }
    for (const hil::Timing timing : {hil::Timing::stepped, hil::Timing::realtime}) check_replies(pieces, timing);
}

void recording(std::string_view input) {
    // The whole input as one entry, with the right length and CRC.
    std::string record;
    record += formats::little_endian_bytes(input.size(), 4);
    record += input;
    record += formats::little_endian_bytes(hil::pod::crc_of(record), 2);
    if (!accepts([&] { check_recording(bench::tape_heading({}) + record + bench::tape_end()); }))
        check_recording(input);
}

}  // namespace boardtwin::fuzz

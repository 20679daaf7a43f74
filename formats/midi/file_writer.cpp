#include "formats/midi/file_writer.hpp"

#include <array>
#include <bitset>
#include <stdexcept>
#include <string>

#include "formats/atomic_file.hpp"
#include "formats/byte_order.hpp"
#include "formats/midi/status.hpp"

namespace boardtwin {
namespace {

using namespace formats;
using namespace std::string_view_literals;
using Type = MidiMessage::Type;

// The default tempo, 120 beats a minute, so that a reader that ignores the tempo event is right too.
constexpr std::int64_t microseconds_per_beat = 500'000;
constexpr std::int64_t ticks_per_beat = 500;
constexpr Time tick = microseconds(microseconds_per_beat) / ticks_per_beat;
constexpr std::int64_t longest_delta = 0x0FFF'FFFF;
constexpr std::uint64_t track_length_offset = 18;

std::string variable_length(std::uint64_t value) {
    std::string bytes(1, static_cast<char>(value & 0x7F));
    while ((value >>= 7) != 0) bytes.insert(bytes.begin(), static_cast<char>(0x80 | (value & 0x7F)));
    return bytes;
}

}  // namespace

struct MidiFileWriter::State {
    explicit State(const std::filesystem::path& path) : file(path) {}

    // Each time is rounded on its own, not each gap, so errors do not add up.
    void event(Time time, std::string_view bytes) {
        std::int64_t delta = (time + tick / 2).ps / tick.ps - ticks;
        ticks += delta;
        now = time;
        // An empty text event carries a gap that one delta cannot.
        for (; delta > longest_delta; delta -= longest_delta) put(longest_delta, "\xFF\x01\x00"sv);
        put(delta, bytes);
    }

    void put(std::int64_t delta, std::string_view bytes) {
        const std::string whole = variable_length(delta).append(bytes);
        track_length += whole.size();
        if (track_length > UINT32_MAX) throw OutputError("too many messages for a MIDI file, which ends at 4 GiB");
        file.write(whole);
    }

    AtomicFile file;
    Time now;
    std::int64_t ticks = 0;
    std::uint64_t track_length = 0;
    std::array<std::bitset<128>, 16> sounding;
};

MidiFileWriter::MidiFileWriter(const std::filesystem::path& path) : state_(std::make_unique<State>(path)) {
    const std::string format_0_with_one_track = big_endian_bytes(0, 2) + big_endian_bytes(1, 2);
    state_->file.write("MThd" + big_endian_bytes(6, 4) + format_0_with_one_track + big_endian_bytes(ticks_per_beat, 2));
    state_->file.write("MTrk" + big_endian_bytes(0, 4));
    state_->event({}, "\xFF\x51\x03" + big_endian_bytes(microseconds_per_beat, 3));
}

MidiFileWriter::~MidiFileWriter() = default;

void MidiFileWriter::add(Time time, const MidiMessage& message) {
    if (message.type == Type::malformed || message.bytes.at(0) >= first_real_time) return;
    if (time < state_->now) throw std::logic_error("MIDI messages must be added in time order");
    std::string bytes(message.bytes.begin(), message.bytes.end());
    if (message.type == Type::system_exclusive) {
        // In a file, one without its F7 would be the first of several packets.
        if (message.bytes.back() != end_of_exclusive) bytes += static_cast<char>(end_of_exclusive);
        bytes.insert(1, variable_length(bytes.size() - 1));
    } else if (message.bytes[0] > start_of_exclusive) {
        // System common messages have no event of their own; F7 escapes any bytes.
        bytes.insert(0, static_cast<char>(end_of_exclusive) + variable_length(bytes.size()));
    } else if (message.type == Type::note_on || message.type == Type::note_off) {
        state_->sounding[message.channel() - 1].set(message.bytes.at(1), message.type == Type::note_on);
    }
    state_->event(time, bytes);
}

void MidiFileWriter::finish(Time end) {
    constexpr int default_velocity = 64;
    end = std::max(end, state_->now);
    for (int channel = 0; channel < 16; ++channel) {
        for (int note = 0; note < 128; ++note) {
            if (!state_->sounding[channel][note]) continue;
            state_->event(end, big_endian_bytes((0x80 | channel) << 16 | note << 8 | default_velocity, 3));
        }
    }
    state_->event(end, "\xFF\x2F\x00"sv);
    state_->file.overwrite(track_length_offset, big_endian_bytes(state_->track_length, 4));
    state_->file.commit();
}

}  // namespace boardtwin

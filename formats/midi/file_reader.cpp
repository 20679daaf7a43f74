#include "formats/midi/file_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "formats/byte_order.hpp"
#include "formats/input_file.hpp"
#include "formats/midi/status.hpp"
#include "formats/scan.hpp"
#include "formats/text.hpp"

namespace boardtwin {
namespace {

using namespace formats;

constexpr std::size_t chunk_header_size = 8;
constexpr std::size_t mac_binary_size = 128;
constexpr std::uint8_t meta_event = 0xFF, end_of_track = 0x2F, set_tempo = 0x51;
constexpr const char* export_again = "export the file again from the program that made it";

bool has_tag(std::string_view bytes, std::size_t offset, std::string_view tag) {
    return offset <= bytes.size() && bytes.substr(offset).starts_with(tag);
}

bool is_rmid(std::string_view bytes) { return has_tag(bytes, 0, "RIFF") && has_tag(bytes, 8, "RMID"); }

std::optional<std::size_t> find_midi_header(std::string_view bytes) {
    if (!is_rmid(bytes)) {
        for (const std::size_t offset : {std::size_t{0}, mac_binary_size}) {
            if (has_tag(bytes, offset, "MThd")) return offset;
        }
        return std::nullopt;
    }
    for (std::size_t at = 12; at + chunk_header_size <= bytes.size();) {
        if (has_tag(bytes, at, "data") && has_tag(bytes, at + chunk_header_size, "MThd")) return at + chunk_header_size;
        const std::uint64_t size = to_number(bytes.substr(at + 4, 4), ByteOrder::little);
        at += chunk_header_size + size + size % 2;
    }
    return std::nullopt;
}

/// Reads a file up to a place, and says where it is damaged.
class MidiCursor {
public:
    MidiCursor(std::string_view bytes, std::size_t offset, const Location& where)
        : bytes_(bytes), offset_(offset), where_(where) {}

    std::size_t left() const { return bytes_.size() - offset_; }
    bool at(std::string_view tag) const { return has_tag(bytes_, offset_, tag); }

    [[noreturn]] void refuse(std::string_view what) const {
        throw InputError(where_, fmt::format("{}, at byte {}", what, offset_), export_again);
    }

    std::string_view take(std::size_t count) {
        if (count > left()) refuse("the MIDI data is cut short");
        offset_ += count;
        return bytes_.substr(offset_ - count, count);
    }
    std::uint32_t number(std::size_t size) { return to_number(take(size), ByteOrder::big); }
    std::uint8_t peek() const { return MidiCursor(*this).number(1); }

    std::uint32_t variable_number() {
        std::uint32_t value = 0;
        for (int i = 0; i < 4; ++i) {
            const std::uint32_t byte = number(1);
            value = value << 7 | (byte & 0x7F);
            if (byte < 0x80) return value;
        }
        refuse("a time or length has more than four bytes");
    }

    /// The next `size` bytes, or as many as there are.
    MidiCursor split(std::size_t size) {
        const std::size_t start = offset_;
        offset_ += std::min(size, left());
        return {bytes_.substr(0, offset_), start, where_};
    }

private:
    std::string_view bytes_;
    std::size_t offset_;
    const Location& where_;
};

/// With neither bytes nor a tempo, it marks the end of a track.
struct TrackEvent {
    std::int64_t tick = 0;
    std::string bytes;
    std::uint32_t microseconds_per_beat = 0;
};

/// The standard has meta and system exclusive events cancel running status, but many programs carry it over them.
std::string read_track_message(MidiCursor& track, std::uint8_t& running_status) {
    const std::uint8_t status = track.peek() >= 0x80 ? track.number(1) : running_status;
    if (status == 0) track.refuse("a track has data with no status byte");
    if (status == start_of_exclusive || status == end_of_exclusive) {
        std::string bytes(status == start_of_exclusive ? 1 : 0, static_cast<char>(status));
        return bytes.append(track.take(track.variable_number()));
    }
    if (status < start_of_exclusive) running_status = status;
    std::string bytes(1, static_cast<char>(status));
    while (bytes.size() < status_facts(status).size) {
        if (track.peek() >= 0x80) track.refuse(fmt::format("a {} has a value over 127", status_facts(status).name));
        bytes += track.take(1);
    }
    return bytes;
}

/// False if the track has no end-of-track event.
bool read_track(MidiCursor track, std::vector<TrackEvent>& events) {
    std::int64_t tick = 0;
    std::uint8_t running_status = 0;
    bool ended = false;
    while (!ended && track.left() > 0) {
        tick += track.variable_number();
        if (track.peek() != meta_event) {
            events.push_back({tick, read_track_message(track, running_status)});
            continue;
        }
        const std::uint8_t type = track.take(2)[1];
        ended = type == end_of_track;
        if (ended) break;
        const std::string_view content = track.take(track.variable_number());
        if (type != set_tempo) continue;
        const std::uint32_t tempo = to_number(content.substr(0, 3), ByteOrder::big);
        if (content.size() < 3 || tempo == 0) track.refuse("a tempo event gives no tempo");
        events.push_back({tick, "", tempo});
    }
    events.push_back({tick});
    return ended;
}

/// The header's time division: ticks to a beat, or to a frame of SMPTE time code.
class MidiDivision {
public:
    explicit MidiDivision(MidiCursor& header) {
        const std::uint32_t word = header.number(2);
        const bool smpte = word >= 0x8000;
        ticks_ = smpte ? word & 0xFF : word;
        if (ticks_ == 0) header.refuse("the time division is 0");
        if (!smpte) return;
        const std::uint32_t frames = 0x100 - (word >> 8);
        if (frames != 24 && frames != 25 && frames != 29 && frames != 30) {
            header.refuse(fmt::format("SMPTE time has no rate of {} frames a second", frames));
        }
        frame_seconds_ = frames == 29 ? 1.001 / 30 : 1.0 / frames;
    }

    double tick_seconds(std::uint32_t microseconds_per_beat) const {
        return frame_seconds_.value_or(microseconds_per_beat / 1e6) / ticks_;
    }

private:
    std::uint32_t ticks_;
    std::optional<double> frame_seconds_;
};

/// Moves tracks that play together to the end of the sequence.
void append_tracks(std::vector<TrackEvent>& events, const MidiDivision& division, MidiSequence& sequence,
                   const Location& where) {
    std::stable_sort(events.begin(), events.end(), [](const auto& a, const auto& b) { return a.tick < b.tick; });
    constexpr std::uint32_t default_tempo = 500'000;
    double tick_seconds = division.tick_seconds(default_tempo);
    double tempo_start = sequence.length.seconds();
    std::int64_t tempo_tick = 0;
    for (TrackEvent& event : events) {
        const double time = tempo_start + static_cast<double>(event.tick - tempo_tick) * tick_seconds;
        if (time > longest_time.seconds()) throw InputError(where, "the music lasts more than 10 days", export_again);
        sequence.length = std::max(sequence.length, Time::from_seconds(time));
        if (!event.bytes.empty()) sequence.events.push_back({sequence.length, std::move(event.bytes)});
        if (event.microseconds_per_beat == 0) continue;
        tick_seconds = division.tick_seconds(event.microseconds_per_beat);
        tempo_start = time;
        tempo_tick = event.tick;
    }
    events.clear();
}

}  // namespace

bool is_midi_file(const std::filesystem::path& path) {
    const std::string start = InputFile(path).read(0, mac_binary_size + 4);
    return is_rmid(start) || find_midi_header(start);
}

MidiSequence read_midi_file(const std::filesystem::path& path) {
    return parse_midi_file(read_file(path, 8 * mebibyte), {path});
}

MidiSequence parse_midi_file(std::string_view bytes, const Location& where) {
    const std::optional<std::size_t> start = find_midi_header(bytes);
    if (!start) throw InputError(where, "this is not a Standard MIDI File", "one begins with the letters MThd");
    MidiCursor file(bytes, *start + 4, where);
    MidiCursor header = file.split(file.number(4));
    const std::uint32_t type = header.number(2);
    if (type > 2) header.refuse(fmt::format("there is no MIDI file of type {}", type));
    const std::uint32_t declared = header.number(2);
    const MidiDivision division(header);

    MidiSequence sequence;
    std::vector<TrackEvent> events;
    // Some programs count their tracks short. Whatever else follows the last track is padding or a wrapper's.
    for (std::uint32_t tracks = 0; tracks < std::max(declared, 1U) || file.at("MTrk");) {
        if (file.left() < chunk_header_size) {
            file.refuse(declared == 0 ? "the file has no track"
                                      : fmt::format("the file ends after {} of its {} tracks", tracks, declared));
        }
        const bool is_track = file.take(4) == "MTrk";
        const std::uint32_t size = file.number(4);
        const MidiCursor chunk = file.split(size);
        if (!is_track) continue;
        // A length that runs past the end of the file does no harm if the track's own end is there.
        if (!read_track(chunk, events) && chunk.left() < size) file.refuse("the MIDI data is cut short");
        if (type == 2) append_tracks(events, division, sequence, where);
        ++tracks;
    }
    append_tracks(events, division, sequence, where);
    return sequence;
}

}  // namespace boardtwin

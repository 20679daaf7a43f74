// The steps that feed a MIDI source: `play` with a MIDI file or a capture, and `send` with notes.
#include <fmt/format.h>

#include <algorithm>

#include "formats/audio/audio_reader.hpp"
#include "formats/input_source.hpp"
#include "formats/scan.hpp"
#include "formats/text.hpp"
#include "harness/scenario/playback.hpp"
#include "models/midi/midi_input.hpp"

namespace boardtwin {
namespace {

/// FILE, or FILE:CHANNEL.
struct PlayedFile {
    explicit PlayedFile(FileName name) {
        const std::size_t colon = name.text.rfind(':');
        if (colon != std::string::npos && !is_input_file(name.folder / name.text) &&
            is_input_file(name.folder / name.text.substr(0, colon))) {
            channel = name.text.substr(colon + 1);
            name.text.resize(colon);
        }
        path = name.existing();
    }

    std::filesystem::path path;
    std::optional<std::string> channel;
};

/// Reads to the end, so that damage is found before any time passes. Gives the channels that go both low and not low.
std::vector<std::size_t> moving_channels(Capture& capture) {
    std::vector<unsigned> levels(capture.channels().size());
    while (const std::optional<CaptureChange> change = capture.next()) {
        const bool unknown_at_first = change->level == 'x' && levels[change->channel] == 0;
        if (!unknown_at_first) levels[change->channel] |= change->level == '0' ? 1 : 2;
    }
    std::vector<std::size_t> moving;
    for (std::size_t i = 0; i < levels.size(); ++i) {
        if (levels[i] == 3) moving.push_back(i);
    }
    return moving;
}

std::size_t choose_channel(Capture& capture, const std::optional<std::string>& name, const Location& where) {
    if (name) {
        const std::size_t named = capture.find(*name, where);
        capture.select({named});
        moving_channels(capture);
        return named;
    }
    const std::vector<std::size_t> moving = moving_channels(capture);
    if (moving.size() == 1) return moving.front();
    if (moving.empty()) throw InputError(capture.where(), "no channel of this capture moves", "record it again");
    constexpr std::size_t most_shown = 16;
    std::vector<std::string> names;
    for (std::size_t i = 0; i < std::min(moving.size(), most_shown); ++i) {
        names.push_back(capture.channels()[moving[i]].full_name());
    }
    throw InputError(where,
                     fmt::format("{} channels of {} move: {}{}", moving.size(), capture.where().file,
                                 fmt::join(names, ", "), moving.size() > most_shown ? " ..." : ""),
                     fmt::format("name the MIDI line with `channel: {0}`, or as FILE:{0}", names.front()));
}

char small_number(const Node& node, const char* key, int least, int most, int usual) {
    const Node* given = node.find(key);
    return static_cast<char>(given != nullptr ? given->integer(least, most) : usual);
}

}  // namespace

std::optional<Step> compile_midi_play(Session& session, const Node& node) {
    const Node* into = node.find("into");
    if (into == nullptr && session.board().find_part("mic") != nullptr) return std::nullopt;
    auto* input = dynamic_cast<MidiInput*>(session.board().find_part(into != nullptr ? trim(into->text()) : "midi_in"));
    if (input == nullptr || (node.find("file") == nullptr && node.find("tone") != nullptr)) return std::nullopt;

    node.allow_keys({"into", "file", "channel", "for", "wait"});
    const Node& source = node.at("file");
    PlayedFile file({source.text(), source.where, session.scenario().folder()});
    const Node* channel = node.find("channel");
    if (channel != nullptr) file.channel = channel->text();
    const Location& channel_where = channel != nullptr ? channel->where : source.where;
    const std::optional<Time> cut = optional_time(node, "for");
    const auto step = [&](Time length, std::function<void()> start) {
        return signal_step(session, node, std::min(length, cut.value_or(length)), std::move(start));
    };

    if (is_midi_file(file.path)) {
        if (file.channel) {
            throw InputError(channel_where, "a MIDI file is played whole",
                             "leave the channel out: it names a signal in a capture");
        }
        const auto sequence = std::make_shared<const MidiSequence>(read_midi_file(file.path));
        return step(time_on_cable(*sequence, input->baud()), [=] { input->play(sequence, cut); });
    }
    if (!is_capture(file.path)) {
        throw InputError({file.path}, "this is neither a MIDI file nor a capture",
                         "give a .mid, .sr or .vcd file; raw MIDI bytes go in a `send` step");
    }
    const std::unique_ptr<Capture> survey = open_capture(file.path);
    const std::size_t line = choose_channel(*survey, file.channel, channel_where);
    return step(survey->reached(), [=] {
        std::unique_ptr<Capture> capture = open_capture(file.path);
        capture->select({line});
        input->play(std::move(capture), cut);
    });
}

std::optional<Step> compile_note_send(Session& session, const Node& node) {
    const std::vector<std::string> kinds{"note", "note_on", "note_off"};
    if (std::none_of(kinds.begin(), kinds.end(), [&](const auto& kind) { return node.find(kind) != nullptr; })) {
        return std::nullopt;
    }
    const Node& kind = one_of(node, kinds);
    const bool whole = same_name(kind.key, "note");
    const bool off = same_name(kind.key, "note_off");
    std::vector<std::string> keys{"to", kind.key, "velocity", "channel"};
    if (whole) keys.emplace_back("for");
    node.allow_keys(keys);

    auto& input = session.role<MidiInput>(node.at("to").text(), node.at("to").where, "send notes");
    std::string notes;
    for (const std::string& name : split_names(joined_text(kind)))
        notes += static_cast<char>(parse_note(name, kind.where));
    if (notes.empty()) throw InputError(kind.where, "there is no note to send", "give one such as C3, or a list");
    constexpr int note_off = 0x80, note_on = 0x90, no_velocity = 64;
    const int channel = small_number(node, "channel", 1, 16, 1) - 1;
    const char velocity = small_number(node, "velocity", 0, 127, off ? no_velocity : 100);
    const auto send = [&input, notes, channel](int status, char speed) {
        for (const char note : notes) input.send_message(std::string{static_cast<char>(status | channel), note, speed});
    };
    if (!whole) return Step{[=] { send(off ? note_off : note_on, velocity); }};

    const Time length = optional_time(node, "for").value_or(milliseconds(100));
    return Step{[=, &session] {
                    send(note_on, velocity);
                    session.run_for(length);
                    send(note_off, no_velocity);
                },
                length};
}

Time playing_time(const FileName& name) {
    const std::filesystem::path path = PlayedFile(name).path;
    // A damaged file is refused by the reader that its name calls for.
    const std::string extension = path.extension();
    if (is_midi_file(path)) return time_on_cable(read_midi_file(path), midi_baud);
    if (is_capture(path)) {
        const std::unique_ptr<Capture> capture = open_capture(path);
        moving_channels(*capture);
        return capture->reached();
    }
    if (formats::is_one_of(extension, ".mid .midi .kar .rmi .smf .syx .sr .vcd")) return {};
    return AudioReader(path, analog_rate).duration();
}

}  // namespace boardtwin

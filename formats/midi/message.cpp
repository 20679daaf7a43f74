// Messages and notes in words.
#include "formats/midi/message.hpp"

#include <fmt/core.h>

#include <optional>

#include "formats/midi/status.hpp"
#include "formats/scan.hpp"
#include "formats/text.hpp"

namespace boardtwin {
namespace {

using namespace formats;
using Type = MidiMessage::Type;

std::string hex_bytes(const std::vector<std::uint8_t>& bytes) {
    constexpr std::size_t most_shown = 16;
    std::string text;
    for (std::size_t i = 0; i < std::min(bytes.size(), most_shown); ++i) text += fmt::format(" {:02X}", bytes[i]);
    return bytes.size() > most_shown ? text + " ..." : text;
}

std::string describe_control(int controller, int value) {
    switch (controller) {
        case 120: return "all sound off";
        case 121: return "reset all controllers";
        case 122: return value == 0 ? "local control off" : "local control on";
        case 123: return "all notes off";
        case 124: return "omni off";
        case 125: return "omni on";
        case 126: return value == 0 ? "mono on" : fmt::format("mono on, {} channels", value);
        case 127: return "poly on";
        default: return fmt::format("control change {}, value {}", controller, value);
    }
}

std::string describe_whole(const MidiMessage& message, std::string_view name) {
    const auto& bytes = message.bytes;
    const int first = bytes.size() > 1 ? bytes[1] : 0;
    const int second = bytes.size() > 2 ? bytes[2] : 0;
    switch (message.type) {
        case Type::note_off: return fmt::format("note off {} ({}), velocity {}", note_name(first), first, second);
        case Type::note_on: return fmt::format("note on {} ({}), velocity {}", note_name(first), first, second);
        case Type::poly_pressure: return fmt::format("{} {} ({}), value {}", name, note_name(first), first, second);
        case Type::control_change: return describe_control(first, second);
        case Type::pitch_bend: return fmt::format("{} {:+}", name, (second << 7 | first) - 0x2000);
        case Type::song_position: return fmt::format("{} {}", name, second << 7 | first);
        case Type::time_code: return fmt::format("{} piece {}, value {}", name, first >> 4, first & 0x0F);
        case Type::system_exclusive: return fmt::format("{}, {} bytes:{}", name, bytes.size(), hex_bytes(bytes));
        default: return bytes.size() == 1 ? std::string(name) : fmt::format("{} {}", name, first);
    }
}

std::optional<int> named_note(std::string_view text) {
    constexpr std::string_view scale = "c d ef g a b";
    constexpr std::pair<std::string_view, int> accidentals[] = {{"#", 1}, {"♯", 1}, {"b", -1}, {"♭", -1}, {"", 0}};
    if (text.empty() || !is_letter(text[0])) return std::nullopt;
    const std::size_t step = scale.find(text[0]);
    if (step == std::string_view::npos) return std::nullopt;
    text.remove_prefix(1);
    for (const auto& [sign, shift] : accidentals) {
        const auto octave =
            text.starts_with(sign) ? whole_number<std::int16_t>(trim(text.substr(sign.size()))) : std::nullopt;
        if (octave) return 12 * (*octave + 1) + static_cast<int>(step) + shift;
    }
    return std::nullopt;
}

}  // namespace

std::string describe(const MidiMessage& message) {
    if (message.bytes.empty()) return "malformed: no bytes";
    const StatusFacts facts = status_facts(message.bytes[0]);
    if (message.type == Type::malformed) {
        const char* fault = facts.type == Type::malformed ? "" : facts.size == 0 ? " too long" : " cut short";
        return fmt::format("malformed, {}{}:{}", facts.name, fault, hex_bytes(message.bytes));
    }
    const std::string text = describe_whole(message, facts.name);
    return message.bytes[0] < start_of_exclusive ? fmt::format("{}, channel {}", text, message.channel()) : text;
}

std::string note_name(int note) {
    constexpr std::string_view names[] = {"C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"};
    const int step = (note % 12 + 12) % 12;
    return fmt::format("{}{}", names[step], note / 12 - (note % 12 < 0 ? 2 : 1));
}

int parse_note(std::string_view text, const Location& where) {
    const std::string lower = to_lower(trim(text));
    std::optional<int> note = whole_number<std::int16_t>(lower);
    if (!note) note = named_note(lower);
    if (!note) {
        throw InputError(where, excerpt(text) + " is not a note",
                         "write a name with its octave, like A3, C#4 or Bb2, or a number from 0 to 127");
    }
    if (*note < 0 || *note > 127) {
        throw InputError(where, excerpt(text) + " is outside MIDI's range", "notes run from C-1 (0) to G9 (127)");
    }
    return *note;
}

}  // namespace boardtwin

// The input is read as a MIDI byte stream, and then as a Standard MIDI File.
#include "formats/midi/file_reader.hpp"
#include "formats/midi/message.hpp"
#include "tests/fuzz/targets.hpp"

namespace boardtwin::fuzz {
namespace {

void check_message(const MidiMessage& message) {
    require(!message.bytes.empty() && !describe(message).empty(), "a message has bytes and a description");
    if (message.type == MidiMessage::Type::malformed) return;
    // A status ends a system exclusive message that lacks its own end.
    std::vector<std::uint8_t> bytes = message.bytes;
    if (bytes[0] == 0xF0 && bytes.back() != 0xF7) bytes.push_back(0xF6);
    std::vector<MidiMessage> again;
    MidiParser parser;
    for (const std::uint8_t byte : bytes) parser.feed(byte, [&](const MidiMessage& each) { again.push_back(each); });
    require(!again.empty() && again[0].type == message.type && again[0].bytes == message.bytes,
            "a message reads the same alone");
}

}  // namespace

void midi(std::string_view input) {
    MidiParser parser;
    for (const std::uint8_t byte : input) parser.feed(byte, check_message);

    const MidiSequence sequence = parse_midi_file(input, {"music.mid"});
    Time last;
    for (const MidiSequence::Event& event : sequence.events) {
        require(!event.bytes.empty() && event.time >= last, "events come in time order");
        last = event.time;
    }
    require(last <= sequence.length && sequence.length <= longest_time,
            "music lasts to its last event, and no longer than a run");
}

}  // namespace boardtwin::fuzz

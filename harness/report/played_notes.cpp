#include "harness/report/played_notes.hpp"

#include <map>
#include <utility>

namespace boardtwin {

PlayedNotes::PlayedNotes(const StreamLog& log, Time end, std::size_t most) {
    std::map<std::pair<int, int>, std::size_t> sounding;
    log.each_message([&](Time time, const MidiMessage& message) {
        const bool on = message.type == MidiMessage::Type::note_on;
        if (!on && message.type != MidiMessage::Type::note_off) {
            ++other_messages;
            return;
        }
        const std::pair<int, int> key(message.channel(), message.bytes[1]);
        if (const auto earlier = sounding.extract(key)) first[earlier.mapped()].end = time;
        if (!on || ++count > most) return;
        sounding[key] = first.size();
        first.push_back({time, end, key.second, message.bytes[2], key.first});
    });
}

}  // namespace boardtwin

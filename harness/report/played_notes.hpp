// The notes in a MIDI stream, each from its note-on to its note-off.
#pragma once

#include <vector>

#include "harness/stream_log.hpp"

namespace boardtwin {

struct PlayedNotes {
    struct Note {
        Time start, end;
        int number, velocity, channel;
    };

    /// Keeps the first `most`. A note that is never released lasts until `end`.
    PlayedNotes(const StreamLog& log, Time end, std::size_t most);

    std::vector<Note> first;
    std::size_t count = 0;
    std::size_t other_messages = 0;
};

}  // namespace boardtwin

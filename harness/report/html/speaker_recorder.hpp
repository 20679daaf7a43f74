// The level and the pitch of what a speaker plays.
#pragma once

#include <vector>

#include "formats/json.hpp"
#include "harness/audio/ear.hpp"

namespace boardtwin::html {

class SpeakerRecorder {
public:
    SpeakerRecorder(Speaker& speaker, Time length);
    /// A level is in tenths of a dB. A pitch is a MIDI note number in hundredths, or 0 where there is none.
    Json finish() const;

private:
    void look();

    Ear ear_;
    Time hop_;
    std::vector<long> levels_;
    std::vector<long> pitches_;
    Subscription listening_;
};

}  // namespace boardtwin::html

// The short cut for serial audio: a word a frame, in place of its edges, while nothing else is on the data line.
#pragma once

#include <cstdint>

#include "sim/endpoint.hpp"

namespace boardtwin::soc {

class SerialAudioReceiver {
public:
    /// At the start of a frame, with the left channel's bits from bit 31 down. True if it takes them so, which it may
    /// only if it would have seen the same with these clocks on the wire.
    virtual bool take_word(std::uint32_t bits, const Clock& bclk, const Clock& lrck) = 0;

protected:
    ~SerialAudioReceiver() = default;
};

}  // namespace boardtwin::soc

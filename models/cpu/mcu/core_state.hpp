// What every microcontroller's core shares with its part. It needs no kernel, so a core can be tested alone.
#pragma once

#include <cstdint>
#include <limits>

#include "models/cpu/mcu/attention.hpp"
#include "models/cpu/mcu/call_trail.hpp"
#include "sim/waiting_loop.hpp"

namespace boardtwin::mcu {

constexpr std::int64_t no_cycle = std::numeric_limits<std::int64_t>::max();

/// What a chip does after a look between two instructions.
enum class Next : std::uint8_t {
    run,
    again,  ///< Cycles have passed, as for an interrupt.
    sleep   ///< Until its next event or a disturbance. `cycle` then moves on to the present.
};

/// A core runs instructions while `cycle < deadline` and nobody wants its attention. It may keep these in host
/// registers meanwhile, but stores them before it calls its part or returns, and loads `deadline` again after a call.
struct CoreState {
    std::int64_t cycle = 0;
    std::int64_t deadline = 0;
    std::uint32_t pc = 0;        ///< Where the present instruction starts; between two, the next.
    std::uint32_t previous = 0;  ///< Where the one before it started.
    std::int64_t retired = 0;    ///< Instructions, on a core whose program can count them.
    Attention attention;
    CallTrail calls;
    /// The part follows loops of any shape with this. A core may also skip the simplest by itself, which pays even
    /// where events come every few cycles.
    WaitingLoop waiting;

    bool may_skip_rounds() const { return waiting.may_skip() && !attention.wants_all(); }
};

}  // namespace boardtwin::mcu

// The Watchdog Timer+ (family guide, chapter 10).
#pragma once

#include <array>
#include <cstdint>

#include "models/cpu/mcu/timebase.hpp"
#include "models/cpu/msp430/peripherals/surroundings.hpp"

namespace boardtwin::msp430 {

class Watchdog {
public:
    static constexpr unsigned hold = 0x80, nmies = 0x40, nmi = 0x20, tmsel = 0x10, cntcl = 0x08, ssel = 0x04;

    void reset() {
        control_ = 0;
        cleared_at_ = seen_;
    }
    unsigned peek() const { return 0x6900 | control_; }
    /// False if the password is wrong.
    bool write(unsigned value) {
        if (value >> 8 != 0x5A) return false;
        control_ = value & 0xFF & ~cntcl;
        if (has(value, cntcl)) cleared_at_ = seen_;
        return true;
    }

    bool is(unsigned bit) const { return has(control_, bit); }
    /// Whether it would reset the chip. It then keeps its clock on, whatever the low-power mode.
    bool guards() const { return !is(hold | tmsel); }
    std::int64_t interval() const { return std::array{32768, 8192, 512, 64}[control_ & 3]; }
    bool counts() const { return ticks_.runs(); }

    void follow(const Clock* clock, Time now) { ticks_.follow(is(hold) ? nullptr : clock, 1, now); }
    /// True if an interval has ended since the last call.
    bool catch_up(Time now) {
        const std::int64_t due = next_tick();
        seen_ = ticks_.cycle_at(now);
        return seen_ >= due;
    }
    Time next_event() const { return ticks_.time_of(next_tick()); }

private:
    std::int64_t next_tick() const { return cleared_at_ + ((seen_ - cleared_at_) | (interval() - 1)) + 1; }

    mcu::Timebase ticks_;
    std::int64_t seen_ = 0;
    std::int64_t cleared_at_ = 0;
    unsigned control_ = 0;
};

}  // namespace boardtwin::msp430

// The watchdog timer, which has an oscillator of its own (datasheet, section 23.2).
#pragma once

#include <functional>

#include "models/cpu/mcu/microcontroller.hpp"
#include "models/cpu/pic18/core.hpp"

namespace boardtwin::pic18 {

class Watchdog {
public:
    Watchdog(const mcu::Microcontroller& chip, Core& core, std::function<void()> expired)
        : chip_(chip), core_(core), expired_(std::move(expired)), timer_(chip.kernel(), [this] { look(); }) {}

    bool is_on() const { return core_.configuration.watchdog() || SWDTEN(core_.file); }
    Time period() const { return milliseconds(4) * core_.configuration.watchdog_postscale(); }
    /// By a CLRWDT since reset.
    bool was_cleared() const { return was_cleared_; }

    void stop() {
        timer_.cancel();
        was_cleared_ = false;
        core_.watchdog_cleared = -1;
    }
    void restart() {
        catch_up();
        since_ = chip_.now();
        timer_.at(is_on() ? since_ + period() : Time::never());
    }
    /// After a write to WDTCON.
    void follow_control() {
        if (is_on() != timer_.pending()) restart();
    }
    /// CLRWDT only notes its cycle, which has to become a time before the clock changes.
    void catch_up() {
        if (core_.watchdog_cleared < 0) return;
        const Time cleared = std::min(chip_.now(), chip_.timebase().time_of(std::exchange(core_.watchdog_cleared, -1)));
        since_ = std::max(since_, cleared);
        was_cleared_ = true;
    }

private:
    void look() {
        catch_up();
        if (chip_.now() < since_ + period()) return timer_.at(since_ + period());
        restart();
        expired_();
    }

    const mcu::Microcontroller& chip_;
    Core& core_;
    std::function<void()> expired_;
    Timer timer_;
    Time since_;
    bool was_cleared_ = false;
};

}  // namespace boardtwin::pic18

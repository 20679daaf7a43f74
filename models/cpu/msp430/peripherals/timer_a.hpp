// A Timer_A3 (family guide, chapter 12). It is computed when someone looks.
//
// Known inaccuracies: a capture is immediate, with or without SCS.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <utility>

#include "models/cpu/mcu/timebase.hpp"
#include "models/cpu/msp430/peripherals/surroundings.hpp"

namespace boardtwin::msp430 {

class TimerA {
public:
    /// From the unit's base address.
    static constexpr unsigned tactl = 0, tacctl0 = 2, tar = 0x10, taccr0 = 0x12;
    static constexpr std::size_t channels = 3;
    enum class Source : std::uint8_t { taclk, aclk, smclk, inclk };
    enum class Input : std::uint8_t { a, b, gnd, vcc };

    void reset();
    unsigned peek(unsigned offset) const;
    void after_read(unsigned offset);
    void write(unsigned offset, unsigned value);
    /// TAIV. Any access to it clears the flag that it names.
    unsigned interrupt_vector() const;
    void clear_highest_flag();

    Source source() const { return static_cast<Source>(control_ >> 8 & 3); }
    bool started() const;
    void follow(const Clock* clock, Time now) { ticks_.follow(started() ? clock : nullptr, 1, now); }
    void catch_up(Time now);
    /// Periods of the source. Used directly for a TACLK that carries no steady clock.
    void count_input(std::int64_t periods);
    /// When a flag or an output may next change.
    Time next_change() const;
    /// The same; but never, if no interrupt is enabled and the outputs go nowhere.
    Time next_event(bool outputs_matter) const;

    Input input(std::size_t channel) const { return static_cast<Input>(channels_[channel].control >> 12 & 3); }
    bool captures(std::size_t channel) const;
    void set_input(std::size_t channel, bool level);
    bool output(std::size_t channel) const { return channels_[channel].out; }

    bool has_interrupt_enabled() const;
    bool requests_ccr0() const;
    void acknowledge_ccr0();
    /// Whether TACCR0's request has come again while the last still stood.
    bool take_missed() { return std::exchange(missed_, false); }
    std::optional<StuckBit> stuck(unsigned offset, int bit) const;

private:
    enum class Mode : std::uint8_t { stop, up, continuous, up_down };
    struct Channel {
        std::uint16_t control = 0;
        std::uint16_t value = 0;
        bool out = false;
        bool unread = false;
    };

    Mode mode() const { return static_cast<Mode>(control_ >> 4 & 3); }
    int divider_bits() const { return control_ >> 6 & 3; }
    unsigned top() const { return mode() == Mode::continuous ? 0xFFFF : channels_[0].value; }
    bool counts_down() const { return mode() == Mode::up_down && falling_ && count_ != 0; }
    unsigned distance() const;
    void advance(std::int64_t counts);
    void count_once();
    void end_period();
    void match(Channel& channel);

    mcu::Timebase ticks_;
    std::int64_t seen_ = 0;
    std::int64_t divider_ = 0;
    std::uint16_t control_ = 0;
    std::uint16_t count_ = 0;
    bool falling_ = false;
    bool missed_ = false;
    std::array<Channel, channels> channels_{};
};

}  // namespace boardtwin::msp430

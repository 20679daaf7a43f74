#include "models/cpu/msp430/peripherals/timer_a.hpp"

#include <algorithm>

namespace boardtwin::msp430 {
namespace {

constexpr unsigned taifg = 1, taie = 2, taclr = 4;
constexpr unsigned ccifg = 1, cov = 2, out_bit = 4, cci = 8, ccie = 0x10, cap = 0x100, scci = 0x400;
constexpr unsigned on_rising = 0x4000, on_falling = 0x8000;

enum class OutputMode : std::uint8_t { bit, set, toggle_reset, set_reset, toggle, reset, toggle_set, reset_set };
OutputMode output_mode(unsigned control) { return static_cast<OutputMode>(control >> 5 & 7); }

bool is_requesting(unsigned control) { return has(control, ccifg) && has(control, ccie); }

}  // namespace

void TimerA::reset() {
    control_ = count_ = 0;
    divider_ = 0;
    falling_ = missed_ = false;
    channels_ = {};
}

unsigned TimerA::peek(unsigned offset) const {
    if (offset == tactl) return control_;
    if (offset == tar) return count_;
    return offset < tar ? channels_[(offset - tacctl0) / 2].control : channels_[(offset - taccr0) / 2].value;
}

void TimerA::after_read(unsigned offset) {
    if (offset >= taccr0) channels_[(offset - taccr0) / 2].unread = false;
}

void TimerA::write(unsigned offset, unsigned value) {
    if (offset == tactl) {
        control_ = value & 0x3F3;
        if (has(value, taclr)) {
            count_ = 0;
            divider_ = 0;
            falling_ = false;
        }
        divider_ &= (1 << divider_bits()) - 1;
    } else if (offset == tar) {
        count_ = value;
    } else if (offset > tar) {
        channels_[(offset - taccr0) / 2].value = value;
    } else {
        constexpr unsigned read_only = cci | scci | 0x200;
        Channel& channel = channels_[(offset - tacctl0) / 2];
        channel.control = (channel.control & read_only) | (value & ~read_only);
        if (output_mode(value) == OutputMode::bit) channel.out = has(value, out_bit);
    }
}

unsigned TimerA::interrupt_vector() const {
    if (is_requesting(channels_[1].control)) return 2;
    if (is_requesting(channels_[2].control)) return 4;
    return has(control_, taifg) && has(control_, taie) ? 10 : 0;
}

void TimerA::clear_highest_flag() {
    const unsigned number = interrupt_vector();
    if (number != 0) (number == 10 ? control_ : channels_[number / 2].control) &= ~1U;
}

bool TimerA::has_interrupt_enabled() const {
    return has(control_, taie) || has(channels_[0].control | channels_[1].control | channels_[2].control, ccie);
}

bool TimerA::requests_ccr0() const { return is_requesting(channels_[0].control); }

void TimerA::acknowledge_ccr0() { channels_[0].control &= ~ccifg; }

bool TimerA::started() const { return mode() != Mode::stop && top() != 0; }

void TimerA::catch_up(Time now) {
    const std::int64_t ticks = ticks_.cycle_at(now);
    count_input(ticks - std::exchange(seen_, ticks));
}

void TimerA::count_input(std::int64_t periods) {
    if (!started()) return;
    divider_ += periods;
    std::int64_t counts = divider_ >> divider_bits();
    divider_ -= counts << divider_bits();
    // Once it is within its range and has been round, everything repeats after two periods.
    const std::int64_t two_periods = 2 * (mode() == Mode::up_down ? 2 * top() : top() + 1);
    if (const std::int64_t lead_in = (count_ > top() ? count_ : 0) + two_periods; counts > lead_in) {
        advance(lead_in);
        counts = (counts - lead_in) % two_periods;
    }
    advance(counts);
}

/// To the next count at which something may happen.
unsigned TimerA::distance() const {
    const bool down = counts_down();
    if (!down && count_ >= top()) return 1;
    unsigned nearest = down ? count_ : top() - count_;
    for (const Channel& channel : channels_) {
        const int ahead = down ? count_ - channel.value : channel.value - count_;
        if (ahead > 0) nearest = std::min<unsigned>(nearest, ahead);
    }
    return nearest;
}

void TimerA::advance(std::int64_t counts) {
    while (counts > 0) {
        const std::int64_t stride = std::min<std::int64_t>(counts, distance());
        falling_ = mode() == Mode::up_down ? counts_down() : falling_;
        count_ += counts_down() ? 1 - stride : stride - 1;
        count_once();
        counts -= stride;
    }
}

void TimerA::count_once() {
    if (mode() == Mode::up_down) {
        falling_ = counts_down() || count_ >= top();
        count_ += falling_ ? -1 : 1;
    } else {
        count_ = count_ >= top() ? 0 : count_ + 1;
    }
    if (count_ == 0) control_ |= taifg;
    // In up mode the outputs act on TACCR0 as the timer leaves it, so a duty cycle is TACCRx / (TACCR0 + 1).
    if (count_ == (mode() == Mode::up ? 0 : channels_[0].value)) end_period();
    for (Channel& channel : channels_) {
        if (channel.value == count_ && !has(channel.control, cap)) match(channel);
    }
}

void TimerA::end_period() {
    using enum OutputMode;
    if (has(channels_[0].control, cap)) return;
    for (Channel& channel : channels_) {
        const OutputMode action = output_mode(channel.control);
        if (action == toggle_reset || action == set_reset) channel.out = false;
        if (action == toggle_set || action == reset_set) channel.out = true;
    }
}

void TimerA::match(Channel& channel) {
    using enum OutputMode;
    missed_ = missed_ || (&channel == channels_.data() && is_requesting(channel.control));
    channel.control |= ccifg;
    assign(channel.control, scci, has(channel.control, cci));
    switch (output_mode(channel.control)) {
        case bit: break;
        case set:
        case set_reset: channel.out = true; break;
        case reset:
        case reset_set: channel.out = false; break;
        default: channel.out = !channel.out;
    }
}

Time TimerA::next_event(bool outputs_matter) const {
    const auto matters = [&](const Channel& channel) {
        return has(channel.control, ccie) || (outputs_matter && output_mode(channel.control) != OutputMode::bit);
    };
    if (!has(control_, taie) && std::none_of(channels_.begin(), channels_.end(), matters)) return Time::never();
    return next_change();
}

Time TimerA::next_change() const {
    return ticks_.time_of(seen_ + (std::int64_t{distance()} << divider_bits()) - divider_);
}

bool TimerA::captures(std::size_t channel) const {
    return has(channels_[channel].control, cap) && has(channels_[channel].control, on_rising | on_falling);
}

void TimerA::set_input(std::size_t index, bool level) {
    Channel& channel = channels_[index];
    if (has(channel.control, cci) == level) return;
    channel.control ^= cci;
    if (!has(channel.control, cap) || !has(channel.control, level ? on_rising : on_falling)) return;
    channel.value = count_;
    channel.control |= ccifg | (std::exchange(channel.unread, true) ? cov : 0);
}

std::optional<StuckBit> TimerA::stuck(unsigned offset, int bit) const {
    if (ticks_.runs() || (started() && source() == Source::taclk)) return std::nullopt;
    const bool is_flag = offset < tar && bit == 0 && (offset == tactl || !has(peek(offset), cap));
    if (!is_flag && offset != tar) return std::nullopt;
    return StuckBit{offset == tar     ? "TAR"
                    : offset == tactl ? "TAIFG"
                                      : "CCIFG",
                    mode() == Mode::stop ? "the timer is stopped: MC is 0"
                    : !started()         ? "the timer is stopped: TACCR0 is 0"
                                         : "the clock that TASSEL selects does not run"};
}

}  // namespace boardtwin::msp430

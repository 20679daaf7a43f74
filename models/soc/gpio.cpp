#include "models/soc/gpio.hpp"

#include <array>
#include <utility>

namespace boardtwin::soc {

Gpio::Gpio(const Part& owner, std::function<void()> changed)
    : port_(owner.pins("P0..P15")), changed_(std::move(changed)), watch_(owner, port_.pins(), [this] { look(); }) {}

void Gpio::reset() {
    out_ = dir_ = rise_ = fall_ = events_ = 0;
    port_.drive(0, 0);
    watch_.want(0);
}

std::optional<std::uint32_t> Gpio::peek(std::uint32_t offset) const {
    return offset == in ? port_.read() : std::array{out_, dir_, rise_, fall_, events_}[offset / 4 - 1];
}

void Gpio::write(Transfer& transfer) {
    switch (transfer.offset) {
        case out: out_ = transfer.merged_into(out_); break;
        case dir: dir_ = transfer.merged_into(dir_); break;
        case rise: rise_ = transfer.merged_into(rise_); break;
        case fall: fall_ = transfer.merged_into(fall_); break;
        case events: events_ &= ~transfer.value; break;
        default: break;
    }
    if (transfer.offset == rise || transfer.offset == fall) levels_ = port_.read();
    port_.drive(out_, dir_);
    watch_.want(rise_ | fall_);
    changed_();
}

void Gpio::look() {
    if ((rise_ | fall_) == 0) return;
    const unsigned before = std::exchange(levels_, port_.read());
    events_ |= (levels_ & ~before & rise_) | (before & ~levels_ & fall_);
    changed_();
}

}  // namespace boardtwin::soc

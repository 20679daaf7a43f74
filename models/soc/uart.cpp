#include "models/soc/uart.hpp"

#include <fmt/format.h>

#include <array>
#include <utility>

namespace boardtwin::soc {

Uart::Uart(const Part& owner, std::function<void()> changed)
    : owner_(owner),
      rxd_(owner.pin("RXD")),
      txd_(owner.pin("TXD")),
      changed_(std::move(changed)),
      listener_(owner.circuit(),
                [this] {
                    if (receiver_) receiver_->set_level(rxd_.high());
                }),
      frame_end_(owner.kernel(), [this] { send_next(); }) {
    rxd_.pull(true);
    listener_.watch(rxd_.net());
}

void Uart::reset() {
    control_ = divisor_ = last_received_ = 0;
    received_ = overrun_ = false;
    waiting_.reset();
    configure();
}

void Uart::set_clock(Frequency clock) {
    if (std::exchange(clock_, clock) != clock) configure();
}

void Uart::configure() {
    if (!runs()) {
        receiver_.reset();
        transmitter_.reset();
        frame_end_.cancel();
        return txd_.drive(true);
    }
    if (!receiver_) {
        receiver_.emplace(owner_, [this](std::uint8_t byte) { receive(byte); });
        transmitter_.emplace(owner_.kernel(), [this](bool level) { txd_.drive(level); });
    }
    line_.baud = clock_.hertz / divisor_;
    receiver_->configure(line_);
    transmitter_->configure(line_, {});
    if (!frame_end_.pending()) send_next();
}

bool Uart::requests() const { return ((control_ & rxie) != 0 && received_) || ((control_ & txie) != 0 && !waiting_); }

std::optional<std::uint32_t> Uart::peek(std::uint32_t offset) const {
    if (offset != status) return offset == data ? last_received_ : offset == control ? control_ : divisor_;
    return (received_ ? rxne : 0) | (waiting_ ? 0 : frame_end_.pending() ? txe : txe | idle) | (overrun_ ? overrun : 0);
}

std::uint32_t Uart::read(Transfer& transfer) {
    if (transfer.offset == data && std::exchange(received_, false)) {
        overrun_ = false;
        changed_();
    }
    return Device::read(transfer);
}

void Uart::write(Transfer& transfer) {
    if (transfer.offset == data && (transfer.lanes & 1) != 0) {
        if (waiting_) {
            owner_.report(FindingKind::overrun, Severity::warning,
                          fmt::format("UART_DATA is written while TXE is 0, so ${:02X} is never sent", *waiting_));
        }
        waiting_ = transfer.value;
    }
    if (transfer.offset == control) control_ = transfer.merged_into(control_) & (enable | rxie | txie);
    if (transfer.offset == divisor) divisor_ = transfer.merged_into(divisor_) & 0xFFFFF;
    configure();
    changed_();
}

std::optional<FrozenBit> Uart::frozen(std::uint32_t offset, int bit) const {
    if (offset != status || bit > 2 || runs()) return std::nullopt;
    return FrozenBit{std::array{"RXNE", "TXE", "IDLE"}[bit],
                     (control_ & enable) == 0
                         ? "the UART is off: EN in UART_CONTROL is 0"
                         : fmt::format("the UART is off: UART_DIVISOR is below {}", least_divisor)};
}

void Uart::receive(std::uint8_t byte) {
    if (std::exchange(received_, true)) {
        overrun_ = true;
        return owner_.report(FindingKind::overrun, Severity::warning,
                             fmt::format("the UART loses ${:02X}, since the byte before it has not been read", byte));
    }
    last_received_ = byte;
    changed_();
}

void Uart::send_next() {
    if (!waiting_ || !transmitter_) return;
    transmitter_->send(std::string(1, static_cast<char>(*waiting_)));
    waiting_.reset();
    frame_end_.after(line_.bits(line_.format.sent_bits()));
    changed_();
}

}  // namespace boardtwin::soc

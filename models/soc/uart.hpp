// The serial port of the RV32 and the Cortex-M parts. It copies no vendor's; docs/cpus.md describes it.
#pragma once

#include <functional>

#include "models/instruments/uart.hpp"
#include "models/soc/device.hpp"

namespace boardtwin::soc {

/// Eight data bits, no parity, one stop bit; one byte of buffer each way.
class Uart : public Device {
public:
    static constexpr std::uint32_t base = 0x40001000, size = 0x10;
    enum Register : std::uint8_t { data = 0, status = 4, control = 8, divisor = 12 };

    Uart(const Part& owner, std::function<void()> changed);
    void reset();
    void set_clock(Frequency clock);
    bool requests() const;

    std::optional<std::uint32_t> peek(std::uint32_t offset) const override;
    std::uint32_t read(Transfer& transfer) override;
    void write(Transfer& transfer) override;
    bool steady(std::uint32_t offset) const override { return offset != data || !received_; }
    std::optional<FrozenBit> frozen(std::uint32_t offset, int bit) const override;

private:
    static constexpr unsigned rxne = 1, txe = 2, idle = 4, overrun = 8;
    static constexpr unsigned enable = 1, rxie = 2, txie = 4;
    static constexpr unsigned least_divisor = 4;

    bool runs() const { return (control_ & enable) != 0 && divisor_ >= least_divisor && clock_.hertz > 0; }
    void configure();
    void receive(std::uint8_t byte);
    void send_next();

    const Part& owner_;
    Pin& rxd_;
    Pin& txd_;
    std::function<void()> changed_;
    Listener listener_;
    Timer frame_end_;
    std::optional<UartReceiver> receiver_;  // Both exist while it runs.
    std::optional<UartTransmitter> transmitter_;
    SerialLine line_;
    Frequency clock_;
    std::uint32_t control_ = 0, divisor_ = 0;
    std::optional<std::uint8_t> waiting_;
    std::uint8_t last_received_ = 0;
    bool received_ = false, overrun_ = false;
};

}  // namespace boardtwin::soc

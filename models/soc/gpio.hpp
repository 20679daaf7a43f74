// The port of the RV32 and the Cortex-M parts. It copies no vendor's; docs/cpus.md describes it.
#pragma once

#include <functional>

#include "models/cpu/mcu/port.hpp"
#include "models/soc/device.hpp"
#include "models/soc/input_watch.hpp"

namespace boardtwin::soc {

class Gpio : public Device {
public:
    static constexpr std::uint32_t base = 0x40000000, size = 0x18;
    enum Register : std::uint8_t { in = 0, out = 4, dir = 8, rise = 12, fall = 16, events = 20 };

    /// `changed` follows whatever may have changed requests().
    Gpio(const Part& owner, std::function<void()> changed);
    void reset();
    bool requests() const { return events_ != 0; }

    std::optional<std::uint32_t> peek(std::uint32_t offset) const override;
    void write(Transfer& transfer) override;
    bool steady(std::uint32_t offset) const override { return offset != in || watch_.clocked() == 0; }
    bool ignores(const Transfer& write) const override {
        return write.offset == out && write.merged_into(out_) == out_;
    }

private:
    void look();

    mcu::Port port_;
    std::function<void()> changed_;
    InputWatch watch_;
    std::uint16_t levels_ = 0, out_ = 0, dir_ = 0, rise_ = 0, fall_ = 0, events_ = 0;
};

}  // namespace boardtwin::soc

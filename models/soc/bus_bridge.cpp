// A bridge from the on-chip bus to byte-wide chips.
#include "models/catalogue.hpp"
#include "models/soc/device.hpp"

namespace boardtwin {
namespace soc {
namespace {

/// Each byte takes a clock to set up, `strobe` clocks with RD or WR low, and a clock of hold.
class BusBridge : public BusSlave {
public:
    explicit BusBridge(const PartContext& context)
        : BusSlave(context, context.parameters.integer("size")),
          address_(pins("A0..A19")),
          data_(pins("D0..D7")),
          select_(pin("CS")),
          read_(pin("RD")),
          write_(pin("WR")) {}

    std::optional<std::uint32_t> peek(std::uint32_t /*offset*/) const override { return std::nullopt; }
    bool steady(std::uint32_t /*offset*/) const override { return false; }
    std::uint32_t read(Transfer& transfer) override { return cycles(transfer, read_); }
    void write(Transfer& transfer) override { cycles(transfer, write_); }

private:
    void configure() override { strobe_ = static_cast<int>(parameters().integer("strobe")); }
    void power_on() override {
        address_.drive(0);
        rest();
    }

    void rest() {
        data_.release();
        for (Pin* control : {&select_, &read_, &write_}) control->drive(true);
    }

    std::uint32_t cycles(Transfer& transfer, Pin& strobe) {
        std::uint32_t word = 0;
        try {
            for (unsigned byte = 0; byte < 4; ++byte) {
                if ((transfer.lanes >> 8 * byte & 1) == 0) continue;
                address_.drive(transfer.offset + byte);
                if (&strobe == &write_) data_.drive(transfer.value >> 8 * byte);
                select_.drive(false);
                transfer.wait(1);
                strobe.drive(false);
                transfer.wait(strobe_);
                word |= data_.read() << 8 * byte;
                strobe.drive(true);
                transfer.wait(1);
            }
        } catch (...) {
            // A reset of the CPU has cut the cycle short.
            rest();
            throw;
        }
        rest();
        return word;
    }

    Pins address_, data_;
    Pin &select_, &read_, &write_;
    int strobe_ = 1;
};

}  // namespace
}  // namespace soc

void add_bus_bridge(PartRegistry& registry) {
    registry.add({.name = "bus_bridge",
                  .summary = "joins byte-wide chips to the bus of an RV32 or a Cortex-M; CS, RD and WR are active low",
                  .not_modelled = "a ready line; looking at the chips behind it from scenarios, monitors and GDB",
                  .pins = {{"BUS", PinKind::passive},
                           {"A0..A19 CS RD WR", PinKind::output, Family::hc},
                           {"D0..D7", PinKind::bidirectional, Family::cmos}},
                  .parameters = {soc::base_parameter("$70000000"),
                                 integer_parameter("size", "64K", 4, 1 << 20, "in bytes").fixed(),
                                 integer_parameter("strobe", "4", 1, 1000, "CPU clocks for which RD or WR is low")},
                  .make = maker<soc::BusBridge>()});
}

}  // namespace boardtwin

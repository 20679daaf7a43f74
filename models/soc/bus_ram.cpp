// RAM for the on-chip bus.
#include "models/catalogue.hpp"
#include "models/digital/memory.hpp"
#include "models/soc/device.hpp"

namespace boardtwin {
namespace soc {
namespace {

class BusRam : public BusSlave {
public:
    explicit BusRam(const PartContext& context)
        : BusSlave(context, context.parameters.integer("size")), bytes_(size()), noise_(make_noise()) {}

    std::optional<std::uint32_t> peek(std::uint32_t offset) const override { return word_at(bytes_, offset); }
    std::uint32_t read(Transfer& transfer) override {
        const std::uint32_t word = word_at(bytes_, transfer.offset);
        transfer.wait(wait_states_);
        return word;
    }
    void write(Transfer& transfer) override {
        write_to(bytes_, transfer);
        transfer.wait(wait_states_);
    }
    std::span<std::uint8_t> storage() override { return bytes_; }

private:
    void configure() override { wait_states_ = static_cast<int>(parameters().integer("wait_states")); }
    void power_on() override { fill_as_at_power_on(bytes_, conditions(), noise_); }

    std::vector<std::uint8_t> bytes_;
    std::mt19937_64 noise_;
    int wait_states_ = 0;
};

}  // namespace
}  // namespace soc

void add_bus_ram(PartRegistry& registry) {
    registry.add({.name = "bus_ram",
                  .summary = "static RAM and its controller, on the bus of an RV32 or a Cortex-M",
                  .not_modelled = "its pins; running code from it; one master waiting for another",
                  .pins = {{"BUS", PinKind::passive}},
                  .parameters = {soc::base_parameter("$60000000"),
                                 integer_parameter("size", "64K", 4, 16 << 20, "in bytes").fixed(),
                                 integer_parameter("wait_states", "2", 0, 1000, "CPU clocks added to each access")},
                  .memory = [](const Parameters& given) { return given.integer("size"); },
                  .make = maker<soc::BusRam>()});
}

}  // namespace boardtwin

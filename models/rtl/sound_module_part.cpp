// The sound module's FPGA as a part. It is also the pattern for a part from your own Verilog: see README.md.
#include <Vsound_module.h>

#include "models/catalogue.hpp"
#include "models/rtl/clocked_part.hpp"
#include "models/rtl/sound_module.hpp"
#include "models/rtl/verilated_logic.hpp"
#include "sim/roles.hpp"

namespace boardtwin {

std::unique_ptr<ClockedLogic> sound_module::make_verilog(std::uint64_t seed) {
    const auto ports = [](Vsound_module& top) {
        return VerilogPorts{.clock = top.clk,
                            .inputs = {top.reset_n, top.rx, top.strobe, {top.nibble, 4}},
                            .outputs = {{top.data, 8}, top.toggle, top.frame_error, {top.dac, 8}}};
    };
    return std::make_unique<VerilatedLogic<Vsound_module>>(ports, seed);
}

namespace {

/// As a ByteSink, it lets a scenario see each byte that it hands to the PIC.
class SoundModuleFpga : public ClockedPart, public ByteSink {
public:
    using ClockedPart::ClockedPart;

    Content content() const override { return Content::midi; }

private:
    std::unique_ptr<ClockedLogic> make_logic() override {
        return parameters().text("engine") == "twin" ? sound_module::make_twin()
                                                     : sound_module::make_verilog(make_noise()());
    }

    void outputs_changed(std::uint64_t before, std::uint64_t after) override {
        if (((before ^ after) & sound_module::toggle) != 0) received(static_cast<std::uint8_t>(after));
        if ((after & ~before & sound_module::frame_error) == 0) return;
        findings().report({.kind = FindingKind::framing_error,
                           .source = name(),
                           .message = name() + " drops a MIDI byte with no stop bit; is the sender's rate wrong, or "
                                               "the optocoupler slow?",
                           .concerns_cpu = false});
    }
};

}  // namespace

void add_sound_module_fpga(PartRegistry& registry) {
    registry.add(
        {.name = "sound_module_fpga",
         .summary = "FPGA that receives MIDI bytes, and joins two nibbles into a sample",
         .not_modelled = "the time that configuration takes; metastability; 3.3 V levels",
         .pins = {{"CLK RESET_N RX STROBE N0..N3", PinKind::input, Family::hc},
                  {"D0..D7 TOGGLE FERR Q0..Q7", PinKind::output, Family::hc}},
         .parameters =
             {choice_parameter("engine", {"twin", "verilog"}, "the fast model, or the Verilog itself").fixed()},
         .make = maker<SoundModuleFpga>()});
}

}  // namespace boardtwin

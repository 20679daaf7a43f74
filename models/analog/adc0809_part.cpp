#include <fmt/format.h>

#include <algorithm>

#include "models/analog/adc0809.hpp"
#include "models/catalogue.hpp"
#include "sim/bus/port.hpp"
#include "sim/edge_counter.hpp"

namespace boardtwin {
namespace {

class Adc0809Part : public Part {
public:
    explicit Adc0809Part(const PartContext& context)
        : Part(context),
          inputs_(pins("IN0..IN7")),
          eoc_(pin("EOC")),
          reference_high_(pin("REFP")),
          reference_low_(pin("REFN")),
          address_latch_(*this,
                         strobe(
                             "ALE", true, [this](std::uint32_t address) { channel_ = address; }, "ADDA ADDB ADDC")),
          start_rises_(*this, strobe("START", true, [this](std::uint32_t) { abort(); })),
          start_falls_(*this, strobe("START", false, [this](std::uint32_t) { begin(); })),
          output_(*this, {.control = pins("OE"),
                          .select = [](std::uint64_t oe) { return oe != 0 ? Access::read : Access::none; },
                          .data = pins("D0..D7"),
                          .peek = [this](std::uint32_t) { return result_; },
                          .ignores = [](std::uint32_t, auto) { return true; }}),
          busy_(pin("CLK"), Edge::rising, [this] { eoc_.drive(false); }),
          done_(pin("CLK"), Edge::rising, [this] { end(); }) {}

private:
    PortSpec strobe(const char* pin_name, bool on_rise, const std::function<void(std::uint32_t)>& action,
                    const char* address = "") const {
        return {.control = pins(pin_name),
                .select = [](std::uint64_t level) { return level != 0 ? Access::write : Access::none; },
                .address = pins(address),
                .acts_on_select = on_rise,
                .write = [action](std::uint32_t value, std::uint8_t) { action(value); }};
    }

    void power_on() override {
        result_ = conditions().fill.value_or(static_cast<std::uint8_t>(make_noise()()));
        eoc_.drive(true);
    }
    void power_off() override {
        busy_.cancel();
        done_.cancel();
    }

    void abort() {
        done_.cancel();
        if (!busy_.armed()) busy_.alarm_at(adc0809::next_step(busy_.count()));
    }

    void begin() { done_.alarm_at(adc0809::next_step(done_.count()) + adc0809::clocks_per_conversion); }

    /// All eight comparisons are made here, each with the input as it was in its own step.
    void end() {
        const Net& input = inputs_[channel_]->net();
        if (input.analog() == nullptr && input.level() == Level::floating) {
            report(FindingKind::floating_input, Severity::warning,
                   fmt::format("{} converts IN{}, which is not connected; it reads as 0 V here", name(), channel_));
        }
        const double low = reference_low_.net().value(now());
        const double range = reference_high_.net().value(now()) - low;
        const std::int64_t last = done_.count();
        const Time earliest = std::max(Time{}, now() - milliseconds(30));
        result_ = adc0809::convert([&](int step) {
            const std::int64_t edge = done_.edge_of(last - (8 - step) * adc0809::clocks_per_bit);
            const Time time = done_.clock() ? std::max(earliest, done_.clock()->edge_time(edge)) : now();
            return (input.value(time) - low) / range;
        });
        eoc_.drive(true);
        output_.refresh();
    }

    Pins inputs_;
    Pin &eoc_, &reference_high_, &reference_low_;
    BusPort address_latch_;
    BusPort start_rises_;
    BusPort start_falls_;
    BusPort output_;
    EdgeCounter busy_;
    EdgeCounter done_;
    std::uint32_t channel_ = 0;
    std::uint8_t result_ = 0;
};

}  // namespace

void add_adc0809(PartRegistry& registry) {
    registry.add(
        {.name = "ADC0809",
         .aliases = {"ADC0808"},
         .summary = "8-bit, 8-channel successive-approximation ADC",
         .not_modelled =
             "non-linearity, offset and noise; the delay from OE to data; a change of channel within a conversion",
         .pins = {{"IN0..IN7 REFP REFN", PinKind::analog_in},
                  {"ADDA ADDB ADDC ALE START OE CLK", PinKind::input, Family::cmos},
                  {"D0..D7", PinKind::tri_state, Family::cmos},
                  {"EOC", PinKind::output, Family::cmos}},
         .sections = {"IN0", "IN1", "IN2", "IN3", "IN4", "IN5", "IN6", "IN7"},
         .limits = {{Rating::vih, "ADDA ADDB ADDC ALE START OE CLK", {3.5}},
                    {Rating::ioh, "D0..D7 EOC", {360e-6}},
                    {Rating::iol, "D0..D7", {1.6e-3}},
                    {Rating::iol, "EOC", {1.2e-3}},
                    {Rating::slowest_clock, "CLK", {10e3}},
                    {Rating::fastest_clock, "CLK", {1280e3}},
                    {Rating::pulse_width, "START ALE", {200e-9}},
                    {Rating::access_time, "OE", {250e-9}}},
         .make = maker<Adc0809Part>()});
}

}  // namespace boardtwin

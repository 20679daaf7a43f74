// The stages with no memory: the LM386 and a half-wave rectifier.
#include <algorithm>

#include "models/analog/stage_part.hpp"
#include "models/catalogue.hpp"

namespace boardtwin {
namespace {

/// Its input is referred to ground, and its output rests at half the supply.
class Lm386 : public MemorylessPart {
public:
    using MemorylessPart::MemorylessPart;

private:
    void take_parameters() override {
        gain_ = static_cast<float>(parameters().number("gain") * parameters().number("volume"));
        rest_ = static_cast<float>(parameters().number("supply") / 2);
        swing_ = std::max(0.0F, rest_ - static_cast<float>(parameters().number("headroom")));
    }

    void process(std::span<float> samples) override {
        if (!powered()) return std::fill(samples.begin(), samples.end(), 0.0F);
        // Copies, which the compiler knows to be none of the samples.
        const float gain = gain_, rest = rest_, swing = swing_;
        for (float& sample : samples) sample = rest + std::min(std::max(sample * gain, -swing), swing);
    }

    float gain_ = 0;
    float rest_ = 0;
    float swing_ = 0;
};

class Rectifier : public MemorylessPart {
public:
    using MemorylessPart::MemorylessPart;

private:
    void take_parameters() override { drop_ = static_cast<float>(parameters().number("forward_drop")); }
    void process(std::span<float> samples) override {
        const float drop = drop_;
        for (float& sample : samples) sample = std::max(0.0F, sample - drop);
    }

    float drop_ = 0;
};

}  // namespace

void add_amplifiers(PartRegistry& registry) {
    registry.add(
        {.name = "LM386",
         .summary = "audio power amplifier",
         .not_modelled = "bandwidth (300 kHz); noise; distortion below clipping; swing that depends on the load",
         .pins = StagePart::pin_specs(),
         .parameters = {quantity_parameter("gain", "20", Unit::ratio, 20, 200, "set by the network on pins 1 and 8"),
                        quantity_parameter("volume", "100%", Unit::ratio, 0, 1, "a potentiometer before the input"),
                        quantity_parameter("supply", "5V", Unit::volt, 4, 18, "VS"),
                        quantity_parameter("headroom", "0.6V", Unit::volt, 0, 2, "how near to each rail it swings")},
         .make = maker<Lm386>()});
    registry.add({.name = "rectifier",
                  .summary = "half-wave rectifier",
                  .not_modelled = "the diode's curve and capacitance",
                  .pins = StagePart::pin_specs(),
                  .parameters = {quantity_parameter("forward_drop", "0", Unit::volt, 0, 5, "0.6V for a silicon diode")},
                  .make = maker<Rectifier>()});
}

}  // namespace boardtwin

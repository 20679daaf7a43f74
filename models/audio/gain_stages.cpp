// Stages that scale and shift their input: op-amp circuits, a load resistor and a potentiometer.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "models/analog/stage_part.hpp"
#include "models/catalogue.hpp"

namespace boardtwin {
namespace {

struct Transfer {
    double gain = 0;
    double offset = 0;
    double lowest = std::numeric_limits<double>::lowest();
    double highest = std::numeric_limits<double>::max();
    bool passive = false;
};

Transfer between_rails(const Parameters& p, double gain, double offset) {
    const double negative = p.number("negative_rail"), positive = p.number("positive_rail");
    const double headroom = std::min(p.number("headroom"), (positive - negative) / 2);
    return {gain, offset, negative + headroom, positive - headroom};
}

Transfer current_to_voltage(const Parameters& p) {
    return between_rails(p, p.number("feedback"), -p.number("feedback") * p.number("offset"));
}

Transfer amplifier(const Parameters& p, double gain) { return between_rails(p, gain, p.number("bias") * (1 - gain)); }
Transfer inverting(const Parameters& p) { return amplifier(p, -p.number("feedback") / p.number("input")); }
Transfer non_inverting(const Parameters& p) { return amplifier(p, 1 + p.number("feedback") / p.number("ground")); }

Transfer load_resistor(const Parameters& p) { return {-p.number("resistance"), p.number("to")}; }

Transfer potentiometer(const Parameters& p) {
    // An audio taper has a tenth of its resistance below the middle.
    const double position = p.number("position");
    const double below = p.text("taper") == "linear" ? position : (std::pow(81, position) - 1) / 80;
    return {.gain = below / (1 + below * (1 - below) * p.number("resistance") / p.number("load")), .passive = true};
}

class GainStage : public MemorylessPart {
public:
    using Design = Transfer (*)(const Parameters&);
    GainStage(const PartContext& context, Design design) : MemorylessPart(context), design_(design) {}

private:
    void take_parameters() override { transfer_ = design_(parameters()); }
    void process(std::span<float> samples) override {
        if (!powered() && !transfer_.passive) return std::fill(samples.begin(), samples.end(), 0.0F);
        const Transfer t = transfer_;
        for (float& sample : samples) {
            sample = static_cast<float>(std::min(std::max(sample * t.gain + t.offset, t.lowest), t.highest));
        }
    }

    Design design_;
    Transfer transfer_;
};

ParameterSpec resistor(const char* name, const char* initial, const char* summary, double least = 1) {
    return quantity_parameter(name, initial, Unit::ohm, least, 1e9, summary);
}

void add_op_amp(PartRegistry& registry, const char* name, const char* summary, PinKind input,
                std::vector<ParameterSpec> parameters, GainStage::Design design) {
    parameters.insert(parameters.end(),
                      {quantity_parameter("positive_rail", "12V", Unit::volt, 0, 50, "VCC+"),
                       quantity_parameter("negative_rail", "-12V", Unit::volt, -50, 0, "VCC-"),
                       quantity_parameter("headroom", "1.5V", Unit::volt, 0, 5, "how near to each rail it swings")});
    registry.add({.name = name,
                  .summary = fmt::format("op-amp (a TL071, or a quarter of a TL074) {}", summary),
                  .not_modelled = "bandwidth and slew rate; input offset and range; noise; the output's current limit",
                  .pins = {{"IN", input}, {"OUT", PinKind::analog_out}},
                  .parameters = std::move(parameters),
                  .make = maker<GainStage>(design)});
}

}  // namespace

void add_gain_stages(PartRegistry& registry) {
    const auto bias = [](const char* summary) { return quantity_parameter("bias", "0", Unit::volt, -50, 50, summary); };
    add_op_amp(registry, "current_to_voltage", "that turns a DAC's current into a voltage", PinKind::loop_in,
               {resistor("feedback", "2.5k", "OUT is this times (IN - offset)"),
                quantity_parameter("offset", "0", Unit::ampere, -1, 1, "fed into the summing point")},
               current_to_voltage);
    add_op_amp(registry, "inverting_amplifier", "with a gain of -feedback / input", PinKind::analog_in,
               {resistor("feedback", "10k", "from OUT to the - input"),
                resistor("input", "10k", "from IN to the - input"), bias("on the + input")},
               inverting);
    add_op_amp(registry, "non_inverting_amplifier", "with a gain of 1 + feedback / ground", PinKind::analog_in,
               {resistor("feedback", "0", "from OUT to the - input; 0 makes a follower", 0),
                resistor("ground", "10k", "from the - input to the bias"), bias("where `ground` leads")},
               non_inverting);
    registry.add({.name = "load_resistor",
                  .summary = "resistor through which a DAC draws its current, so OUT falls as the code rises",
                  .not_modelled = "the DAC's voltage compliance; the next stage's load on it",
                  .pins = {{"IN", PinKind::loop_in}, {"OUT", PinKind::analog_out}},
                  .parameters = {resistor("resistance", "1k", "OUT is `to` less this times IN"),
                                 quantity_parameter("to", "0", Unit::volt, -50, 50, "at its other end")},
                  .make = maker<GainStage>(load_resistor)});
    registry.add({.name = "potentiometer",
                  .summary = "from IN to ground, with its wiper on OUT",
                  .not_modelled = "its load on IN",
                  .pins = StagePart::pin_specs(),
                  .parameters = {quantity_parameter("position", "50%", Unit::ratio, 0, 1, "100% is at IN"),
                                 choice_parameter("taper", {"linear", "audio"}, "audio gives 10% at the middle"),
                                 resistor("resistance", "10k", "from end to end"),
                                 resistor("load", "1G", "the input resistance of what follows")},
                  .make = maker<GainStage>(potentiometer)});
}

}  // namespace boardtwin

// Passive filters, as state equations from their component values.
#include "models/analog/stage_part.hpp"
#include "models/catalogue.hpp"
#include "sim/analog/linear_system.hpp"

namespace boardtwin {
namespace {

///  IN -Rs- L1,R1 -+- L2,R2 -+- L3,R3 -+- OUT
///                 C1        C2       load
/// The state is i(L1), v(C1), i(L2), v(C2), i(L3).
StateSpace ladder(const Parameters& p) {
    const double l1 = p.number("l1"), c1 = p.number("c1"), l2 = p.number("l2"), c2 = p.number("c2"),
                 l3 = p.number("l3");
    const double load = p.number("load");
    return {{{-(p.number("source") + p.number("r1")) / l1, -1 / l1, 0, 0, 0},
             {1 / c1, 0, -1 / c1, 0, 0},
             {0, 1 / l2, -p.number("r2") / l2, -1 / l2, 0},
             {0, 0, 1 / c2, 0, -1 / c2},
             {0, 0, 0, 1 / l3, -(p.number("r3") + load) / l3}},
            {1 / l1, 0, 0, 0, 0},
            {0, 0, 0, 0, load}};
}

/// The state is the capacitor's voltage.
StateSpace coupling(const Parameters& p) {
    const double rate = 1 / (p.number("capacitance") * p.number("load"));
    return {{{-rate}}, {rate}, {-1}, 1};
}

class Filter : public StagePart {
public:
    using Design = StateSpace (*)(const Parameters&);
    Filter(const PartContext& context, Design design) : StagePart(context), design_(design) {}

private:
    void configure() override { system_.design(design_(parameters()), analog_step); }
    void process(std::span<float> samples) override { system_.process(samples); }

    Design design_;
    LinearSystem system_;
};

ParameterSpec ohms(const char* name, const char* initial, const char* summary, double least = 0) {
    return quantity_parameter(name, initial, Unit::ohm, least, 10e6, summary);
}
ParameterSpec henries(const char* name, const char* initial, const char* summary) {
    return quantity_parameter(name, initial, Unit::henry, 1e-6, 100, summary);
}
ParameterSpec farads(const char* name, const char* initial, const char* summary) {
    return quantity_parameter(name, initial, Unit::farad, 1e-12, 1, summary);
}

}  // namespace

void add_filters(PartRegistry& registry) {
    // The defaults are a 500 Hz Butterworth filter between 50-ohm ends.
    registry.add(
        {.name = "lc_ladder",
         .summary = "fifth-order LC low-pass filter, with its source and load resistors",
         .not_modelled = "saturation; the coils' capacitance and coupling; its load on the stage before",
         .pins = StagePart::pin_specs(),
         .parameters = {ohms("source", "50", "in series with the input"), henries("l1", "9.836mH", "first coil"),
                        ohms("r1", "0", "its resistance"), farads("c1", "10.3uF", "first capacitor"),
                        henries("l2", "31.83mH", "second coil"), ohms("r2", "0", "its resistance"),
                        farads("c2", "10.3uF", "second capacitor"), henries("l3", "9.836mH", "third coil"),
                        ohms("r3", "0", "its resistance"), ohms("load", "50", "across the output", 1e-3)},
         .make = maker<Filter>(ladder)});
    registry.add({.name = "coupling_capacitor",
                  .summary = "series capacitor into a resistance: a first-order high-pass filter",
                  .not_modelled = "leakage; its load on the stage before",
                  .pins = StagePart::pin_specs(),
                  .parameters = {farads("capacitance", "10uF", "in series"),
                                 ohms("load", "10k", "the input resistance of what follows", 1e-3)},
                  .make = maker<Filter>(coupling)});
}

}  // namespace boardtwin

//  VCC -+- R -+- OUT      The diode empties the capacitor into a supply that has fallen.
//       +-|<|-+-- C       A low on SW, from a button, shorts it.
#include <algorithm>
#include <cmath>

#include "models/catalogue.hpp"
#include "sim/analog/stage.hpp"
#include "sim/part.hpp"

namespace boardtwin {
namespace {

class RcReset : public Part, public AnalogSource {
public:
    explicit RcReset(const PartContext& context) : Part(context), listener_(circuit(), [this] { configure(); }) {
        pin("OUT").net().set_analog(this);
        listener_.watch(pin("SW").net());
        supply_ = circuit().supply_changed.subscribe([this] { configure(); });
    }

    double value(Time time) override {
        return target_ + (from_ - target_) * std::exp(-std::max(Time{}, time - since_).seconds() / time_constant_);
    }

    Time next_crossing(Time time, double threshold) override {
        const double ratio = (value(time) - target_) / (threshold - target_);
        const double wait = time_constant_ * std::log(ratio);
        // The extra nanosecond puts the instant safely past the threshold.
        return wait >= 0 && wait < longest_time.seconds() ? time + Time::from_seconds(wait) + nanoseconds(1)
                                                          : Time::never();
    }

private:
    void configure() override {
        constexpr double diode_drop = 0.6;
        const double supply = circuit().supply.volts;
        if (now() > Time{}) analog().catch_up();
        const bool shorted = !pin("SW").high();
        from_ = shorted ? 0 : std::min(value(now()), supply + diode_drop);
        target_ = shorted ? 0 : supply;
        since_ = now();
        time_constant_ = parameters().number("resistance") * parameters().number("capacitance");
        pin("OUT").net().notify();
    }

    Listener listener_;
    Subscription supply_;
    Time since_;
    double from_ = 0;
    double target_ = 0;
    double time_constant_ = 1;
};

}  // namespace

void add_rc_reset(PartRegistry& registry) {
    registry.add({.name = "rc_reset",
                  .summary = "power-on reset network, to feed a Schmitt trigger",
                  .not_modelled = "leakage; the current that the input on OUT draws",
                  .pins = {{"OUT", PinKind::analog_out}, {"SW", PinKind::input}},
                  .parameters = {quantity_parameter("resistance", "15k", Unit::ohm, 1, 100e6, "to VCC"),
                                 quantity_parameter("capacitance", "47uF", Unit::farad, 1e-12, 1, "to ground")},
                  .make = maker<RcReset>()});
}

}  // namespace boardtwin

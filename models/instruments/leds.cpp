// LEDs with their resistors. The stream has a byte for each change, in which a set bit is a lit LED.
#include <utility>

#include "models/catalogue.hpp"
#include "sim/part.hpp"
#include "sim/roles.hpp"

namespace boardtwin {
namespace {

class Leds : public Part, public ByteSink {
public:
    using Pattern = std::uint8_t (*)(const Part&);

    Leds(const PartContext& context, Pattern pattern) : Part(context), pattern_(pattern) {
        // The board settles once before anyone can subscribe, and the first pattern must not be missed.
        first_look_.at({});
    }

    Content content() const override { return Content::pattern; }

private:
    void power_on() override {
        if (!first_look_.pending()) listener_.trigger();
    }
    void power_off() override { power_on(); }

    void look() {
        const std::uint8_t lit = pattern_(*this);
        if (std::exchange(lit_, lit) != lit) received(lit);
    }

    Pattern pattern_;
    Listener listener_{circuit(), [this] { look(); }};
    Timer first_look_{kernel(), [this] {
                          listener_.watch(pins());
                          look();
                      }};
    std::uint8_t lit_ = 0;
};

std::uint8_t lit_by_anode(const Part& led) {
    const Level level = led.pins().front()->net().level();
    return level == Level::high || level == Level::clock ? 1 : 0;
}

std::uint8_t lit_by_cathodes(const Part& bar) { return bar.powered() ? ~bar.pins().read() : 0; }

}  // namespace

void add_leds(PartRegistry& registry) {
    registry.add({.name = "led",
                  .summary = "an LED with a resistor to ground, lit by a high or a clock on its anode",
                  .not_modelled = "brightness; its load on the net",
                  .pins = {{"A", PinKind::input}},
                  .make = maker<Leds>(lit_by_anode)});
    registry.add({.name = "led_bar",
                  .summary = "eight LEDs with resistors, each lit by a low on its cathode",
                  .not_modelled = "brightness; its load on the nets; the edges of a clock on a cathode",
                  .pins = {{"K0..K7", PinKind::input}},
                  .make = maker<Leds>(lit_by_cathodes)});
}

}  // namespace boardtwin

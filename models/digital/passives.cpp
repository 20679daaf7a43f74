// Resistors and switches on logic nets.
#include "models/catalogue.hpp"
#include "sim/part.hpp"

namespace boardtwin {
namespace {

class ResistorPack : public Part {
public:
    ResistorPack(const PartContext& context, bool up) : Part(context) {
        for (Pin* end : pins()) end->pull(up);
    }
};

/// Closed contacts tie their nets to a rail.
class DipSwitch : public Part {
public:
    explicit DipSwitch(const PartContext& context) : Part(context) {
        for (Pin* contact : pins()) contact->set_strength(Strength::supply);
    }

private:
    void configure() override {
        const std::int64_t closed = parameters().integer("closed");
        const Level rail = parameters().text("to") == "VCC" ? Level::high : Level::low;
        for (std::size_t bit = 0; bit < pins().size(); ++bit)
            pins()[bit]->set((closed >> bit & 1) != 0 ? rail : Level::floating);
    }
};

}  // namespace

void add_passives(PartRegistry& registry) {
    const ParameterSpec resistance =
        quantity_parameter("resistance", "4.7k", Unit::ohm, 1, 100e6, "of each; any driver overcomes it").fixed();
    const ParameterSpec rail = choice_parameter("to", {"GND", "VCC"}, "where a closed contact leads").fixed();
    for (const bool up : {true, false}) {
        registry.add({.name = up ? "pullup" : "pulldown",
                      .summary = up ? "up to 16 resistors to VCC" : "up to 16 resistors to ground",
                      .not_modelled = "rise and fall times",
                      .pins = {{"P1..P16", PinKind::passive}},
                      .parameters = {resistance},
                      .limits = {{Rating::resistance, "P1..P16", {}, "resistance"}},
                      .make = maker<ResistorPack>(up)});
    }
    registry.add({.name = "dip_switch",
                  .summary = "eight switches to a rail",
                  .not_modelled = "bounce",
                  .pins = {{"S0..S7", PinKind::passive}},
                  .parameters = {integer_parameter("closed", "0", 0, 255, "bit N closes switch N"), rail},
                  .make = maker<DipSwitch>()});
}

}  // namespace boardtwin

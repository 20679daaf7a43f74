#include "models/digital/transparent_latch.hpp"

#include "models/catalogue.hpp"

namespace boardtwin {

TransparentLatch::TransparentLatch(const PartContext& context)
    : Part(context),
      d(pins("D1..D8")),
      q(pins("Q1..Q8")),
      le(pin("LE")),
      oe(pin("OE")),
      port_(*this, {.control = {&le},
                    .select =
                        [this](std::uint64_t high) {
                            return high != 0 && le.net().clock() == nullptr ? Access::write : Access::none;
                        },
                    .data = d,
                    .acts_on_select = true,
                    .write = [this](std::uint32_t, std::uint8_t data) { store(data); },
                    .ignores = [this](std::uint32_t, auto data) { return data == value_; }}),
      inputs_(
          circuit(), [this] { follow_inputs(); }, Listener::Role::bus),
      enable_(circuit(), [this] { store(value_); }),
      pulse_end_(kernel(), [this] { store(d.read()); }) {
    inputs_.watch(d);
    inputs_.watch(le.net());
    enable_.watch(oe.net());
}

void TransparentLatch::power_on() {
    store(make_noise()());
    inputs_.trigger();
}

/// Under a running clock it takes D once, as the next pulse ends, and then rests until D changes.
void TransparentLatch::follow_inputs() {
    const Clock* clock = le.net().clock();
    if (clock == nullptr) {
        pulse_end_.cancel();
        if (le.high()) store(d.read());
    } else if (!pulse_end_.pending() && d.read() != value_) {
        pulse_end_.at(clock->edge_time((clock->edge_at(now()) + 1) | 1));
    }
}

void TransparentLatch::store(std::uint8_t value) {
    value_ = value;
    oe.high() ? q.release() : q.drive(value_);
}

void add_transparent_latches(PartRegistry& registry) {
    for (const char* number : {"373", "573"}) {
        add_74_series(registry,
                      {.name = number,
                       .summary = "eight transparent latches with tri-state outputs",
                       .not_modelled = "setup and hold times; more than one look at D in each pulse of a clock on LE",
                       .pins = {{"D1..D8 LE OE", PinKind::input}, {"Q1..Q8", PinKind::tri_state}},
                       .sections = {"D1 Q1", "D2 Q2", "D3 Q3", "D4 Q4", "D5 Q5", "D6 Q6", "D7 Q7", "D8 Q8"},
                       .make = maker<TransparentLatch>()});
    }
}

}  // namespace boardtwin

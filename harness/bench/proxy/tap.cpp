#include "harness/bench/proxy/tap.hpp"

#include <algorithm>

#include "sim/board/wiring_rules.hpp"

namespace boardtwin::bench {
namespace {

constexpr double least_loop_current = 1e-3;

}  // namespace

Tap::Tap(Board& board, const Wire& wire, bool shadow, Listener& on_model) : wire_(wire) {
    for (const Wire::End& end : wire.ends) pins_.push_back(board.part(end.part, {}).pins()[end.pin]);
    if (!wire.from_part) return;
    if (wire.signal == Wire::Signal::loop) {
        model_loop_ = net().analog();
        on_model.watch(net());
        return;
    }
    const auto do_nothing = [] {};
    if (shadow) presence_.emplace(board.circuit(), do_nothing, Listener::Role::bus).watch(net());
    for (Pin* pin : pins_) {
        if (only_listens(pin->spec().kind)) continue;
        Driver& driver = drivers_.emplace_back(Driver{pin, pin->driven(), pin->driven_clock()});
        driver.detour = [&driver, &on_model, shadow](Level level, const Clock& clock) {
            if (shadow) driver.pin->apply(level, clock);
            if (level == driver.level && clock == driver.clock) return;
            driver.level = level;
            driver.clock = clock;
            on_model.trigger();
        };
        pin->set_detour(&driver.detour);
    }
}

void Tap::read_board(Levels& levels) const {
    if (wire_.signal == Wire::Signal::loop) return levels.set(pin(), net().value(now()) < least_loop_current);
    if (wire_.only_listens) return levels.set(pin(), net().high());
    Resolution others;
    for (const Pin* each : net().pins()) {
        if (std::find(pins_.begin(), pins_.end(), each) == pins_.end()) others.add(each->driven(), each->strength());
    }

    levels.set(pin(), others.level == Level::clock ? net().high() : others.level != Level::low);
    levels.driven.set(pin(), others.level != Level::floating && others.strength > Strength::pull);
}

Level Tap::model() const {
    if (model_loop_ != nullptr) return model_loop_->value(now()) < least_loop_current ? Level::high : Level::low;
    Resolution models;
    for (const Driver& driver : drivers_) {
        const Level level = driver.level != Level::clock  ? driver.level
                            : driver.clock.high_at(now()) ? Level::high
                                                          : Level::low;
        models.add(level, driver.pin->strength());
    }
    if (models.level != Level::floating || wire_.tri_state) return models.level;
    return wire_.resistor.value_or(true) ? Level::high : Level::low;
}

Time Tap::next_model_edge() const {
    Time next = Time::never();
    for (const Driver& driver : drivers_) {
        if (driver.level == Level::clock) next = std::min(next, driver.clock.next_edge_after(now()));
    }
    return next;
}

void Tap::show(Level level) {
    if (wire_.signal == Wire::Signal::loop)
        return net().override_analog(level == Level::low ? &current_ : &no_current_);
    for (const Driver& driver : drivers_) {
        const PinKind kind = driver.pin->spec().kind;
        // A pin that can only pull one way is seen at rest through the adapter's pull-up, or the bench's resistor.
        const Level rest = kind == PinKind::passive && wire_.resistor == false ? Level::low : Level::high;
        const bool contact = kind == PinKind::passive && driver.pin->strength() != Strength::pull;
        const bool rests = (kind == PinKind::open_drain || contact) && level == rest;
        driver.pin->apply(rests || &driver != &drivers_.front() ? Level::floating : level, {});
    }
}

}  // namespace boardtwin::bench

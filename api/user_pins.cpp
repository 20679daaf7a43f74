#include "api/user_pins.hpp"

#include <fmt/format.h>

#include <cmath>

#include "api/convert.hpp"
#include "harness/scenario/scenario.hpp"
#include "sim/board/wiring_rules.hpp"

namespace boardtwin {

Pins declared_pins_of(const Part& part, std::string_view names) {
    std::vector<std::string> declared;
    for (const Pin* pin : part.pins()) declared.push_back(pin->spec().name);
    Pins pins;
    for (const std::string& name : expand_names(names, {part.type().name})) {
        pins.push_back(part.pins()[parse_choice(name, declared, "pin", {part.type().name})]);
    }
    return pins;
}

UserPins::UserPins(const Part& part, std::string_view names, HeldVoltages& outputs)
    : part_(part), pins_(declared_pins_of(part, names)), outputs_(outputs) {
    if (pins_.empty() || pins_.size() > 64) {
        throw InputError({part.type().name}, fmt::format("'{}' names {} pins", names, pins_.size()), "name 1 to 64");
    }
}

void UserPins::drive(std::uint64_t value) {
    for (const Pin* pin : pins_) {
        const PinKind kind = pin->spec().kind;
        if (!only_listens(kind) && kind != PinKind::analog_out) continue;
        throw api::InputError(fmt::format("{} is an {}, and cannot drive a logic level", pin->name(), name_of(kind)));
    }
    pins_.drive(value);
}

api::Level UserPins::level() const { return to_public(single().net()); }

double UserPins::voltage() const { return single().net().value(part_.now()); }

void UserPins::drive_voltage(double volts) {
    const auto output = outputs_.find(&single());
    if (output == outputs_.end()) throw api::InputError(single().name() + " is not declared as an analog output");
    if (!std::isfinite(volts)) throw api::InputError(fmt::format("{} cannot be at {} V", single().name(), volts));
    output->second.hold(volts);
}

const Pin& UserPins::single() const {
    if (pins_.size() == 1) return *pins_.front();
    throw api::InputError(fmt::format("{} to {} are several pins, and have no one level or voltage",
                                      pins_.front()->name(), pins_.back()->name()));
}

}  // namespace boardtwin

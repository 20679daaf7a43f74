// The pins of a user's part, which refuse what their declaration does not allow.
#pragma once

#include <map>
#include <string_view>

#include "boardtwin/part.hpp"
#include "sim/analog/stage.hpp"
#include "sim/part.hpp"

namespace boardtwin {

/// An analog output that moves in steps, and is at 0 V without power.
class HeldVoltage : public AnalogStage {
public:
    HeldVoltage(const Part& part, Net& net) : AnalogStage(part.analog(), nullptr, net), part_(part) { show(); }

    void hold(double volts) {
        volts_ = volts;
        show();
    }
    void show() { step_to({part_.powered() ? volts_ : 0}); }

private:
    void process(std::span<float> /*samples*/) override {}

    const Part& part_;
    double volts_ = 0;
};
using HeldVoltages = std::map<const Pin*, HeldVoltage>;

/// In any letter case. Refuses a name that the part does not declare.
Pins declared_pins_of(const Part& part, std::string_view names);

class UserPins final : public api::Pins {
public:
    UserPins(const Part& part, std::string_view names, HeldVoltages& outputs);

    std::uint64_t read() const override { return pins_.read(); }
    void drive(std::uint64_t value) override;
    void release() override { pins_.release(); }
    api::Level level() const override;
    double voltage() const override;
    void drive_voltage(double volts) override;

private:
    const Pin& single() const;

    const Part& part_;
    boardtwin::Pins pins_;
    HeldVoltages& outputs_;
};

}  // namespace boardtwin

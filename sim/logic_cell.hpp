// Glue logic: a pure function from input pins to output pins. Being pure, it serves both the live nets and the bus
// compiler, which asks what it would do.
#pragma once

#include <cstdint>
#include <functional>

#include "sim/kernel.hpp"
#include "sim/net.hpp"

namespace boardtwin {

/// Bit N of the argument is input N, and bit N of the result is output N.
using LogicFunction = std::function<std::uint64_t(std::uint64_t)>;

/// Bits of which some may be either 0 or 1. Those are 0 in `value`.
struct Bits {
    std::uint64_t value = 0;
    std::uint64_t unknown = 0;
    bool operator==(const Bits&) const = default;
};

/// A function of many inputs, such as an address comparator, that can say which of the unknown ones matter.
struct WideLogic {
    LogicFunction function;
    std::function<std::uint64_t(Bits)> relevant;

    std::uint64_t operator()(std::uint64_t inputs) const { return function(inputs); }
};

/// Tries every value of the unknown inputs; with more than ten of them, gives up and knows nothing.
Bits evaluate(const LogicFunction& function, Bits inputs);

/// The pins now, with those that carry a clock as unknown.
Bits read_steady(const Pins& pins);
/// When the next edge comes on any of the pins in `mask`, which all carry clocks.
Time next_edge(const Pins& pins, std::uint64_t mask, Time now);

class LogicCell {
public:
    /// With a `delay`, an output falls only once the function has held it low that long. It rises at once.
    LogicCell(Pins inputs, Pins outputs, LogicFunction function, Time delay = {});

    const Pins& inputs() const { return inputs_; }
    const Pins& outputs() const { return outputs_; }
    const LogicFunction& function() const { return function_; }
    Time delay() const { return delay_; }

private:
    void update();
    void update_delayed(std::uint64_t result, Time next);

    Pins inputs_;
    Pins outputs_;
    LogicFunction function_;
    Time delay_;
    Kernel& kernel_;
    Listener listener_;
    Timer timer_;
    Time low_since_ = Time::never();
};

}  // namespace boardtwin

// Switches the faults of a run on and off at their times.
#pragma once

#include <memory>
#include <vector>

#include "harness/faults/supply.hpp"

namespace boardtwin {

class FaultInjector {
public:
    explicit FaultInjector(Session& session);
    FaultInjector(const FaultInjector&) = delete;
    FaultInjector& operator=(const FaultInjector&) = delete;
    ~FaultInjector();

    /// Checks the fault against the board, which must have room for it. Gives its number.
    std::size_t add(Fault fault);
    /// The fault's times count from `origin`, which is power-on or at least notice() from now.
    void start(std::size_t fault, Time origin);
    /// A transaction cannot follow a change in mid-cycle, so the bus goes over the pins for this long before each.
    Time notice();

private:
    class Injection;
    FaultEffects effects_of(const Fault& fault, Dice& dice);

    Session& session_;
    FaultySupply supply_;
    std::vector<std::unique_ptr<Injection>> injections_;
    Time notice_;
};

}  // namespace boardtwin

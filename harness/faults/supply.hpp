// Faults of the 5 V supply. Where several act at once, the lowest voltage holds.
#pragma once

#include <deque>

#include "harness/faults/effect.hpp"

namespace boardtwin {

class FaultySupply {
public:
    explicit FaultySupply(Board& board) : board_(board) {}

    FaultEffect brown_out(const Fault& fault);
    /// The supply rises from nothing as the fault begins, and again whenever the power is switched on.
    FaultEffect ramp(const Fault& fault);

private:
    class Ramp;
    void limit(std::size_t fault, Voltage most);

    Board& board_;
    std::vector<Voltage> limits_;
};

}  // namespace boardtwin

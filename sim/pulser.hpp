#pragma once

#include "sim/endpoint.hpp"

namespace boardtwin {

/// A part whose output repeats a pulse for as long as its inputs stay as they are. It is an Endpoint of that pin.
class Pulser {
public:
    /// Leaves out the whole periods before the next event of any other part, if nobody but `deaf` listens, and says
    /// whether there were any. The caller must itself do nothing until then.
    virtual bool skip_pulses(const Listener& deaf) = 0;

protected:
    ~Pulser() = default;
};

}  // namespace boardtwin

// SystemC's current context is global, so only one thread at a time may be inside the simulator.
#pragma once

#include <functional>
#include <memory>

namespace boardtwin {

/// Threads get their turns in the order of asking.
class Turn {
public:
    Turn();
    Turn(const Turn&) = delete;
    Turn& operator=(const Turn&) = delete;
    ~Turn();

    /// Throws in a thread that has its turn: the caller is then a part's callback, in the middle of a simulation.
    static void refuse_nesting();
    /// Lets the others have theirs while `action` runs, which must not throw. Only between two runs of a kernel.
    static void step_aside(const std::function<void()>& action);
    /// Destroys `object` in a turn. A garbage collector may ask this inside a callback; it then waits for the turn's
    /// end.
    static void dispose(std::shared_ptr<void> object);
};

}  // namespace boardtwin

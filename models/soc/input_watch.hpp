// Tells of each change of some inputs. On the wanted ones that includes the edges of a clock.
#pragma once

#include <functional>

#include "sim/part.hpp"

namespace boardtwin::soc {

class InputWatch {
public:
    InputWatch(const Part& owner, Pins pins, std::function<void()> changed);
    void want(unsigned mask);
    /// Those that carry a clock.
    unsigned clocked() const;

private:
    void look();

    const Part& owner_;
    Pins pins_;
    std::function<void()> changed_;
    Listener listener_;
    Timer next_edge_;
    unsigned wanted_ = 0;
};

}  // namespace boardtwin::soc

#include "models/soc/input_watch.hpp"

#include <utility>

#include "sim/logic_cell.hpp"

namespace boardtwin::soc {

InputWatch::InputWatch(const Part& owner, Pins pins, std::function<void()> changed)
    : owner_(owner),
      pins_(std::move(pins)),
      changed_(std::move(changed)),
      listener_(owner.circuit(), [this] { look(); }),
      next_edge_(owner.kernel(), [this] { look(); }) {
    listener_.watch(pins_);
}

void InputWatch::want(unsigned mask) {
    if (std::exchange(wanted_, mask) != mask) listener_.trigger();
}

unsigned InputWatch::clocked() const {
    unsigned mask = 0;
    for (std::size_t i = 0; i < pins_.size(); ++i) mask |= pins_[i]->net().clock() != nullptr ? 1U << i : 0;
    return mask;
}

void InputWatch::look() {
    next_edge_.at(next_edge(pins_, clocked() & wanted_, owner_.now()));
    changed_();
}

}  // namespace boardtwin::soc

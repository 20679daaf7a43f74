#include "harness/faults/supply.hpp"

#include <algorithm>

namespace boardtwin {

/// A staircase that crosses the straight line in the middle of each stair.
class FaultySupply::Ramp {
public:
    Ramp(FaultySupply& supply, std::size_t index, Time length)
        : supply_(supply), index_(index), length_(length), timer_(supply.board_.kernel(), [this] { climb(); }) {}

    void begin() {
        restart();
        switched_ = supply_.board_.power_switched.subscribe([this](bool on) { on ? restart() : timer_.cancel(); });
    }

private:
    static constexpr std::int64_t stairs = 500;

    void restart() {
        start_ = supply_.board_.kernel().now();
        stair_ = 0;
        climb();
    }
    void climb() {
        supply_.limit(index_, {Circuit::nominal_supply.volts * static_cast<double>(stair_) / stairs});
        if (stair_ < stairs) timer_.at(start_ + length_ / (2 * stairs) * (2 * stair_++ + 1));
    }

    FaultySupply& supply_;
    std::size_t index_;
    Time length_;
    Timer timer_;
    Time start_;
    std::int64_t stair_ = 0;
    Subscription switched_;
};

void FaultySupply::limit(std::size_t fault, Voltage most) {
    limits_[fault] = most;
    board_.limit_supply(*std::min_element(limits_.begin(), limits_.end()));
}

FaultEffect FaultySupply::brown_out(const Fault& fault) {
    const Voltage sag{parse_quantity(fault.subject.text(), Unit::volt, fault.subject.where)};
    if (sag.volts < 0 || sag > Circuit::nominal_supply) {
        fault.refuse("the supply cannot fall to " + fault.subject.text(), "give 0V to 5V");
    }
    limits_.push_back(Circuit::nominal_supply);
    return [this, index = limits_.size() - 1, sag](bool on) { limit(index, on ? sag : Circuit::nominal_supply); };
}

FaultEffect FaultySupply::ramp(const Fault& fault) {
    const Time length = parse_time(fault.subject.text(), fault.subject.where);
    limits_.push_back(Circuit::nominal_supply);
    return [ramp = std::make_shared<Ramp>(*this, limits_.size() - 1, length)](bool) { ramp->begin(); };
}

}  // namespace boardtwin

// Turns actions into the pod's operations, and its records back into observations.
#pragma once

#include <array>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "hil/adapter.hpp"
#include "hil/pod/firmware/protocol.h"

namespace boardtwin::hil::pod {

class Script {
public:
    static constexpr Time tick = microseconds(1) / POD_TICKS_PER_US;

    explicit Script(const Setup& setup);

    void add(const Action& action);
    void wait_until(Time time);
    /// The request so far, without its tail.
    const std::string& operations() const { return operations_; }
    /// About how long the pod needs for it, if stepped.
    Time duration() const { return duration_; }

    /// Takes in the records of the reply, and begins the next request. False if they make no sense.
    bool read(std::string_view records, Reply& reply);
    /// When the last request arrived, by the adapter's clock.
    Time arrival() const { return arrival_; }

private:
    /// An operation during which the pod watches.
    struct Watch {
        std::size_t end = 0;
        Time start, unit;
        std::int64_t units = 0;
    };
    struct Question {
        Time at;
        int pin = 0;
    };

    void emit(int operation, int low, std::uint64_t value = 0, int size = 0);
    void wait(Time length, Time unit);
    void drive(const Action& action);
    void put_out(int port, std::uint8_t value);
    void toggle(const Action& action);
    void set_levels(int port, unsigned value);
    bool read_change(int port, std::string_view record, Reply& reply);
    bool add_change(Time at, Reply& reply);
    Time clock_at(std::uint64_t low_ticks) const;

    Setup setup_;
    std::string operations_;
    Time cursor_;
    Time duration_;
    std::array<std::uint8_t, POD_PORTS> out_{}, direction_{};
    std::pair<int, int> flipped_{-1, 0};  // The port of the last POD_OUT, and the pins that it changed.
    std::vector<int> sensed_ports_;

    std::vector<Watch> watches_;
    std::deque<Question> samples_, measurements_;
    PinSet levels_;
    std::array<std::uint8_t, POD_PORTS> in_{};
    std::pair<int, int> changed_;  // The port of the last POD_CHANGED, and its pins.
    std::int64_t wraps_ = 0;
    Time last_change_;
    Time arrival_;
};

}  // namespace boardtwin::hil::pod

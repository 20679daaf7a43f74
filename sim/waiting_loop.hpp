// Finds the loops in which a CPU only waits, so that their rounds can be skipped.
//
// Now and then it follows the program. If the CPU and all the memory that it wrote come back to where they were, with
// no event and no access that a chip or an observer could notice, then every round up to the next event is the same.
// The last of them is still run, and leaves every time stamp as it would have been.
//
// A new loop is followed one instruction at a time. One that is known is let run for its period, and proved afresh.
#pragma once

#include <algorithm>
#include <bitset>
#include <cstdint>
#include <cstring>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace boardtwin {

class BusPort;
class Parameters;
struct ParameterSpec;

class WaitingLoop {
public:
    /// Both are in the CPU's cycles.
    struct Costs {
        std::int64_t rest_per_step = 0;  ///< After following a loop in vain, so that busy code loses little.
        std::int64_t shortest_wait = 0;  ///< That is worth the proof.
    };
    /// All that the course of the program depends on, except memory whose writes are noted.
    class State {
    public:
        template <typename... Values>
        void add(const Values&... values) {
            static_assert((std::has_unique_object_representations_v<Values> && ...));
            char* next = extend((sizeof values + ...));
            ((std::memcpy(next, &values, sizeof values), next += sizeof values), ...);
        }
        void add_bytes(const void* bytes, std::size_t size) { std::memcpy(extend(size), bytes, size); }

    private:
        friend class WaitingLoop;

        char* extend(std::size_t size) {
            if (size_ + size > bytes_.size()) bytes_.resize(size_ + size);
            return &bytes_[std::exchange(size_, size_ + size)];
        }

        std::string bytes_;  // Its length is the same every time.
        std::size_t size_ = 0;
    };

    /// Every CPU's type declares this.
    static ParameterSpec parameter();
    void set_up(const Parameters& parameters, Costs costs, std::function<void(State&)> save);
    /// False if the user wants every round run.
    bool may_skip() const { return may_skip_; }

    /// The CPU calls look() before any instruction that starts in this cycle or later.
    std::int64_t next_look() const { return next_look_; }
    /// `deadline` is the cycle of the next event. True if a round has just been seen to repeat; skip() must follow.
    bool look(std::int64_t cycle, std::int64_t deadline, std::uint32_t pc);
    /// How many rounds of period() may be left out. The deadline may have moved on since the look.
    std::int64_t skip(std::int64_t deadline);
    std::int64_t period() const { return period_; }
    /// A handler seldom waits, so it is looked at less often.
    void note_interrupt(std::int64_t cycle);
    /// A handler is about to return, and so perhaps to a loop that is known to wait.
    void look_again() {
        if (longest_round_ != 0 && !following_) next_look_ = interval_ = 0;
    }

    // What the CPU tells of the instructions between two looks.

    bool follows() const { return unspoilt_; }
    /// Something has happened that must happen in every round, or may not happen in the next.
    void spoil() { unspoilt_ = false; }
    /// Before a byte of memory is written.
    void note_write(const std::uint8_t& byte) {
        if (!follows()) return;
        const auto same = [&](const auto& entry) { return entry.first == &byte; };
        if (std::none_of(written_.begin(), written_.end(), same)) written_.emplace_back(&byte, byte);
    }
    /// Before a chip is read or written.
    void note_transfer(const BusPort& port, std::uint32_t address, std::optional<std::uint8_t> written);
    /// What was read changes in this cycle, with no event to say so.
    void note_change_at(std::int64_t cycle) { until_ = std::min(until_, cycle); }
    /// The round's timing depends on the phase of a clock with this period.
    void note_clock(std::int64_t period) { clock_period_ = period; }

private:
    static constexpr std::int64_t never = std::numeric_limits<std::int64_t>::max();
    /// A set of addresses that may hold a few too many.
    using Addresses = std::bitset<1021>;

    void begin(std::int64_t cycle, std::int64_t deadline, std::uint32_t pc);
    void save(State& state) const;
    bool repeats();
    void give_up(std::int64_t cycle);
    void rest(std::int64_t cycle);

    Costs costs_;
    std::function<void(State&)> save_;
    bool may_skip_ = true;
    std::int64_t next_look_ = never;
    std::int64_t interval_ = 0;
    std::int64_t next_survey_ = 0;  // Until then, only a known loop is followed.

    // The loops that have been seen to wait.
    Addresses known_;
    std::int64_t longest_round_ = 0;  // In instructions.
    std::int64_t period_ = 0;         // Of the last.
    bool period_holds_ = false;
    std::int64_t wasted_steps_ = 0;  // Since the last of them.

    // The round that is being followed.
    bool following_ = false;
    bool unspoilt_ = false;
    bool expected_ = false;  // It began at a known address.
    std::uint32_t first_pc_ = 0;
    std::int64_t first_cycle_ = 0, last_cycle_ = 0, deadline_ = 0, until_ = 0, clock_period_ = 1;
    std::int64_t steps_ = 0, most_steps_ = 0;
    Addresses seen_;
    State first_state_, state_;
    std::vector<std::pair<const std::uint8_t*, std::uint8_t>> written_;  // With what they held at first.
};

}  // namespace boardtwin

#include "sim/waiting_loop.hpp"

#include "sim/bus/port.hpp"

namespace boardtwin {
namespace {

constexpr std::int64_t most_round_steps = 256;
constexpr std::size_t most_written_bytes = 256;

}  // namespace

ParameterSpec WaitingLoop::parameter() {
    return choice_parameter("waiting_loops", {"skip", "run"}, "`run` gives the same results, only more slowly").fixed();
}

void WaitingLoop::set_up(const Parameters& parameters, Costs costs, std::function<void(State&)> save) {
    may_skip_ = parameters.text("waiting_loops") == "skip";
    next_look_ = may_skip_ ? 0 : never;
    costs_ = costs;
    save_ = std::move(save);
}

bool WaitingLoop::look(std::int64_t cycle, std::int64_t deadline, std::uint32_t pc) {
    if (!following_) {
        begin(cycle, deadline, pc);
        return false;
    }
    // Some cores return to have an instruction described before they begin it.
    if (unspoilt_ && cycle == last_cycle_) return false;
    last_cycle_ = cycle;
    ++steps_;
    if (unspoilt_ && deadline == deadline_ && cycle < std::min(deadline, until_)) {
        seen_.set(pc % seen_.size());
        if (pc == first_pc_ && (cycle - first_cycle_) % clock_period_ == 0 && repeats()) {
            period_ = cycle - first_cycle_;
            return true;
        }
        if (steps_ < most_steps_ && written_.size() <= most_written_bytes) return false;
        period_holds_ = false;
    }
    give_up(cycle);
    return false;
}

void WaitingLoop::begin(std::int64_t cycle, std::int64_t deadline, std::uint32_t pc) {
    // With no event at all, time would run out at once.
    constexpr std::int64_t longest_wait = std::int64_t{1} << 36;
    const bool surveys = cycle >= next_survey_;
    expected_ = known_[pc % known_.size()];
    if (!surveys && !expected_) return rest(cycle);
    if (deadline - cycle > longest_wait) return give_up(cycle);
    if (deadline - cycle < std::max(costs_.shortest_wait, surveys ? 0 : 4 * period_)) {
        next_look_ = deadline;
        return;
    }
    following_ = unspoilt_ = true;
    first_pc_ = pc;
    first_cycle_ = last_cycle_ = cycle;
    deadline_ = deadline;
    until_ = never;
    clock_period_ = 1;
    most_steps_ = surveys ? most_round_steps : 2 * longest_round_;
    if (expected_ && period_holds_) {
        most_steps_ = 1;
        next_look_ = cycle + period_;
    }
    seen_.reset();
    written_.clear();
    save(first_state_);
}

void WaitingLoop::save(State& state) const {
    state.size_ = 0;
    save_(state);
}

bool WaitingLoop::repeats() {
    const auto restored = [](const auto& entry) { return *entry.first == entry.second; };
    if (!std::all_of(written_.begin(), written_.end(), restored)) return false;
    save(state_);
    return state_.bytes_ == first_state_.bytes_;
}

std::int64_t WaitingLoop::skip(std::int64_t deadline) {
    following_ = unspoilt_ = false;
    known_ |= seen_;
    longest_round_ = std::max(longest_round_, std::exchange(steps_, 0));
    period_holds_ = true;
    wasted_steps_ = interval_ = 0;
    next_look_ = std::min(deadline, until_);
    return std::max<std::int64_t>((next_look_ - last_cycle_) / period_ - 1, 0);
}

void WaitingLoop::give_up(std::int64_t cycle) {
    const std::int64_t cost = std::exchange(steps_, 0) + 2;
    following_ = unspoilt_ = false;
    next_survey_ = std::max(next_survey_, cycle + cost * costs_.rest_per_step);
    if (expected_ && (wasted_steps_ += cost) > most_round_steps) {
        known_.reset();
        longest_round_ = 0;
    }
    rest(cycle);
}

void WaitingLoop::rest(std::int64_t cycle) {
    interval_ = std::min(2 * interval_ + 32, next_survey_ - cycle);
    next_look_ = longest_round_ != 0 ? cycle + interval_ : next_survey_;
}

void WaitingLoop::note_interrupt(std::int64_t cycle) {
    const std::int64_t pause = 8 * costs_.shortest_wait;
    if (longest_round_ == 0 || following_ || next_look_ > cycle + pause) return;
    interval_ = pause;
    next_look_ = cycle + pause;
}

void WaitingLoop::note_transfer(const BusPort& port, std::uint32_t address, std::optional<std::uint8_t> written) {
    if (port.is_memory()) {
        if (written) note_write(port.byte(address));
    } else if (!port.spec().ignores || !port.spec().ignores(address, written)) {
        spoil();
    }
}

}  // namespace boardtwin

#include "sim/waiting_loop.hpp"

#include <gmock/gmock.h>
#include <rapidcheck.h>

#include <tuple>

#include "sim/parameters.hpp"

namespace boardtwin {
namespace {

/// Runs one list of instructions over and over. Each takes three cycles.
class LoopMachine {
public:
    enum Op : std::uint8_t { nop, toggle_register, toggle_memory, count, read_input, write_output, ops };

    LoopMachine(std::vector<Op> program, const char* mode) : program_(std::move(program)) {
        const PartType type{.parameters = {WaitingLoop::parameter()}};
        Parameters parameters(type);
        parameters.set({"cpu", "waiting_loops", mode});
        waiting_.set_up(parameters, {4, 8}, [this](WaitingLoop::State& state) { state.add(register_, counter_); });
    }

    /// The input changes at the deadline.
    void run_for(std::int64_t cycles) {
        for (const std::int64_t deadline = cycle_ + cycles; cycle_ < deadline; step()) {
            if (cycle_ >= waiting_.next_look() && waiting_.look(cycle_, deadline, pc_)) {
                cycle_ += waiting_.skip(deadline) * waiting_.period();
            }
        }
        ++input_;
    }
    auto state() const { return std::tuple(cycle_, pc_, register_, counter_, memory_, outputs_, last_read_); }

    std::int64_t steps = 0;

private:
    void step() {
        switch (program_[pc_]) {
            case toggle_register: register_ ^= 1; break;
            case toggle_memory:
                waiting_.note_write(memory_);
                memory_ ^= register_ + 1;
                break;
            case count: ++counter_; break;
            case read_input:
                register_ = input_;
                last_read_ = cycle_;
                break;
            case write_output:
                waiting_.spoil();
                ++outputs_;
                break;
            default: break;
        }
        pc_ = (pc_ + 1) % program_.size();
        cycle_ += 3;
        ++steps;
    }

    std::vector<Op> program_;
    WaitingLoop waiting_;
    std::int64_t cycle_ = 0, outputs_ = 0, last_read_ = 0;
    std::uint32_t pc_ = 0, counter_ = 0;
    std::uint8_t register_ = 0, memory_ = 0, input_ = 0;
};

std::int64_t steps_in_a_million_cycles(const std::vector<LoopMachine::Op>& program, const char* mode = "skip") {
    LoopMachine machine(program, mode);
    machine.run_for(999'999);
    return machine.steps;
}

TEST(WaitingLoop, SkipsALoopThatComesBackToTheSameState) {
    using enum LoopMachine::Op;
    EXPECT_LT(steps_in_a_million_cycles({nop}), 5);
    EXPECT_LT(steps_in_a_million_cycles({read_input, toggle_memory, nop}), 20);
}

TEST(WaitingLoop, RunsEveryRoundThatCountsOrIsSeenOrIfAskedTo) {
    using enum LoopMachine::Op;
    EXPECT_EQ(steps_in_a_million_cycles({read_input, count}), 333'333);
    EXPECT_EQ(steps_in_a_million_cycles({read_input, write_output}), 333'333);
    EXPECT_EQ(steps_in_a_million_cycles({nop}, "run"), 333'333);
}

TEST(WaitingLoop, ChangesNothingInAnyLoopWhenEventsComeAtAnyTime) {
    EXPECT_TRUE(rc::check([] {
        const auto op = rc::gen::cast<LoopMachine::Op>(rc::gen::inRange<int>(0, LoopMachine::ops));
        const auto program = *rc::gen::container<std::vector<LoopMachine::Op>>(*rc::gen::inRange(1, 6), op);
        LoopMachine skipping(program, "skip"), running(program, "run");
        for (const int cycles : *rc::gen::container<std::vector<int>>(8, rc::gen::inRange(1, 1000))) {
            skipping.run_for(cycles);
            running.run_for(cycles);
            RC_ASSERT(skipping.state() == running.state());
        }
    }));
}

}  // namespace
}  // namespace boardtwin

// What every microcontroller's part shares: its thread, its pace, reset, and everything that observes the program.
//
// The core runs ahead of simulated time, up to the next timer or the chip's own next event. It calls reach() before it
// touches a pin or anything else that lives in simulated time, and settle() afterwards.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "models/cpu/mcu/core_state.hpp"
#include "models/cpu/mcu/timebase.hpp"
#include "sim/part.hpp"
#include "sim/program_probe.hpp"
#include "sim/roles.hpp"
#include "sim/sleeper.hpp"

namespace boardtwin::mcu {

class Microcontroller : public Part, public Processor, public ProgramProbe, public Sleeper {
public:
    std::optional<std::uint32_t> pc() const override { return in_program_ ? std::optional(core_.pc) : std::nullopt; }
    std::int64_t cycles() const override { return core_.cycle; }
    bool big_endian() const override { return false; }
    Subscription watch_instructions(std::optional<std::uint32_t> address,
                                    std::function<void(std::uint32_t)> observer) override;
    /// The accesses are those of the instructions' effects, so fetches are not among them.
    Subscription watch_accesses(bool writes_only, std::function<void(const Processor::Access&)> observer) override;
    ProgramProbe* program_probe() override { return this; }

    CallStack call_stack() const override;
    std::optional<Obstacle> obstacle() const override;
    void start() override;
    void pass_instruction() override;
    void recall_instruction(std::uint32_t address) override;
    void set_quiet(std::uint32_t address, unsigned accesses) override;
    void watch_registers(const RegisterWords& bits) override;
    void watch_writes(const Place& place) override;
    Subscription describe_all() override;
    void afterwards(std::function<void()> action) override { action(); }

    // For the chip's core and peripherals.

    const Timebase& timebase() const { return timebase_; }
    /// In the thread only. Lets time pass until `half_periods` of the clock into `cycle`. If the chip is reset
    /// meanwhile this does not return, and the instruction is abandoned.
    void reach(std::int64_t cycle, std::int64_t half_periods = 0);
    /// In the thread only, after driving pins or setting timers. It may not return, like reach().
    void settle();
    /// From anywhere: something has happened that service() must see. Ends a sleep too.
    void disturb();
    /// A cycle is now `divisor` periods of `clock`. If that is null, `missing_on` is the pin to blame, or null too
    /// where the program itself has stopped the clock.
    void follow_clock(const Clock* clock, std::int64_t divisor, const Pin* missing_on);
    /// The chip is in reset for as long as `held`. `by` is its reset pin, or null for a delay of the chip's own.
    void hold_in_reset(bool held, const Pin* by);
    /// From service() or a timer, not from within an instruction. `reason` is a sentence for the reset-loop finding.
    void reset_itself(const std::string& reason);
    /// From service(), before an interrupt or a trap changes anything. `level` ranks it, from 1; it is 0 for a trap.
    void announce(Effect::Kind kind, int vector, int level, std::uint32_t target);
    /// Warnings of one kind and topic fold into the first.
    void warn(FindingKind kind, const std::string& topic, const std::string& message) const;
    /// One warning for each different `what`: "the comparator".
    void report_not_modelled(const std::string& what) const;

protected:
    using Next = mcu::Next;

    /// `core` is a member of the derived class, and is not touched until that is whole.
    Microcontroller(const PartContext& context, CoreState& core);

    /// RAM takes its noise. reset() follows; then the chip should look at its clock and reset pins.
    virtual void apply_power() = 0;
    /// At the instant that a reset begins: registers and pins take their reset values, and peripherals stop. Also when
    /// power is lost.
    virtual void reset() = 0;
    /// Reset has ended, and the core's `cycle` is the present. Sets its `pc`.
    virtual void boot() = 0;
    /// Between two instructions, with simulated time at the core's `cycle`: brings the peripherals up to date, and
    /// takes an interrupt that is due. Observers add calls, so one with nothing due must change nothing.
    virtual Next service() = 0;
    /// The cycle from which service() has work, as far as no Timer or Listener will say so; or no_cycle.
    virtual std::int64_t next_event() const = 0;
    /// Runs the core, as CoreState says. An instruction that gives service() work sets `deadline` to 0.
    virtual void execute() = 0;
    /// Completes the effect of what is about to happen, with no side effects. An instruction comes as `plain`, with its
    /// `pc`; a reset, an interrupt or a trap with its kind, `vector` and `target` too.
    virtual void describe(Effect& told) = 0;

    /// All that the core can change with neither WaitingLoop::spoil() nor note_write().
    virtual void save_state(WaitingLoop::State& state) const = 0;
    virtual WaitingLoop::Costs waiting_costs() const { return {.rest_per_step = 1024, .shortest_wait = 512}; }

    /// Where Attention keeps an address, if it does.
    virtual std::optional<std::size_t> code_slot(std::uint32_t address) const;
    virtual std::optional<std::size_t> data_slot(std::uint32_t address) const;

    /// For a core that cannot return cheaply, from within execute(): does all that would happen up to the next call.
    void next_turn();
    /// Describes what is neither announced nor an instruction of its own, such as the end of a return from a handler.
    void tell(Effect::Kind kind, int vector = 0, std::uint32_t target = 0);

    bool in_reset() const { return held_ || !in_program_; }
    /// Addresses now select other memory.
    void forget_addresses();

private:
    /// Unwinds the thread from an instruction that a reset has cut short.
    struct Abandoned {};

    void power_on() final;
    void power_off() final;
    void enter_reset();

    [[noreturn]] void live();
    void start_program();
    bool begin_turn();
    void wait_for(std::int64_t cycle, std::int64_t half_periods, Phase phase);
    void sleep();
    void set_deadline();
    void look_for_waiting();
    bool step_with_observers(bool minded, std::size_t slot);

    void note_new_observer();
    void choose_reasons();
    void tell_access(const Place& place, bool write);
    void tell_writes();

    CoreState& core_;
    Timebase timebase_;
    Thread thread_;
    const Pin* clock_missing_on_ = nullptr;
    const Pin* reset_by_ = nullptr;
    bool held_ = false;
    bool in_program_ = false;
    bool abandoned_ = false;
    bool sleeping_ = false;
    Time known_horizon_ = Time::never();  // With the cycle that it falls in, since that costs a long division.
    std::int64_t horizon_cycle_ = no_cycle;
    std::int64_t retired_before_round_ = 0;

    Effect told_;
    std::pair<std::int64_t, std::uint32_t> last_observed_{-1, 0};  // The cycle and the PC.
    bool monitored_ = false;
    bool observed_ = false;  // One of the subscriptions below may still live.
    std::uint32_t watched_lanes_ = 0;
    std::uint32_t held_lanes_ = 0;
    std::uint32_t reasons_ = 0;
    std::uint32_t reasons_to_describe_ = 0;
    int turns_to_review_ = 0;  // An observer that has left only costs time, so that is not looked for at every turn.
    std::vector<Place> held_bytes_;
    std::vector<Place> unreported_writes_;
    std::weak_ptr<void> describing_all_;
    bool describes_all_ = false;  // As of the last review.
    Notifier<std::uint32_t> every_instruction_;
    Notifier<std::uint32_t> breakpoints_;
    Notifier<const Processor::Access&> reads_;
    Notifier<const Processor::Access&> writes_;
};

}  // namespace boardtwin::mcu

// What a CPU offers to the monitors.
//
// Describing an instruction costs far more than running it. So a CPU describes one only if it has not been passed, or
// touches a watched register, or makes an access that is not quiet. Exceptions are always described.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "sim/effect.hpp"
#include "sim/notifier.hpp"

namespace boardtwin {

class Part;
class Pin;
struct PortSpec;

/// A word for each register.
using RegisterWords = std::array<std::uint32_t, 40>;

/// The accesses to a byte that need not be described.
namespace quiet {
constexpr unsigned read = 1, write = 2, push = 4;
}

class ProgramProbe {
public:
    struct Register {
        enum class Role : std::uint8_t { general, stack_pointer, flags, mode, interrupt_mask };
        std::string name;
        Role role = Role::general;
        unsigned size = 4;
    };
    /// What an address selects.
    struct Selection {
        const Part* part = nullptr;
        const PortSpec* port = nullptr;  ///< Null for nothing. A device needs only `peek` and `frozen`.
        std::uint32_t offset = 0;
        bool loaded = false;  ///< From the firmware image.
    };
    struct Frame {
        Time time;
        std::uint32_t pc = 0;  ///< Of the call, or where the exception came.
        std::uint32_t target = 0;
        std::optional<int> vector;
    };
    struct CallStack {
        std::vector<Frame> frames;  ///< The innermost first.
        std::size_t depth = 0;      ///< More than there are frames, if the outer ones were too many to keep.
    };
    /// What keeps the CPU from running.
    struct Obstacle {
        enum class Kind : std::uint8_t { no_clock, reset, held, no_reply };
        Kind kind;
        std::vector<const Pin*> pins;  ///< The inputs that would have to change.
    };

    virtual ~ProgramProbe() = default;

    virtual const std::vector<Register>& register_set() const = 0;
    /// All that its address lines can carry.
    virtual std::uint32_t highest_address() const { return ~0U; }
    /// While an effect is told: as they were before it.
    virtual void read_registers(RegisterWords& values) const = 0;
    virtual Selection locate(std::uint32_t address, bool write) = 0;
    virtual CallStack call_stack() const = 0;
    /// "privilege violation", "level 1 interrupt"
    virtual std::string exception_name(int vector) const = 0;
    /// Empty while the CPU runs, sleeps or has no power.
    virtual std::optional<Obstacle> obstacle() const = 0;
    /// The inputs that request an interrupt now.
    virtual std::vector<const Pin*> requesting_pins() const = 0;
    /// Whether a request has stood masked since the last call.
    virtual bool take_masked_request() = 0;

    /// Until this, nothing is described.
    virtual void start() = 0;
    /// The instruction that is being told need not be described again.
    virtual void pass_instruction() = 0;
    /// Nor has it taught the monitors anything, so the rounds of a loop that has it may be skipped untold.
    void dismiss_instruction() { dismissed_ = true; }
    /// Takes pass_instruction() back for any instruction that includes the byte.
    virtual void recall_instruction(std::uint32_t address) = 0;
    virtual void set_quiet(std::uint32_t address, unsigned accesses) = 0;
    /// Instructions that touch these bits are described.
    virtual void watch_registers(const RegisterWords& bits) = 0;
    /// From now on every write to the place is described, whatever else is asked.
    virtual void watch_writes(const Place& place) = 0;
    /// Everything is described for as long as the subscription lives.
    [[nodiscard]] virtual Subscription describe_all() = 0;

    /// Acts at once, or at the end of the instruction if the moment at which its effect is told depends on who listens.
    /// That keeps a replay in step with its run.
    virtual void afterwards(std::function<void()> action) = 0;

    /// Before the effect has changed any register, or the byte that made it worth telling.
    Notifier<const Effect&> effect;
    /// The CPU waits in vain for the instruction at this address.
    Notifier<std::uint32_t> fetch_stalled;
    Notifier<> powered_up;
    /// The reset input has just stopped a running program.
    Notifier<> reset_begins;
    /// The chip is about to do that itself, for this reason: "the watchdog was not cleared for 16 ms".
    Notifier<const std::string&> resets_itself;
    /// Addresses may now select other chips. Nothing is passed or quiet any more.
    Notifier<> remapped;
    /// By a debugger or a scenario.
    Notifier<const Place&> altered;

protected:
    /// Tells `effect`. False if the monitors dismissed the instruction.
    bool tell_news(const Effect& told) {
        dismissed_ = false;
        effect(told);
        return !dismissed_;
    }

private:
    bool dismissed_ = false;
};

}  // namespace boardtwin

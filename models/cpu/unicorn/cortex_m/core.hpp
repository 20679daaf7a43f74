// A Cortex-M0 or M3. Unicorn stays in privileged thread mode and never sees an IT block; all such state is here.
#pragma once

#include "models/cpu/unicorn/cortex_m/decoder.hpp"
#include "models/cpu/unicorn/cortex_m/nvic.hpp"
#include "models/cpu/unicorn/general/core.hpp"

namespace boardtwin::unicorn::cortex_m {

/// It is itself the device that answers on the private peripheral bus.
class CortexCore final : public Core, private soc::Device {
public:
    CortexCore(Model model, Region flash, Region ram);

    void reset() override;
    void boot() override;
    Next service() override;
    std::int64_t next_event() const override;
    void set_lines(std::uint64_t lines) override;
    bool has_masked_request() const override;
    std::string exception_name(int vector) const override;
    std::vector<Processor::Register> registers() const override;
    void set_register(std::size_t index, std::uint32_t value) override;
    const std::vector<ProgramProbe::Register>& register_set() const override;
    void read_registers(RegisterWords& values) const override;
    Place place_of(Reg reg) const override { return Place::in_register(reg, 4); }
    void describe_reset(Effect& told) const override;
    bool describe(const Instruction& op, Effect& told) const override;
    bool leaves_flags(const Instruction& op) const override { return op.flags_outside_it && state_.it != 0; }

private:
    /// They follow r0 to r14, both as a Reg and in register_set().
    static constexpr Reg flags = 15, mask_register = 16;
    static constexpr std::uint32_t private_bus = 0xE0000000;
    static constexpr std::uint32_t unprivileged = 1, process_stack = 2;                     // CONTROL
    static constexpr std::uint32_t sleep_on_exit = 2, event_on_pending = 16;                // SCR
    static constexpr std::uint32_t nested_thread = 1, user_pends = 2, align_stack = 0x200;  // CCR
    static constexpr std::uint32_t unaligned_traps = 8, division_traps = 16;                // CCR

    /// An exception that an instruction has caused.
    struct Cause {
        int number = none;
        std::uint32_t status = 0;  // For CFSR.
        const char* what = "";
        std::optional<std::uint32_t> address;
    };
    enum class Sleep : std::uint8_t { awake, until_interrupt, until_event };
    /// All that reset gives a value.
    struct State {
        std::uint32_t ipsr = 0, control = 0, other_sp = 0;
        std::uint8_t it = 0;
        bool thumb = true;
        std::optional<std::uint32_t> kept_flags;
        std::uint32_t vtor = 0, scr = 0, ccr = 0, cfsr = 0, hfsr = 0, bfar = 0;
        std::optional<Cause> cause;
        std::optional<std::uint32_t> exception_return;
        Sleep sleep = Sleep::awake;
        bool event = false, reset_requested = false;
        std::uint64_t seen_pending = 0;
        const char* last_fault = "";
    };

    Decoded decode(std::uint32_t address, std::uint32_t bits) const override {
        return cortex_m::decode(model_, address, bits);
    }
    void execute_system(const Instruction& op) override;
    void raise(Fault fault, std::uint32_t address) override;
    std::uint32_t go_to(std::uint32_t target, bool interworks) override;
    bool holds(const Instruction& op) const override;
    bool permits(std::uint32_t address) const override;
    bool enter_guarded(const Instruction& op) override;
    void leave_guarded() override;
    bool skips_next() const override { return state_.it != 0 && !passes(state_.it >> 4); }

    bool passes(unsigned condition) const;
    bool is_privileged() const { return state_.ipsr != 0 || (state_.control & unprivileged) == 0; }
    bool on_process_stack() const { return (state_.control & process_stack) != 0; }
    std::uint32_t stack_pointer(bool process) const {
        return process == on_process_stack() ? get(sp) : state_.other_sp;
    }
    void set_stack_pointer(bool process, std::uint32_t value);
    void choose_stack(bool process);
    std::uint32_t xpsr() const;
    void set_execution_state(std::uint32_t psr);
    std::uint32_t read_special(unsigned number) const;
    void write_special(unsigned number, std::uint32_t value);
    void set_ccr(std::uint32_t value);

    void catch_up();
    void fault(const Cause& cause);
    void take(const Cause& cause, std::optional<std::uint32_t> stacked_for = std::nullopt);
    void enter(Effect effect, std::optional<std::uint32_t> stacked_for = std::nullopt);
    bool push_frame(Effect& effect);
    void leave(std::uint32_t exception_return);
    void pop_frame(std::uint32_t frame, bool process);

    std::optional<std::uint32_t> peek(std::uint32_t offset) const override;
    std::uint32_t read(soc::Transfer& transfer) override;
    void write(soc::Transfer& transfer) override;
    bool steady(std::uint32_t offset) const override;
    std::optional<FrozenBit> frozen(std::uint32_t offset, int bit) const override;
    std::optional<std::uint32_t> system_register(std::uint32_t offset) const;
    void write_system_control(const soc::Transfer& transfer);
    std::uint32_t handler_states() const;

    Model model_;
    std::uint8_t priority_mask_;
    State state_;
    Nvic nvic_;
    SysTick sys_tick_;
};

}  // namespace boardtwin::unicorn::cortex_m

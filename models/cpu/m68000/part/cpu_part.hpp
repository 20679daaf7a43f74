// The 68000 as a part: the core, in a thread, on the board's pins.
//
// Not modelled: setup and hold times; a CLK that is toggled by a part rather than carried as a clock; the exact clock
// on which BG is asserted. The address and function code stay driven between cycles.
#pragma once

#include <bitset>
#include <memory>

#include "models/cpu/m68000/core.hpp"
#include "models/cpu/m68000/part/pin_bus.hpp"
#include "models/cpu/m68000/part/probe.hpp"
#include "models/cpu/m68000/part/reporter.hpp"
#include "models/cpu/m68000/part/router.hpp"
#include "sim/pulser.hpp"
#include "sim/roles.hpp"

namespace boardtwin::m68000 {

/// How long RESET and HALT must stay low.
constexpr Time power_on_reset = milliseconds(100);

class CpuPart : public Part, public Processor, private Host {
public:
    explicit CpuPart(const PartContext& context);

    void load(const Image& image) override;
    std::optional<std::uint8_t> peek(std::uint32_t address) override;
    bool poke(std::uint32_t address, std::uint8_t value) override;
    std::vector<Region> memory_map() override { return router_->memory_map(); }
    bool big_endian() const override { return true; }
    std::optional<std::uint32_t> pc() const override;
    std::vector<Register> registers() const override;
    std::int64_t cycles() const override { return core_.clock; }
    Processor::Instruction instruction_at(std::uint32_t address) override;
    void set_register(std::size_t index, std::uint32_t value) override;
    Subscription watch_instructions(std::optional<std::uint32_t> address,
                                    std::function<void(std::uint32_t)> observer) override;
    Subscription watch_accesses(bool writes_only, std::function<void(const Access&)> observer) override;
    ProgramProbe* program_probe() override { return probe_.get(); }

private:
    void connect() override;
    void configure() override;
    void power_on() override;
    void power_off() override;
    void flush_findings() override;

    Termination transfer(BusCycle& cycle) override;
    void drive_reset(bool asserted) override;
    void on_exception(const ExceptionEvent& event) override;
    void on_instruction(std::uint32_t pc) override;
    void on_watched(std::uint32_t previous) override;
    void on_stall(const BusCycle& cycle, Time since);

    void choose_engine();
    [[noreturn]] void live();
    void await_release();
    [[noreturn]] void execute();
    void map_page(const BusCycle& cycle);
    /// `unseen` holds while nobody can tell when a transfer is made, so that time need not be brought up to it.
    Ending transact(const Route& route, BusCycle& cycle, Step start, bool& unseen);
    /// Whether the core may make a cycle without asking.
    bool may_bypass() const { return !core_.engine || !core_.engine->sees_every_cycle(); }
    bool is_watched(const BusCycle& cycle) { return ever_watched_ && (cycle.write ? writes_ : reads_).observed(); }
    void tell_access(const BusCycle& cycle);
    std::uint16_t peek_word(std::uint32_t address);
    void set_deadline();
    void forget_routes();
    void follow_control();
    void follow_interrupts();
    void enter_reset();

    // In cpu_waiting.cpp.
    void prepare_to_wait();
    void look_for_waiting();
    void skip_masked_pulses(int mask);

    Pinout pins_;
    Core core_;
    Pacer pacer_;
    PinBus pin_bus_;
    Reporter reporter_;
    WaitingLoop waiting_;
    std::unique_ptr<Router> router_;
    std::unique_ptr<Probe> probe_;
    Listener control_;
    Listener interrupts_;
    Subscription rewired_;

    bool in_reset_ = true;
    bool started_ = false;
    bool held_ = false;
    int interrupt_level_ = 0;
    int acknowledged_level_ = 0;
    std::optional<Time> powered_at_;
    Clocks next_event_ = 0;                         // The core's deadline is earlier, while a loop is looked at.
    std::vector<std::pair<Pulser*, int>> pulsers_;  // With the IPL pins that each pulls low.

    Notifier<std::uint32_t> instructions_;
    std::bitset<4096> maybe_watched_;
    bool watching_ = false;
    bool redirected_ = false;
    bool ever_watched_ = false;
    Notifier<const Access&> reads_;
    Notifier<const Access&> writes_;
};

}  // namespace boardtwin::m68000

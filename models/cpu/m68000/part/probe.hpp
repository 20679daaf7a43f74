// The 68000's side of the monitors.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "models/cpu/m68000/core.hpp"
#include "models/cpu/m68000/part/effects.hpp"
#include "models/cpu/m68000/part/loader.hpp"
#include "models/cpu/m68000/part/pacer.hpp"
#include "sim/program_probe.hpp"
#include "sim/waiting_loop.hpp"

namespace boardtwin::m68000 {

class Probe : public ProgramProbe {
public:
    Probe(const Part& cpu, Core& core, const Pinout& pins, Pacer& pacer, Router& router, WaitingLoop& waiting);

    const std::vector<Register>& register_set() const override;
    std::uint32_t highest_address() const override { return address_mask; }
    void read_registers(RegisterWords& values) const override;
    Selection locate(std::uint32_t address, bool write) override;
    CallStack call_stack() const override;
    std::string exception_name(int vector) const override;
    std::optional<Obstacle> obstacle() const override;
    std::vector<const Pin*> requesting_pins() const override;
    bool take_masked_request() override;

    void start() override;
    void pass_instruction() override;
    void recall_instruction(std::uint32_t address) override;
    void set_quiet(std::uint32_t address, unsigned accesses) override;
    void watch_registers(const RegisterWords& bits) override;
    void watch_writes(const Place& place) override;
    Subscription describe_all() override;
    void afterwards(std::function<void()> action) override;

    // For the part. Those that tell an effect let time catch up first, and so may throw Abandoned.
    void note_image(LoadedBytes loaded) { loaded_ = std::move(loaded); }
    void note_rewiring();
    void note_request(int level) { masked_request_ |= level > 0 && level <= core_.interrupt_mask(); }
    void note_stall(const BusCycle& cycle);
    void note_cycle_ended() { stalled_ = false; }
    bool describes_all() const { return !describing_all_.expired(); }
    bool awaits_boundary() const { return !deferred_.empty(); }
    void note_boundary();
    void tell_reset();
    void tell_instruction(std::uint32_t previous);
    void tell_exception(const ExceptionEvent& event, bool interrupt);

private:
    void begin(Effect::Kind kind, std::uint32_t pc, std::uint32_t previous);
    void tell();
    bool fetches(Space space) const;
    std::uint32_t peek(std::uint32_t address, unsigned size);

    const Part& cpu_;
    Core& core_;
    const Pinout& pins_;
    Pacer& pacer_;
    Router& router_;
    WaitingLoop& waiting_;
    Peek peek_;
    LoadedBytes loaded_;

    bool started_ = false;
    bool stalled_ = false;
    bool masked_request_ = false;
    Effect effect_;
    Registers before_;
    bool telling_ = false;
    bool told_at_start_ = false;  // Whoever listens.
    Watch::Lanes watched_ = 0;
    Watch::Lanes held_lanes_ = 0;
    std::vector<Place> held_bytes_;
    std::weak_ptr<void> describing_all_;
    std::vector<std::function<void()>> deferred_;
};

/// "address error", "level 1 interrupt", "TRAP #3"
std::string name_of_exception(int vector);

}  // namespace boardtwin::m68000

// The PIC18F4520 on a board: the core, and the peripherals in simulated time.
#pragma once

#include <deque>

#include "models/cpu/mcu/memory.hpp"
#include "models/cpu/mcu/microcontroller.hpp"
#include "models/cpu/pic18/core.hpp"
#include "models/cpu/pic18/part/converter.hpp"
#include "models/cpu/pic18/part/edge_inputs.hpp"
#include "models/cpu/pic18/part/nonvolatile.hpp"
#include "models/cpu/pic18/part/oscillator.hpp"
#include "models/cpu/pic18/part/serial_port.hpp"
#include "models/cpu/pic18/part/synchronous_port.hpp"
#include "models/cpu/pic18/part/watchdog.hpp"
#include "models/cpu/pic18/peripherals/interrupts.hpp"
#include "sim/edge_counter.hpp"

namespace boardtwin::pic18 {

class PicPart final : public mcu::Microcontroller, Host {
public:
    explicit PicPart(const PartContext& context);

    // inspection.cpp
    void load(const Image& image) override;
    std::optional<std::uint8_t> peek(std::uint32_t address) override;
    bool poke(std::uint32_t address, std::uint8_t value) override;
    std::vector<Region> memory_map() override;
    std::vector<Processor::Register> registers() const override;
    void set_register(std::size_t index, std::uint32_t value) override;
    Instruction instruction_at(std::uint32_t address) override;
    const std::vector<ProgramProbe::Register>& register_set() const override;
    void read_registers(RegisterWords& values) const override;
    Selection locate(std::uint32_t address, bool write) override;
    std::string exception_name(int vector) const override;
    std::vector<const Pin*> requesting_pins() const override { return {}; }
    bool take_masked_request() override { return interrupts_.take_masked_request(); }
    void start() override;
    void watch_writes(const Place& place) override;

private:
    enum class Power : std::uint8_t { run, idle, sleep };

    void describe(Effect& told) override;
    std::optional<std::size_t> code_slot(std::uint32_t address) const override;
    std::optional<std::size_t> data_slot(std::uint32_t address) const override;

    // pic_part.cpp: resets, the clock, sleep and interrupts.
    void apply_power() override;
    void reset() override;
    void boot() override;
    Next service() override;
    std::int64_t next_event() const override;
    void execute() override { core_.run(); }
    void save_state(WaitingLoop::State& state) const override {
        state.add_bytes(file_.data(), ram_size);
        state.add_bytes(&file_[first_sfr], file_size - first_sfr);
        state.add(core_.stack, core_.shadows, core_.holding);
    }
    void start_up();
    void continue_start_up();
    void follow_mclr();
    void choose_clock();
    void go_to_sleep();
    void begin_to_wake();
    void wake();
    void time_out();
    void take_interrupt();

    // sfr_access.cpp: the peripherals' registers.
    Reading read_sfr(unsigned address) override;
    void write_sfr(unsigned address, std::uint8_t value) override;
    void write_port(unsigned address, std::uint8_t value);
    bool write_mask(unsigned address, std::uint8_t value);
    void write_control(unsigned address, std::uint8_t value);
    void advance_timers(std::int64_t cycle);
    void schedule_timers();
    void run_timers();
    void sample_inputs();
    void assign_ccp_pins();
    void flags_changed(std::int64_t cycle);
    void flags_changed_now() { flags_changed(timebase().cycle_from(now())); }

    // explanations.cpp
    void stack_fault(StackFault fault) override;
    std::string why_timed_out() const;
    void check_sleep() const;
    std::optional<FrozenBit> frozen(Bit bit) const;
    std::optional<FrozenBit> frozen_pin(Bit bit) const;
    void check_support(unsigned address) const;

    Core core_{*this};
    File& file_ = core_.file;
    mcu::Memory ram_{*this, std::span(file_).first(ram_size), Retention::while_powered};
    PortSpec sfrs_;
    Interrupts interrupts_{file_};
    Timers timers_{file_};
    IoPorts ports_{*this, core_};
    Oscillator oscillator_{*this, core_};
    Watchdog watchdog_{*this, core_, [this] { time_out(); }};
    EdgeInputs inputs_{*this, core_, ports_, timers_, [this] { sample_inputs(); }};
    SerialPort serial_{*this, core_, ports_, [this](std::int64_t cycle) { flags_changed(cycle); }};
    SynchronousPort mssp_{*this, file_, ports_, [this] { flags_changed_now(); }};
    Converter converter_{*this, file_, ports_, [this] { flags_changed_now(); }};
    Nonvolatile nonvolatile_{*this, core_, [this] {
                                 flags_changed_now();
                                 disturb();
                             }};
    std::deque<EdgeCounter> counters_;  // One for each Source but the first.
    Timer timers_due_{kernel(), [this] { run_timers(); }};
    Ticks scheduled_{};

    const Pin& mclr_ = pin("MCLR");
    Listener mclr_listener_{circuit(), [this] { follow_mclr(); }};
    Listener clock_listener_{circuit(), [this] { choose_clock(); }};
    Timer start_up_{kernel(), [this] { continue_start_up(); }};
    bool oscillator_started_ = false;
    Timer wake_{kernel(), [this] { wake(); }};
    Power power_ = Power::run;
    std::string reset_reason_;  // Of a reset that the present instruction has brought about.
    bool writes_are_watched_ = false;
    std::mt19937_64 noise_ = make_noise();
};

}  // namespace boardtwin::pic18

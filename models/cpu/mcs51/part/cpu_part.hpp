// The AT89S51 and AT89S52 on a board.
//
//   P0.0..P0.7  AD0..AD7       P3.0 RXD   P3.4 T0     XTAL1  clock in      ALE   address strobe
//   P1.0, P1.1  T2, T2EX       P3.1 TXD   P3.5 T1     RST    active high   PSEN  code strobe
//   P2.0..P2.7  A8..A15        P3.2 INT0  P3.6 WR     EA     low: all code is external
//                              P3.3 INT1  P3.7 RD
#pragma once

#include <memory>

#include "models/cpu/mcs51/part/external_bus.hpp"
#include "models/cpu/mcs51/peripherals.hpp"
#include "models/cpu/mcu/memory.hpp"
#include "sim/register_banks.hpp"

namespace boardtwin::mcs51 {

struct Variant {
    unsigned flash_size = 0;
    unsigned ram_size = 0;
    bool has_timer2 = false;

    bool has_sfr(unsigned address) const {
        return sfr::is_of_timer2(address) ? has_timer2 : find_sfr(address) != nullptr;
    }
};

class CpuPart final : public mcu::Microcontroller, public RegisterBanks, Host {
public:
    CpuPart(const PartContext& context, Variant variant);
    void connect() override;

    // In inspection.cpp.
    void load(const Image& image) override;
    std::optional<std::uint8_t> peek(std::uint32_t address) override;
    bool poke(std::uint32_t address, std::uint8_t value) override;
    std::vector<Region> memory_map() override;
    std::vector<Processor::Register> registers() const override;
    void set_register(std::size_t index, std::uint32_t value) override;
    Instruction instruction_at(std::uint32_t address) override;
    const std::vector<ProgramProbe::Register>& register_set() const override;
    void read_registers(RegisterWords& values) const override;
    Banks register_banks() const override;
    unsigned bank_in_use() const override { return core_.bank(); }
    void watch_writes(const Place& place) override;
    Selection locate(std::uint32_t address, bool write) override;

    // In explanations.cpp.
    std::string exception_name(int vector) const override;
    std::vector<const Pin*> requesting_pins() const override;
    bool take_masked_request() override;

private:
    void apply_power() override;
    void reset() override;
    void boot() override;
    Next service() override;
    std::int64_t next_event() const override;
    void execute() override;
    void describe(Effect& told) override;
    void save_state(WaitingLoop::State& state) const override { state.add(core_.ram, core_.sfrs); }
    std::optional<std::size_t> code_slot(std::uint32_t address) const override;

    bool fetch(Bytes& bytes) override;
    std::uint8_t read_code(std::uint16_t address) override { return bus_->read_code(address); }
    std::uint8_t read_external(std::uint16_t address) override { return bus_->read(address); }
    void write_external(std::uint16_t address, std::uint8_t value) override { bus_->write(address, value); }
    std::uint8_t read_sfr(std::uint8_t address, unsigned bits, std::int64_t cycle) override;
    std::uint8_t read_latch(std::uint8_t address) override;
    void write_sfr(std::uint8_t address, std::uint8_t value) override;
    bool is_steady(std::uint8_t address, unsigned bits) override;
    void end_interrupt() override;
    void report(Mishap mishap, std::uint8_t address) override;

    State instruction_end() const { return core_.cycle * states_per_cycle; }
    State present() const;
    Time time_of(State state) const;
    void look_at_clock();
    void look_at_reset();
    void look_at_lines(unsigned adopted = 0);
    void follow_peripherals();
    void choose_bus_rest();
    void bite();
    void take_interrupt(int source);
    std::uint8_t sfr_value(std::uint8_t address, unsigned bits, State time);
    bool ignores_write(std::uint8_t address, std::uint8_t value) const;
    void store_sfr(std::uint8_t address, std::uint8_t value, State time);
    Bytes bytes_at(std::uint32_t address);
    std::optional<Router::Cell> external_cell(std::uint32_t address, bool write);

    /// What only the chip knows about a finding of the monitors.
    void add_causes(Finding& finding);
    void report_missing_sfr(std::uint8_t address) const;
    void report_loss(const Uart::Loss& loss);
    std::string why_serial_is_unserved() const;
    std::string why_watchdog_bites() const;
    std::optional<FrozenBit> frozen(std::uint32_t address, int bit);

    Variant variant_;
    std::array<bool, 256> has_sfr_{};
    Core core_;
    std::vector<std::uint8_t> flash_bytes_;
    mcu::Memory flash_;
    mcu::Memory ram_;
    PortSpec sfr_port_;
    std::vector<std::vector<bool>> loaded_;  // For each of the circuit's ports.
    Peripherals peripherals_;
    Ports ports_;
    std::unique_ptr<ExternalBus> bus_;
    Pin& xtal1_;
    Pin& rst_;

    Listener clock_input_;
    Listener reset_input_;
    Listener line_inputs_;
    Timer line_sample_;
    Timer output_;
    Timer reset_pulse_;
    Subscription rewired_;
    Subscription drafted_;
    unsigned watched_lines_ = 0;
    bool writes_watched_ = false;
    bool oscillator_stopped_ = false;
    std::optional<int> waking_;  // The interrupt that is ending power-down.
    std::uint32_t last_fed_at_ = 0;
    State rxd_tested_at_ = 0;
    std::int64_t early_cycle_ = -1;  // With what a register held then, as time had to pass that for the fetches.
    std::uint8_t early_value_ = 0;
};

}  // namespace boardtwin::mcs51

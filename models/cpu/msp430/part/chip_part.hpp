// The MSP430G2553 on a board: its core and its peripherals, kept in step with simulated time.
#pragma once

#include <array>

#include "models/cpu/mcu/memory.hpp"
#include "models/cpu/mcu/microcontroller.hpp"
#include "models/cpu/msp430/core.hpp"
#include "models/cpu/msp430/part/pinout.hpp"
#include "models/cpu/msp430/peripherals/peripherals.hpp"

namespace boardtwin::msp430 {

class ChipPart final : public mcu::Microcontroller, private Bus, private Surroundings {
public:
    explicit ChipPart(const PartContext& context);

    void load(const Image& image) override;
    std::optional<std::uint8_t> peek(std::uint32_t address) override;
    bool poke(std::uint32_t address, std::uint8_t value) override;
    std::vector<Region> memory_map() override;
    std::vector<Processor::Register> registers() const override;
    void set_register(std::size_t index, std::uint32_t value) override;
    Instruction instruction_at(std::uint32_t address) override;

    const std::vector<ProgramProbe::Register>& register_set() const override;
    std::uint32_t highest_address() const override { return 0xFFFF; }
    void read_registers(RegisterWords& values) const override;
    Selection locate(std::uint32_t address, bool write) override;
    std::string exception_name(int number) const override { return vector_name(number); }
    std::vector<const Pin*> requesting_pins() const override { return pinout_.pins_of(chip_.requesting_pins()); }
    bool take_masked_request() override { return chip_.requests() != 0 && !has(core_.r[reg::sr], status::gie); }

private:
    struct Bank {
        Range range;
        mcu::Memory memory;
    };

    void configure() override;
    void apply_power() override;
    void reset() override;
    void boot() override;
    Next service() override;
    std::int64_t next_event() const override;
    void execute() override { core_.run(); }
    void describe(Effect& told) override;
    void save_state(WaitingLoop::State& state) const override;

    unsigned read(std::uint16_t address, bool byte, std::int64_t cycle) override;
    void write(std::uint16_t address, unsigned value, bool byte, std::int64_t cycle) override;
    bool is_steady(std::uint16_t address) const override;
    void cannot_execute() override;

    Voltage pin_voltage(unsigned bit) const override { return {pinout_.port_pins()[bit]->net().value(now())}; }
    Voltage supply() const override { return supply_; }
    double celsius() const override { return celsius_; }
    void memory_changed(Range range) override;
    void warn(FindingKind kind, const std::string& topic, const std::string& message) const override {
        Microcontroller::warn(kind, topic, message);
    }
    void not_modelled(const std::string& what) const override { report_not_modelled(what); }

    /// Follows every change to the peripherals.
    void refresh();
    bool answers(std::uint16_t address, bool byte, const char* access);
    void check_sleep() const;
    void note_read(std::uint16_t address);
    Bank make_bank(Range range, Retention retention);
    Bank* bank_at(std::uint32_t address);

    Core core_;
    Peripherals chip_;
    Pinout pinout_;
    std::array<Bank, 3> banks_;
    PortSpec registers_;
    Timer timer_;
    std::mt19937_64 noise_;
    Voltage supply_;
    double celsius_ = 0;

    Reset next_reset_ = Reset::power;
    std::string bad_fetch_;
    // As refresh() last saw them.
    Time scheduled_ = Time::never();
    std::uint32_t requests_ = 0;
    bool flash_busy_ = false;
    bool rst_holds_ = false;
};

}  // namespace boardtwin::msp430

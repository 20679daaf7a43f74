// The pins, memories and peripherals around a Core.
#pragma once

#include <map>

#include "models/cpu/mcu/memory.hpp"
#include "models/cpu/mcu/microcontroller.hpp"
#include "models/cpu/unicorn/general/describer.hpp"
#include "models/soc/gpio.hpp"
#include "models/soc/uart.hpp"

namespace boardtwin::unicorn {

class CpuPart final : public mcu::Microcontroller, private Host {
public:
    CpuPart(const PartContext& context, std::unique_ptr<Core> core);

    void load(const Image& image) override;
    std::optional<std::uint8_t> peek(std::uint32_t address) override { return core_->bus.peek(address, 1); }
    bool poke(std::uint32_t address, std::uint8_t value) override;
    std::vector<Processor::Region> memory_map() override;
    std::vector<Processor::Register> registers() const override { return core_->registers(); }
    void set_register(std::size_t index, std::uint32_t value) override;
    Processor::Instruction instruction_at(std::uint32_t address) override;

    const std::vector<ProgramProbe::Register>& register_set() const override { return core_->register_set(); }
    void read_registers(RegisterWords& values) const override { core_->read_registers(values); }
    Selection locate(std::uint32_t address, bool write) override;
    std::string exception_name(int vector) const override { return core_->exception_name(vector); }
    std::vector<const Pin*> requesting_pins() const override;
    void watch_registers(const RegisterWords& bits) override;
    bool take_masked_request() override { return core_->has_masked_request(); }

private:
    /// What the monitors know a device by.
    struct Attachment {
        const Part* part = nullptr;
        PortSpec port;
        std::optional<std::size_t> slot;
        Subscription altered;
    };

    void connect() override;
    void attach_slaves();
    void attach(unicorn::Region region, const Part& part, const Location& where);
    void follow_pins();
    void follow_lines();

    void apply_power() override;
    void reset() override;
    void boot() override { core_->boot(); }
    Next service() override { return core_->service(); }
    std::int64_t next_event() const override { return core_->next_event(); }
    void execute() override { core_->run(); }
    void describe(Effect& told) override;
    void save_state(WaitingLoop::State& state) const override { state.add(core_->snapshot()); }
    WaitingLoop::Costs waiting_costs() const override { return {.rest_per_step = 128, .shortest_wait = 64}; }
    std::optional<std::size_t> code_slot(std::uint32_t address) const override { return core_->bus.code_slot(address); }
    std::optional<std::size_t> data_slot(std::uint32_t address) const override;

    void pass_turn() override { next_turn(); }
    void synchronise() override;
    void tell_exception(const Effect& told, int level) override;
    void find(FindingKind kind, Severity severity, const std::string& message,
              std::optional<std::uint32_t> address) override;
    void lacks(const std::string& what) override { report_not_modelled(what); }
    void restart(const std::string& reason) override { reset_itself(reason); }

    std::unique_ptr<Core> core_;
    Describer describer_;
    mcu::Memory flash_, ram_;
    std::mt19937_64 noise_;
    Pins requests_;  // IRQ2 to IRQ7, and any NMI.
    soc::Gpio gpio_;
    soc::Uart uart_;
    soc::InputWatch request_watch_;
    Listener pin_listener_;
    std::uint64_t lines_ = 0;

    std::map<const soc::Device*, Attachment> attachments_;
    std::size_t own_devices_ = 0;
    std::vector<soc::BusSlave*> slaves_;
    Subscription rewired_;
    const Effect* exception_ = nullptr;
};

}  // namespace boardtwin::unicorn

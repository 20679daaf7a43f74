// The data EEPROM, and the program's own writing of flash, through EECON1 and EECON2 (datasheet, sections 6 and 7).
#pragma once

#include <functional>

#include "models/cpu/mcu/memory.hpp"
#include "models/cpu/mcu/microcontroller.hpp"
#include "models/cpu/pic18/core.hpp"

namespace boardtwin::pic18 {

class Nonvolatile {
public:
    static constexpr std::uint32_t eeprom_size = 256;

    Nonvolatile(mcu::Microcontroller& chip, Core& core, std::function<void()> done);

    /// By the addresses of formats/address_space.hpp, as a programmer would.
    bool program(std::uint32_t address, std::uint8_t value);
    std::optional<std::uint8_t> peek(std::uint32_t address) const;
    ProgramProbe::Selection locate(std::uint32_t address) const;

    void write_key(std::uint8_t value);
    void write_control(std::uint8_t value);
    /// The CPU stands still while flash is written.
    bool stalls() const { return timer_.pending() && stalls_; }
    /// A reset cuts a write short.
    void reset();

private:
    void start_write();
    void write_program_memory();
    void rewrite(std::uint32_t address, std::uint8_t value);
    void refuse(const std::string& why) const;

    mcu::Microcontroller& chip_;
    Core& core_;
    File& file_;
    std::array<std::uint8_t, eeprom_size> eeprom_bytes_{};
    mcu::Memory flash_;
    mcu::Memory eeprom_;
    Timer timer_;
    std::function<void()> finish_;
    bool stalls_ = false;
    int keys_ = 0;  // How many of $55 and $AA have come.
    std::int64_t last_key_ = 0;
};

}  // namespace boardtwin::pic18

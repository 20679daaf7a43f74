// The reads and writes that leave the core.
#include <fmt/core.h>

#include "models/cpu/msp430/part/chip_part.hpp"
#include "models/cpu/msp430/peripherals/register_map.hpp"

namespace boardtwin::msp430 {

/// Also reports an access that the family guide (section 1.4) does not allow.
bool ChipPart::answers(std::uint16_t address, bool byte, const char* access) {
    const bool is_register = map::peripherals.holds(address) && module_at(address) != Module::none;
    const char* objection = nullptr;
    if (map::boot_rom.holds(address)) {
        not_modelled("the bootstrap loader's ROM");
    } else if (!is_register && !map::is_memory(address)) {
        objection = "where this chip has nothing";
    } else if (address % 2 != 0 && !byte) {
        objection = "as a word; the chip ignores the lowest bit of the address";
    } else if (address % 2 != 0 && is_register && address >= map::word_modules) {
        objection = "which is the high byte of a register that takes only words";
    }
    if (objection != nullptr) {
        core_.waiting.spoil();
        warn(FindingKind::chip_misuse, objection,
             fmt::format("the program {} ${:04X}, {}", access, address, objection));
    }
    return is_register || map::is_memory(address);
}

/// Everything else changes only at an event, and the deadline is never later than the next.
bool ChipPart::is_steady(std::uint16_t address) const {
    if (!map::peripherals.holds(address)) return map::ram.holds(address);
    const Module module = module_at(address);
    return module != Module::none && module != Module::timer && module != Module::timer_vector &&
           address != Uart::rxbuf && !pinout_.has_moving_pins();
}

void ChipPart::note_read(std::uint16_t address) {
    if (is_steady(address)) return;
    const std::optional<Time> until = chip_.timer_flags_hold_until(address);
    if (!until || pinout_.has_moving_pins()) return core_.waiting.spoil();
    core_.waiting.note_change_at(timebase().cycle_from(*until));
}

unsigned ChipPart::read(std::uint16_t address, bool byte, std::int64_t cycle) {
    if (byte && cycle < core_.deadline && address < map::word_modules && is_steady(address)) {
        return chip_.peek(address, now());
    }
    reach(cycle);
    const std::uint16_t aligned = address & ~1U, at = byte ? address : aligned;
    unsigned value = byte ? 0xFF : 0xFFFF;
    bool changed = false;
    if (!answers(address, byte, "reads")) {
    } else if (map::peripherals.holds(at)) {
        const std::uint16_t whole = at >= map::word_modules ? aligned : at;
        pinout_.sense_moving_pins();
        value &= chip_.peek(whole, now()) >> 8 * (at - whole);
        changed = chip_.after_read(whole, now()) || pinout_.has_moving_pins();
    } else if (map::is_flash(at)) {
        value = chip_.read_flash(at, byte, now());
        changed = flash_busy_;
    } else {
        value = core_.word_at(at);
    }
    if (core_.waiting.follows()) note_read(at);
    if (changed) refresh();
    settle();
    return value;
}

/// A word that goes to a byte register loses its high byte, and a byte that goes to a word register clears it.
void ChipPart::write(std::uint16_t address, unsigned value, bool byte, std::int64_t cycle) {
    reach(cycle);
    const std::uint16_t at = byte ? address : address & ~1U;
    if (core_.waiting.follows() && (!chip_.ignores_write(at, value) || pinout_.has_moving_pins()))
        core_.waiting.spoil();
    if (!answers(address, byte, "writes to")) {
    } else if (map::peripherals.holds(at)) {
        pinout_.sense_moving_pins();
        if (at < map::word_modules || at % 2 == 0)
            chip_.write(at, at < map::word_modules ? value & 0xFF : value, now());
    } else if (map::is_flash(at)) {
        chip_.write_flash(at, value, byte, now());
    } else {
        core_.memory[at] = value;
        core_.memory[at + 1] = value >> 8;
    }
    refresh();
    settle();
}

}  // namespace boardtwin::msp430

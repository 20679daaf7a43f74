// What the CPU's accesses reach.
#include <fmt/core.h>

#include "models/cpu/msp430/peripherals/peripherals.hpp"
#include "models/cpu/msp430/peripherals/register_map.hpp"

namespace boardtwin::msp430 {

unsigned Peripherals::peek(std::uint16_t address, Time now) {
    const Module module = module_at(address);
    switch (module) {
        case Module::special:
            if (address == ie1 || address == ifg1) return address == ie1 ? enables_ : flags_;
            return idle_[address] | (address == ie2 ? uart_.enables() : uart_.flags());
        case Module::ports: return ports_.peek(address);
        case Module::clocks: return clocks_.peek(address);
        case Module::watchdog: return watchdog_.peek();
        case Module::timer:
        case Module::timer_vector: {
            // Only the timers change between events.
            TimerA& timer = timers_[timer_at(address)];
            timer.catch_up(now);
            return module == Module::timer ? timer.peek(address % 0x20) : timer.interrupt_vector();
        }
        case Module::uart: return uart_.peek(address);
        case Module::flash: return flash_.peek(address);
        case Module::adc: return adc_.peek(address);
        default: return idle_[address];
    }
}

bool Peripherals::after_read(std::uint16_t address, Time now) {
    const Module module = module_at(address);
    if (module == Module::timer) timers_[timer_at(address)].after_read(address % 0x20);
    if (module != Module::timer_vector && address != Uart::rxbuf) return false;
    catch_up(now);
    module == Module::uart ? uart_.after_read(address) : timers_[timer_at(address)].clear_highest_flag();
    update(now);
    return true;
}

std::optional<Time> Peripherals::timer_flags_hold_until(std::uint16_t address) const {
    if (!map::peripherals.holds(address) || module_at(address) != Module::timer || address % 0x20 >= TimerA::tar)
        return std::nullopt;
    return timers_[timer_at(address)].next_change();
}

bool Peripherals::ignores_write(std::uint16_t address, unsigned value) const {
    if (map::peripherals.holds(address) && module_at(address) == Module::watchdog) {
        return address % 2 == 0 && (value & ~Watchdog::cntcl) == (0x5A00 | (watchdog_.peek() & 0xFF));
    }
    return (address == Ports::p1out || address == Ports::p2out) && ports_.peek(address) == (value & 0xFF);
}

void Peripherals::write(std::uint16_t address, unsigned value, Time now) {
    if (address == Ports::p1out || address == Ports::p2out) {
        ports_.write(address, value);
        return route_outputs();
    }
    catch_up(now);
    write_register(address, value);
    update(now);
}

void Peripherals::write_register(std::uint16_t address, unsigned value) {
    const Module module = module_at(address);
    switch (module) {
        case Module::none: break;
        case Module::special: write_special(address, value); break;
        case Module::ports: ports_.write(address, value); break;
        case Module::clocks: clocks_.write(address, value); break;
        case Module::watchdog:
            if (watchdog_.write(value)) break;
            flags_ |= wdtifg;
            reset_reason_ = fmt::format("${:04X} is written to WDTCTL, without the password $5A", value);
            break;
        case Module::timer: timers_[timer_at(address)].write(address % 0x20, value); break;
        case Module::timer_vector: timers_[timer_at(address)].clear_highest_flag(); break;
        case Module::uart: uart_.write(address, value); break;
        case Module::flash:
            if (flash_.write(address, value)) break;
            reset_reason_ = fmt::format("${:04X} is written to FCTL{}, without the key $A5", value,
                                        (address - FlashController::fctl1) / 2 + 1);
            break;
        case Module::adc: adc_.write(address, value); break;
        default: write_idle(address, value);
    }
    if (module == Module::timer) check_selections();
}

/// The transfer controller reaches all that the CPU does (section 22.2.7).
void Peripherals::deliver(Adc10::Transfer transfer) {
    const auto [address, value] = transfer;
    if (map::ram.holds(address)) {
        memory_[address] = value;
        memory_[address + 1] = value >> 8;
        surroundings_.memory_changed({address, 2});
    } else if (map::is_flash(address)) {
        flash_.write_memory(address, value, false);
    } else if (map::peripherals.holds(address) && module_at(address) != Module::none) {
        write_register(address, address < map::word_modules ? value & 0xFF : value);
    } else {
        surroundings_.warn(
            FindingKind::chip_misuse, "ADC10SA",
            fmt::format("the ADC10 transfers a result to ${:04X}, where this chip has nothing", address));
    }
}

void Peripherals::write_special(std::uint16_t address, unsigned value) {
    constexpr unsigned of_usci_b = 0x0C;
    if (address == ie1) {
        enables_ = value & (wdtifg | ofifg | nmiifg | accvie);
    } else if (address == ifg1) {
        flags_ = value & (wdtifg | ofifg | porifg | rstifg | nmiifg);
    } else {
        address == ie2 ? uart_.set_enables(value) : uart_.set_flags(value);
        idle_[address] = value & of_usci_b;
    }
}

/// A module that is not modelled may be set up, so long as it is not switched on.
void Peripherals::write_idle(std::uint16_t address, unsigned value) {
    constexpr std::uint16_t cactl1 = 0x59, abctl = 0x5D, irtctl = 0x5E, ucb0ctl1 = 0x69;
    constexpr unsigned caon = 8, enable = 1, ucswrst = 1;
    idle_[address] = value;
    if (address == cactl1 && has(value, caon)) surroundings_.not_modelled("Comparator_A+");
    if (address == abctl && has(value, enable)) surroundings_.not_modelled("automatic baud rate detection");
    if (address == irtctl && has(value, enable)) surroundings_.not_modelled("the IrDA encoder");
    if (address == ucb0ctl1 && !has(value, ucswrst)) surroundings_.not_modelled("USCI_B0");
}

void Peripherals::check_selections() const {
    if (timers_[0].started() && timers_[0].source() == TimerA::Source::inclk) {
        surroundings_.not_modelled("the pin oscillator for capacitive touch");
    }
}

unsigned Peripherals::read_flash(std::uint16_t address, bool byte, Time now) {
    const unsigned value = flash_.read_memory(address, byte);
    if (flash_.busy()) advance(now);
    return value;
}

void Peripherals::write_flash(std::uint16_t address, unsigned value, bool byte, Time now) {
    catch_up(now);
    flash_.write_memory(address, value, byte);
    update(now);
}

std::optional<StuckBit> Peripherals::stuck(std::uint16_t address, int bit) const {
    if (address >= map::word_modules && address % 2 != 0) return stuck(address - 1, bit + 8);
    if (module_at(address) == Module::timer) return timers_[timer_at(address)].stuck(address % 0x20, bit);
    if (module_at(address) == Module::adc) return adc_.stuck(address, bit);
    if (address == ifg1 && bit == 0 && !watchdog_.counts()) {
        return StuckBit{"WDTIFG",
                        watchdog_.is(Watchdog::hold) ? "WDTHOLD is set" : "the watchdog's clock does not run"};
    }
    const bool is_flag = address == ifg2 && bit < 2;
    if (!is_flag && (address != Uart::stat || bit != 0 || !uart_.busy())) return std::nullopt;
    const bool receiving = is_flag && bit == 0;
    const auto reason = uart_.obstacle(receiving, has(ports_.secondary(), pin_bit::rxd));
    if (!reason) return std::nullopt;
    return StuckBit{receiving ? "UCA0RXIFG" : is_flag ? "UCA0TXIFG" : "UCBUSY", *reason};
}

}  // namespace boardtwin::msp430

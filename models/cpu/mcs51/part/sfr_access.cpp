// Reads and writes of the special function registers outside the core.
#include "models/cpu/mcs51/part/cpu_part.hpp"

namespace boardtwin::mcs51 {

std::uint8_t CpuPart::sfr_value(std::uint8_t address, unsigned bits, State time) {
    if (sfr::is_port(address)) {
        // Port 2 carries the address of the next fetch.
        if (address == sfr::p2 && !in_reset() && bus_->is_external(core_.pc)) return core_.pc >> 8;
        return ports_.read(Ports::number_of(address), bits);
    }
    if (sfr::is_in_core(address) || address == sfr::auxr1) return core_.own_register(address);
    return peripherals_.read(address, time);
}

void CpuPart::store_sfr(std::uint8_t address, std::uint8_t value, State time) {
    if (sfr::is_port(address)) {
        const bool on_bus = (address == sfr::p0 || address == sfr::p2) && bus_->is_external(core_.pc);
        core_.sfrs[address] = on_bus && address == sfr::p0 ? 0xFF : value;
        if (!on_bus || !bus_->has_pins()) ports_.refresh(Ports::number_of(address));
        if (address == sfr::p0 || address == sfr::p3) bus_->follow_latches();
    } else if (sfr::is_in_core(address) || address == sfr::auxr1) {
        core_.sfrs[address] = address == sfr::auxr1 ? value & 1 : value;
    } else if (address == sfr::wdtrst) {
        const State expiry = peripherals_.watchdog().expiry();
        peripherals_.write(address, value, time);
        if (peripherals_.watchdog().expiry() != expiry) last_fed_at_ = core_.pc;
        // A timer that is set for the earlier expiry will find the later one.
        if (expiry == never) follow_peripherals();
    } else {
        const unsigned lines = peripherals_.lines_in_use();
        peripherals_.write(address, value, time);
        if (address == sfr::pcon || address == sfr::auxr) choose_bus_rest();
        if (peripherals_.lines_in_use() != lines) look_at_lines(peripherals_.lines_in_use() & ~lines);
        follow_peripherals();
        if (address == sfr::pcon) disturb();
    }
}

bool CpuPart::fetch(Bytes& bytes) {
    if (bus_->fetch_directly(bytes)) return true;
    core_.waiting.spoil();
    if (!bus_->fetch_first_cycle(bytes)) return false;
    // Whichever register an instruction reads, its second byte names it.
    const Form& form = forms[bytes[0]];
    const std::uint8_t address = form.has(Mode::direct) ? bytes[1] : byte_of_bit(bytes[1]);
    if (form.cycles > 1 && form.length() > 1 && has_sfr_[address]) {
        early_cycle_ = core_.cycle + 1;
        reach(early_cycle_);
        early_value_ = sfr_value(address, 0xFF, early_cycle_ * states_per_cycle);
    }
    bus_->fetch_rest(bytes);
    return true;
}

std::uint8_t CpuPart::read_sfr(std::uint8_t address, unsigned bits, std::int64_t cycle) {
    if (address == sfr::p3 && bits == line::rxd) rxd_tested_at_ = instruction_end();
    if (core_.waiting.follows() && !is_steady(address, bits)) core_.waiting.spoil();
    if (cycle == early_cycle_) return early_value_;
    reach(cycle);
    if (has_sfr_[address]) return sfr_value(address, bits, cycle * states_per_cycle);
    report_missing_sfr(address);
    return 0xFF;
}

std::uint8_t CpuPart::read_latch(std::uint8_t address) {
    return sfr::is_port(address) ? core_.sfrs[address] : read_sfr(address, 0xFF, core_.cycle);
}

void CpuPart::write_sfr(std::uint8_t address, std::uint8_t value) {
    if (core_.waiting.follows() && !ignores_write(address, value)) core_.waiting.spoil();
    reach(core_.cycle);
    if (!has_sfr_[address]) return report_missing_sfr(address);
    store_sfr(address, value, instruction_end());
    settle();
}

bool CpuPart::is_steady(std::uint8_t address, unsigned bits) {
    if (!sfr::is_port(address)) {
        return address == sfr::scon || address == sfr::tcon || (address == sfr::t2con && variant_.has_timer2);
    }
    for (; bits != 0; bits &= bits - 1) {
        if (ports_.pin(Ports::number_of(address), std::countr_zero(bits)).net().clock() != nullptr) return false;
    }
    return true;
}

/// A watchdog that is fed in every round keeps only the last time.
bool CpuPart::ignores_write(std::uint8_t address, std::uint8_t value) const {
    if (address == sfr::wdtrst) return peripherals_.watchdog().expiry() != never;
    return sfr::is_port(address) && core_.sfrs[address] == value;
}

}  // namespace boardtwin::mcs51

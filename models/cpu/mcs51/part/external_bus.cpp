#include "models/cpu/mcs51/part/external_bus.hpp"

#include <utility>

#include "formats/address_space.hpp"

namespace boardtwin::mcs51 {

// The chip has no such memory, so nobody ever calls it quiet.
constexpr std::size_t always_minded = mcu::Attention::slot_of(space::eeprom);
static_assert(Core::page_size == 1 << Rehearsal::page_lines);

ExternalBus::ExternalBus(mcu::Microcontroller& cpu, Core& core, Ports& ports, std::span<std::uint8_t> flash)
    : cpu_(cpu), core_(core), ports_(ports), flash_(flash), ale_(cpu.pin("ALE")), psen_(cpu.pin("PSEN")), router_(cpu) {
    core_.attention.data()[always_minded] = quiet::read;
}

void ExternalBus::choose_code(bool from_flash) {
    on_chip_ = from_flash ? flash_.size() : 0;
    core_.code = {};
    for (unsigned at = 0; at < on_chip_; at += Core::page_size) core_.code[at / Core::page_size] = &flash_[at];
}

void ExternalBus::withdraw() {
    if (!std::exchange(pages_given_, false)) return;
    std::fill(core_.code.begin() + on_chip_ / Core::page_size, core_.code.end(), nullptr);
    core_.readable = core_.writable = {};
}

void ExternalBus::set_rest(Ale ale) {
    ale_at_rest_ = ale;
    has_pins_ = true;
    rest();
}

void ExternalBus::rest() {
    fetches_by_slot_ = false;
    if (!std::exchange(has_pins_, false)) return;
    ports_.set_strobes(line::all);
    ports_.refresh(0);
    ports_.refresh(2);
    psen_.drive(ale_at_rest_ != Ale::low);
    ale_.set_strength(ale_at_rest_ == Ale::pulled_up ? Strength::pull : Strength::mos);
    const mcu::Timebase& timebase = cpu_.timebase();
    if (ale_at_rest_ == Ale::pulsing && timebase.runs()) {
        ale_.drive(timebase.clock()->divided(timebase.edge_of(0), bus_time::fetch, bus_time::ale_falls));
    } else {
        ale_.drive(ale_at_rest_ != Ale::low);
    }
}

std::uint8_t* ExternalBus::map(Strobe strobe, std::uint16_t address) {
    Core::Pages& pages = strobe == Strobe::psen ? core_.code : strobe == Strobe::rd ? core_.readable : core_.writable;
    std::uint8_t*& page = pages[address / Core::page_size];
    if (page == nullptr && latches_are_set()) {
        page = router_.route(strobe, address).direct;
        pages_given_ = pages_given_ || page != nullptr;
    }
    return page != nullptr ? page + address % Core::page_size : nullptr;
}

bool ExternalBus::fetch_directly(Bytes& bytes) {
    for (unsigned i = 0; i == 0 || i < forms[bytes[0]].length(); ++i) {
        const std::uint8_t* byte = map(Strobe::psen, core_.pc + i);
        if (byte == nullptr) return false;
        bytes[i] = *byte;
    }
    return true;
}

bool ExternalBus::fetch_first_cycle(Bytes& bytes) {
    // A fetch cannot be taken back, so the observers must have had their say before it.
    if (core_.attention.minds(always_minded, quiet::read)) return false;
    fetches_by_slot_ = true;
    bytes[0] = fetch_in(2 * core_.cycle, core_.pc);
    if (forms[bytes[0]].op != Op::movx) bytes[1] = fetch_in(next_slot_, core_.pc + 1);
    return true;
}

void ExternalBus::fetch_rest(Bytes& bytes) {
    const Form& form = forms[bytes[0]];
    if (form.op == Op::movx || form.op == Op::movc) return;
    if (form.length() == 3) bytes[2] = fetch_in(next_slot_, core_.pc + 2);
    discard_until(2 * (core_.cycle + form.cycles), core_.pc + form.length());
}

std::uint8_t ExternalBus::fetch_in(std::int64_t slot, std::uint16_t address) {
    next_slot_ = slot + 1;
    return is_external(address) ? cycle(Strobe::psen, slot, address, 0) : flash_[address];
}

void ExternalBus::discard_until(std::int64_t slot, std::uint16_t address) {
    while (fetches_by_slot_ && next_slot_ < slot) fetch_in(next_slot_, address);
}

std::uint8_t ExternalBus::read_code(std::uint16_t address) {
    if (const std::uint8_t* byte = map(Strobe::psen, address)) return *byte;
    const std::uint8_t value = fetch_in(2 * core_.cycle - 2, address);
    if (!fetches_by_slot_) rest();
    return value;
}

std::uint8_t ExternalBus::move(Strobe strobe, std::uint16_t address, std::uint8_t value) {
    if (std::uint8_t* byte = map(strobe, address)) {
        core_.waiting.note_write(*byte);
        return strobe == Strobe::wr ? *byte = value : *byte;
    }
    value = cycle(strobe, 2 * core_.cycle - 3, address, value);
    next_slot_ = 2 * core_.cycle - 1;
    if (!fetches_by_slot_) rest();
    cpu_.settle();
    return value;
}

void ExternalBus::finish() {
    if (!has_pins_ && !fetches_by_slot_) return;
    next_slot_ = std::max(next_slot_, 2 * core_.cycle - 4);
    discard_until(2 * core_.cycle, core_.pc);
    if (map(Strobe::psen, core_.pc) != nullptr) rest();
}

std::uint8_t ExternalBus::cycle(Strobe strobe, std::int64_t slot, std::uint16_t address, std::uint8_t value) {
    reach(slot, 0);
    if (std::exchange(core_.sfrs[sfr::p0], 0xFF) != 0xFF) ports_.refresh(0);
    const Router::Route& known = router_.route(strobe, address);
    if (known.needs_pins || !strobes_are_free()) return play(strobe, slot, address, value);

    // A device may change the wiring, and with it the route.
    const Router::Route route = known;
    if (strobe != Strobe::wr) value = route.open_bus;
    for (const Transfer& transfer : route.transfers) {
        reach(slot, transfer.at);
        const std::uint32_t own = router_.chip_address(transfer, address);
        const auto written =
            transfer.write ? std::optional<std::uint8_t>(transfer.floating ? route.open_bus : value) : std::nullopt;
        core_.waiting.note_transfer(*cpu_.circuit().ports[transfer.port], own, written);
        if (written) {
            router_.chips().write(transfer.port, own, *written);
        } else {
            value = router_.chips().read(transfer.port, own);
        }
        cpu_.settle();
    }
    return value;
}

void ExternalBus::set_strobe(Strobe strobe, bool high) {
    if (strobe == Strobe::psen) return psen_.drive(high);
    ports_.set_strobes(high ? line::all : strobe == Strobe::rd ? ~line::rd : ~line::wr);
}

std::uint8_t ExternalBus::play(Strobe strobe, std::int64_t slot, std::uint16_t address, std::uint8_t value) {
    const auto then_at = [&](int half_periods) {
        cpu_.settle();
        reach(slot, half_periods);
    };
    core_.waiting.spoil();
    has_pins_ = true;
    ale_.set_strength(Strength::mos);
    ale_.drive(true);
    then_at(bus_time::address);
    ports_.force(0, address & 0xFF);
    ports_.force(2, address >> 8);
    then_at(bus_time::ale_falls);
    ale_.drive(false);
    then_at(strobe == Strobe::wr ? bus_time::data : bus_time::address_ends);
    strobe == Strobe::wr ? ports_.force(0, value) : ports_.refresh(0);
    then_at(bus_time::strobe_falls(strobe));
    set_strobe(strobe, false);
    then_at(bus_time::strobe_rises(strobe));
    value = ports_.read(0, 0xFF);
    set_strobe(strobe, true);
    then_at(strobe == Strobe::psen ? bus_time::fetch : 2 * bus_time::fetch);
    ports_.refresh(0);
    return value;
}

}  // namespace boardtwin::mcs51

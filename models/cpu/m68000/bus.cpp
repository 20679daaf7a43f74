#include "models/cpu/m68000/bus.hpp"

#include <algorithm>
#include <utility>

#include "models/cpu/m68000/exceptions.hpp"

namespace boardtwin::m68000 {
namespace {

constexpr std::uint32_t address_pins = 0xFFFFFE;

Space space_of(const Machine& m, Reference reference) {
    return reference == Reference::data ? m.data_space() : m.program_space();
}

[[gnu::noinline]] std::uint16_t ask_host(Machine& m, BusCycle cycle, std::uint32_t address, int lead) {
    if (transfer(m, cycle) == Termination::bus_error) {
        throw Fault{vectors::bus_error, address, cycle.space, cycle.write, m.r.pc + lead};
    }
    return cycle.data;
}

BOARDTWIN_M68000_INLINE std::uint16_t complete(Machine& m, BusCycle cycle, std::uint32_t address, int lead) {
    cycle.address = address & address_pins;
    if (!m.repeatable.covers(cycle, m.clock)) return ask_host(m, cycle, address, lead);
    m.clock += m.repeatable.length;
    return m.repeatable.cycle.data;
}

[[noreturn]] void abort_cycle(Machine& m, BusCycle cycle, std::uint32_t address, int lead) {
    cycle.address = address & address_pins;
    m.host->on_aborted_cycle(cycle);
    m.clock += bus_cycle_clocks;
    throw Fault{vectors::address_error, address, cycle.space, cycle.write, m.r.pc + lead};
}

BOARDTWIN_M68000_INLINE std::uint16_t word_cycle(Machine& m, BusCycle cycle, std::uint32_t address, int lead) {
    if ((address & 1) != 0) abort_cycle(m, cycle, address, lead);
    return complete(m, cycle, address, lead);
}

BOARDTWIN_M68000_INLINE std::uint8_t byte_cycle(Machine& m, BusCycle cycle, std::uint32_t address, int lead) {
    const bool odd = (address & 1) != 0;
    cycle.upper = !odd;
    cycle.lower = odd;
    const std::uint16_t word = complete(m, cycle, address, lead);
    return odd ? word : word >> 8;
}

std::uint16_t on_both_halves(std::uint8_t value) { return value << 8 | value; }

}  // namespace

Termination transfer(Machine& m, BusCycle& cycle) {
    const Termination termination = m.host->transfer(cycle);
    m.horizon = std::min(m.horizon, m.deadline);
    return termination;
}

void tell_host(Machine& m, std::uint32_t previous) {
    if (std::exchange(m.told, true)) return;
    m.leave_fast_loop();
    m.host->on_watched(previous);
}

std::uint16_t read_word_from_host(Machine& m, std::uint32_t address, Reference reference, int lead) {
    if (!m.watch.quiet_word(address, Watch::read)) tell_host(m, m.r.start);
    return word_cycle(m, {.space = space_of(m, reference)}, address, lead);
}

std::uint8_t read_byte_from_host(Machine& m, std::uint32_t address, Reference reference, int lead) {
    if (!m.watch.quiet_byte(address, Watch::read)) tell_host(m, m.r.start);
    return byte_cycle(m, {.space = space_of(m, reference)}, address, lead);
}

void write_word_to_host(Machine& m, std::uint32_t address, std::uint16_t value, int lead) {
    if (!m.watch.quiet_word(address, kind_of_write(m, address))) tell_host(m, m.r.start);
    word_cycle(m, {.data = value, .space = m.data_space(), .write = true}, address, lead);
}

void write_byte_to_host(Machine& m, std::uint32_t address, std::uint8_t value, int lead) {
    if (!m.watch.quiet_byte(address, kind_of_write(m, address))) tell_host(m, m.r.start);
    byte_cycle(m, {.data = on_both_halves(value), .space = m.data_space(), .write = true}, address, lead);
}

std::uint16_t fetch_from_new_page(Machine& m, std::uint32_t address, int lead) {
    const Page& page = m.program_pages[PageMap::page_number(address)];
    if (page.upper == nullptr || (address & 1) != 0) return word_cycle(m, {.space = m.program_space()}, address, lead);
    m.fetch_page = page;
    m.fetch_base = address & ~0xFFU;
    m.clock += bus_cycle_clocks;
    return fetch_page_word(m, PageMap::plane_index(address));
}

std::uint8_t test_and_set(Machine& m, std::uint32_t address, int lead) {
    if (!m.watch.quiet_byte(address, Watch::write)) tell_host(m, m.r.start);
    const std::uint8_t value = byte_cycle(m, {.space = m.data_space(), .read_modify_write = true}, address, lead);
    idle(m, 2);
    const std::uint16_t set = on_both_halves(value | 0x80);
    byte_cycle(m, {.data = set, .space = m.data_space(), .write = true, .read_modify_write = true}, address, lead);
    return value;
}

}  // namespace boardtwin::m68000

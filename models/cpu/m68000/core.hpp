// The MC68000, exact to the bus cycle: prefetch, idle clocks, exceptions and what they stack.
//
// Known inaccuracies:
// - Time is counted in whole clocks, and the IPL synchroniser is a fixed two of them.
// - A bus error costs the same internal clocks as an address error. Where an address error cannot occur (byte accesses,
//   sequential prefetches, the second word of a long), the stacked PC and the half-finished registers and flags follow
//   the nearest case where it can, and are not verified.
// - The flags after a division by zero follow the microcode as others have described it; no vector has one.
// - There is no bus arbitration, no HALT input and so no rerun of a cycle; a host can stretch a cycle instead.
#pragma once

#include <cstdint>

#include "models/cpu/m68000/engine.hpp"
#include "models/cpu/m68000/host.hpp"
#include "models/cpu/m68000/machine.hpp"
#include "models/cpu/m68000/registers.hpp"

namespace boardtwin::m68000 {

class Core : private Machine {
public:
    enum class State { running, stopped, halted };

    explicit Core(Host& its_host);

    /// The running count of CPU clocks, exact at every Host call. Host::transfer adds a bus cycle's length to it.
    using Machine::clock;
    /// run() returns at the first instruction boundary with clock >= deadline. Any Host call may change it.
    using Machine::deadline;
    /// Call Host::on_instruction before each instruction. Read on entry to run().
    bool observed = false;
    /// Null for the core's own handlers.
    std::unique_ptr<Engine> engine;

    /// Chooses the instructions for Host::on_watched.
    using Machine::watch;
    void watch_everything(bool on) {
        watching_everything = on;
        leave_fast_loop();
    }
    using Machine::a_moved;
    using Machine::calls;
    using Machine::lowest_mask;
    /// The core makes such reads with no Host call.
    using Machine::repeatable;
    /// Read on entry to run().
    using Machine::shows_writes;

    /// `stopped` means that run() has nothing to do until the IPL pins change again: a STOP that a trace or an
    /// interrupt already reported is going to end counts as `running`.
    State state() const;

    /// Reset exception processing: 40 clocks from `clock`. A fault in it halts. D0-D7, A0-A6 and USP are kept.
    void reset();
    /// Runs until the deadline, or until stopped or halted; in those states `clock` stands still. Does at least one
    /// instruction or exception if it can. Every IPL change up to `clock` must have been reported.
    void run();
    /// The IPL pins changed at `at`, which never decreases but may be earlier than `clock`. Host calls may call this.
    void set_interrupt_level(int level, Clocks at);

    /// Whether the changes of the IPL pins so far would get past this mask.
    bool will_request(int mask) const { return interrupts.will_request(mask, sampled); }
    /// Lets the rounds of a loop go by that change nothing.
    void skip(Clocks clocks) {
        clock += clocks;
        sampled += clocks;
    }

    /// May be changed between calls of run().
    Registers& registers() { return r; }
    const Registers& registers() const { return r; }
    std::uint16_t sr() const { return r.sr(); }
    using Machine::set_sr;
    std::uint32_t usp() const { return r.usp(); }
    std::uint32_t ssp() const { return r.ssp(); }
    std::uint32_t instruction_address() const { return r.instruction_address(); }
    int interrupt_mask() const { return r.interrupt_mask(); }

    /// Lets the core reach the 256-byte page around `address` in 4 clocks with no Host call. The word at A is
    /// upper[(A & 0xFF) >> 1] << 8 | lower[(A & 0xFF) >> 1]. TAS, and a write that would not end before the deadline,
    /// still go to Host::transfer. Host calls may call this and unmap_all().
    void map_page(Space space, bool write, std::uint32_t address, std::uint8_t* upper, std::uint8_t* lower) {
        pages.map(space, write, address, {upper, lower});
        fetch_base = nowhere;
    }
    /// Null unless the byte's page is mapped for reading.
    const std::uint8_t* direct_byte(std::uint32_t address) const {
        const Page* page = program_pages + PageMap::page_number(address);
        if (page->upper == nullptr) page = read_pages + PageMap::page_number(address);
        if (page->upper == nullptr) return nullptr;
        return (address % 2 == 0 ? page->upper : page->lower) + PageMap::plane_index(address);
    }
    bool is_mapped(Space space, bool write, std::uint32_t address) const {
        return pages.table(space, write)[PageMap::page_number(address)].upper != nullptr;
    }
    void unmap_all() {
        pages.clear();
        fetch_base = nowhere;
    }
};

}  // namespace boardtwin::m68000

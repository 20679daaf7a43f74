// Everything the instructions work on. Core is its public face.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <utility>

#include "models/cpu/m68000/call_stack.hpp"
#include "models/cpu/m68000/host.hpp"
#include "models/cpu/m68000/interrupt_input.hpp"
#include "models/cpu/m68000/page_map.hpp"
#include "models/cpu/m68000/registers.hpp"
#include "models/cpu/m68000/watch.hpp"

namespace boardtwin::m68000 {

struct Machine;
/// Executes one instruction, and perhaps those after it up to the horizon.
using Handler = void (*)(Machine&, unsigned opcode);

struct Machine {
    explicit Machine(Host& its_host) : host(&its_host) { select_spaces(); }

    Registers r;
    Clocks clock = 0;
    Clocks deadline = 0;
    /// Instructions follow one another with no other check while `clock` is below this.
    Clocks horizon = 0;
    /// When IR was last loaded, which is when the chip decides whether an interrupt comes next.
    Clocks sampled = 0;

    /// The page tables for the present privilege level.
    const Page* program_pages = nullptr;
    const Page* read_pages = nullptr;
    const Page* write_pages = nullptr;

    /// The direct page that instructions last came from, and its address; `nowhere` is near no 32-bit address.
    static constexpr std::uint64_t nowhere = std::uint64_t{1} << 40;
    Page fetch_page{};
    std::uint64_t fetch_base = nowhere;

    const Handler* handlers = nullptr;

    bool stopped = false;
    bool halted = false;
    bool trace_pending = false;
    /// In group 0 or 1 exception processing: the I/N bit of a fault's frame.
    bool outside_instruction = false;

    /// The host has heard of the present instruction or exception, so its accesses need no second look.
    bool told = false;
    bool watching_everything = false;
    /// No page is direct for writes.
    bool shows_writes = false;
    /// That the program has set, since the host last changed this.
    int lowest_mask = 0;
    /// How far the present instruction has moved each address register ahead of an access.
    std::array<std::int8_t, 8> a_moved{};
    Watch watch;
    RepeatableRead repeatable;

    Host* host;
    PageMap pages;
    InterruptInput interrupts;
    /// The user's and the supervisor's.
    std::array<CallStack, 2> calls;

    void move_address(unsigned reg, int distance) {
        r.a[reg] += distance;
        a_moved[reg] += distance;
    }
    void note_call(std::uint32_t pc, std::uint32_t target, int vector = 0) {
        calls[r.supervisor ? 1 : 0].enter({clock, r.a[7], pc, target, vector});
    }
    void note_return() { calls[r.supervisor ? 1 : 0].leave(r.a[7]); }

    Space program_space() const { return r.supervisor ? Space::supervisor_program : Space::user_program; }
    Space data_space() const { return r.supervisor ? Space::supervisor_data : Space::user_data; }
    void select_spaces() {
        const Page* program = pages.table(program_space(), false);
        if (std::exchange(program_pages, program) != program) fetch_base = nowhere;
        read_pages = pages.table(data_space(), false);
        // Nothing ever writes to program space, so its table is empty.
        write_pages = pages.table(shows_writes ? program_space() : data_space(), true);
    }

    /// Makes the next instruction boundary look at the deadline, trace and interrupts.
    void leave_fast_loop() { horizon = std::numeric_limits<Clocks>::min(); }

    void set_sr(std::uint16_t value) {
        r.set_sr(value);
        lowest_mask = std::min<int>(lowest_mask, r.mask);
        select_spaces();
        leave_fast_loop();
    }
};

}  // namespace boardtwin::m68000

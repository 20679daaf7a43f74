// The memory map, as it follows from the wiring: each kind of bus cycle is compiled when first met, and kept until
// the wiring or a level that it depends on changes.
#pragma once

#include <array>
#include <optional>
#include <unordered_map>
#include <vector>

#include "models/cpu/m68000/part/protocol.hpp"
#include "sim/bus/interconnect.hpp"
#include "sim/bus/rehearsal.hpp"
#include "sim/roles.hpp"

namespace boardtwin::m68000 {

struct Route {
    Verdict verdict = Verdict::pins;
    Termination termination = Termination::dtack;
    Step length = 0;
    std::uint16_t open_bus = 0;
    bool follows_e = false;  ///< It holds for one phase of E only.
    bool plain = false;      ///< Memory answers, with no wait.
    /// Of a read that only devices answer: the address bits that can change what it does. Else 0.
    std::uint32_t repeats_within = 0;
    std::vector<Transfer> transfers;
};

/// A byte of a chip.
struct Cell {
    std::size_t port = 0;
    std::uint32_t address = 0;
};

struct DirectPage {
    std::uint8_t* upper = nullptr;
    std::uint8_t* lower = nullptr;
};

class Router {
public:
    static constexpr std::uint32_t page_size = 2 << Rehearsal::page_lines;

    Router(Circuit& circuit, const Pinout& pins);

    Interconnect& interconnect() { return interconnect_; }
    Time longest_delay() { return rehearsal_.glue().longest_delay(); }
    /// The address lines that go anywhere.
    std::uint32_t connected_lines() const { return connected_lines_; }

    /// A route that was handed out stays valid until the next find().
    void forget() { cycles_.stale = debug_.stale = true; }
    /// Null if the cycle must go over the pins.
    const Route* find(const BusCycle& cycle, Step start);
    std::uint32_t chip_address(const Transfer& transfer, std::uint32_t address) const {
        return rehearsal_.chip_address(transfer, address >> 1);
    }
    /// If every access of this space and direction to the page is one to plain memory, with no wait.
    std::optional<DirectPage> direct(const BusCycle& cycle);
    /// What an access to the byte would select, were the board out of reset.
    std::optional<Cell> locate(std::uint32_t address, bool write = false);
    std::vector<Processor::Region> memory_map();

private:
    /// What a rehearsal is told, beyond the kind of cycle.
    struct Detail {
        std::uint32_t block = page_size;  ///< The size of the range of addresses that it must hold for.
        std::optional<Step> e_phase;
        bool debug = false;
    };
    struct Table {
        std::unordered_map<std::uint64_t, Route> routes;
        bool stale = false;

        bool drop_if_stale();
    };
    class Wires;

    std::uint64_t key_of(const BusCycle& cycle, const Detail& detail) const;
    const Route& route(const BusCycle& cycle, const Detail& detail);
    void survey(std::uint32_t first, std::uint32_t size, std::vector<Processor::Region>& regions);
    Route compile(BusCycle cycle, const Detail& detail);

    const Circuit& circuit_;
    const Pinout& pins_;
    Rehearsal rehearsal_;
    Interconnect interconnect_;
    Glue::Group address_, function_, control_, replies_, clocks_, reset_;
    std::uint32_t connected_lines_ = 1;
    /// A loop makes the same few kinds of cycle over and over.
    struct Recent {
        std::uint64_t key = 0;
        const Route* route = nullptr;
    };
    std::array<Recent, 64> recent_;
    Table cycles_;
    Table debug_;
};

}  // namespace boardtwin::m68000

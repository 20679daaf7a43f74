// Compiles a bus cycle. A CPU plays the cycle on a copy of the glue logic, and the rehearsal notes which chips it
// reads and writes and when, or that something on the board needs the real edges.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "sim/bus/glue.hpp"
#include "sim/bus/port.hpp"

namespace boardtwin {

/// One chip's share in a bus cycle. Steps are half-clocks from the cycle's start.
struct Transfer {
    std::uint32_t port = 0;
    bool write = false;
    bool floating = false;  ///< A write that takes whatever the undriven data lines hold.
    int lane = 0;           ///< The data line that carries the chip's bit 0.
    int selected_at = 0;
    int at = 0;
    std::uint32_t address = 0;  ///< The chip's, but for what Rehearsal::chip_address() adds.
};

enum class Verdict : std::uint8_t {
    transaction,
    undecided,  ///< It depends on something that was left unknown.
    pins
};

struct MasterPins {
    Pins address;  ///< The lowest first.
    Pins data;
    Pins control;  ///< Every other pin that a cycle moves.
    Pins forced;   ///< Pins whose nets a rehearsal may override: clocks and reset.
    Pins sensed;
};

class Rehearsal {
public:
    /// How many of the lowest address lines may be left unknown, so that one rehearsal serves a page.
    static constexpr int page_lines = 7;

    Rehearsal(Circuit& circuit, MasterPins master);

    Glue& glue() { return glue_; }

    /// In this order: start; drive the bus as between cycles, with the address unknown; note_idle; drive the address;
    /// begin; then step after every change, and sample where the CPU latches data; finish.
    void start();
    void note_idle();
    void begin();
    void step(int number, Time elapsed);
    void set_master_drives_data(bool driving) { master_drives_data_ = driving; }
    void sample(int number);
    /// For what only the CPU can tell.
    void leave_undecided() { undecided_ = true; }
    void leave_to_pins() { needs_pins_ = true; }
    Verdict finish();

    /// In time order.
    const std::vector<Transfer>& transfers() const { return transfers_; }
    /// Whether the unknown lines decide which chips are selected, and not merely which byte of them.
    bool selection_undecided() const { return undecided_; }
    /// What the data lines read where no chip drives them.
    std::uint32_t open_bus() const { return open_bus_; }
    /// `lines` is the value on the CPU's address lines.
    std::uint32_t chip_address(const Transfer& transfer, std::uint32_t lines) const {
        return transfer.address | sites_[transfer.port].from_page_lines[lines & ((1 << page_lines) - 1)];
    }
    /// Whether the page's lines reach the chip's lowest address pins in order.
    bool is_linear(const Transfer& transfer) const { return sites_[transfer.port].linear; }

private:
    struct Site {
        const BusPort* port = nullptr;
        Glue::View control{};
        Glue::Group address;
        int lane = -1;
        bool routable = true;
        bool linear = false;
        std::array<std::uint32_t, 1 << page_lines> from_page_lines{};

        Bits last_control;
        std::uint64_t access = Access::none;
        std::uint64_t first_access = Access::none;
        int selected_at = 0;
        int sampled_at = -1;
    };

    void survey();
    void describe(Site& site);
    void trace_page_lines(Site& site);
    std::uint32_t lines_that_follow() const;
    void change_access(std::uint32_t index, std::uint64_t access, int number);
    void record(std::uint32_t index, bool write, int number);
    int readers_on(int lane) const;

    Circuit& circuit_;
    MasterPins master_;
    std::uint64_t layout_ = 0;
    std::uint32_t following_ = 0;  // The page lines that no fault holds or shorts.
    Glue glue_;
    Glue::Group data_;
    std::vector<Site> sites_;
    std::vector<std::uint32_t> on_bus_;
    bool always_pins_ = false;

    std::vector<Bits> idle_;
    std::vector<Transfer> transfers_;
    std::uint32_t open_bus_ = 0;
    bool master_drives_data_ = false;
    bool undecided_ = false;
    bool address_undecided_ = false;
    bool needs_pins_ = false;
};

}  // namespace boardtwin

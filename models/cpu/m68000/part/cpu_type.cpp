#include "models/catalogue.hpp"
#include "models/cpu/m68000/part/cpu_part.hpp"

namespace boardtwin {

void add_mc68000(PartRegistry& registry) {
    registry.add({
        .name = "MC68000",
        .aliases = {"68000"},
        .summary = "16/32-bit CPU, exact to the bus cycle",
        .not_modelled =
            "setup and hold times; the exact clock on which BG is asserted; the stacked PC of some bus errors",
        .pins = {{"A1..A23 FC0..FC2 AS UDS LDS RW VMA", PinKind::tri_state, Family::nmos},
                 {"D0..D15", PinKind::bidirectional, Family::nmos},
                 {"E BG", PinKind::output, Family::nmos},
                 {"RESET HALT", PinKind::open_drain, Family::nmos},
                 {"CLK DTACK VPA BERR IPL0..IPL2 BR BGACK", PinKind::input, Family::nmos}},
        .parameters = {choice_parameter("engine", {"exact", "unicorn", "lockstep"}, "what executes the code").fixed(),
                       quantity_parameter("stall_limit", "1ms", Unit::second, 1e-6, 3600,
                                          "how long a bus cycle may wait before it counts as a lockup"),
                       choice_parameter("grade", {"8MHz", "10MHz", "12.5MHz", "16.67MHz"},
                                        "the speed that the chip is sold for")
                           .fixed(),
                       WaitingLoop::parameter()},
        // User's Manual, section 10.
        .limits = {{Rating::slowest_clock, "CLK", {4e6, 4e6, 4e6, 8e6}, "grade"},
                   {Rating::fastest_clock, "CLK", {8e6, 10e6, 12.5e6, 16.7e6}, "grade"},
                   {Rating::reset_length, "RESET HALT", {m68000::power_on_reset.seconds()}},
                   {Rating::delay, "A1..A23", {62e-9, 50e-9, 50e-9, 50e-9}, "grade"},
                   {Rating::delay, "AS UDS LDS RW", {60e-9, 50e-9, 40e-9, 40e-9}, "grade"},
                   {Rating::setup_time, "D0..D15", {10e-9}},
                   {Rating::ioh, "A1..A23 FC0..FC2 BG AS UDS LDS RW VMA E D0..D15", {400e-6}},
                   {Rating::iol, "A1..A23 FC0..FC2 BG", {3.2e-3}},
                   {Rating::iol, "AS UDS LDS RW VMA E D0..D15", {5.3e-3}},
                   {Rating::iol, "RESET", {5e-3}}},
        .bus = {.clock = "CLK",
                .address = "A1..A23",
                .word_bytes = 2,
                .rest_high = "AS UDS LDS RW VMA BG FC0 FC2",
                .rest_low = "FC1",
                .address_at = 1,
                .read = {{2, "AS UDS LDS"}},
                .write = {{2, "AS RW"}, {4, "UDS LDS"}},
                .reply_at = 5,
                .ends_after = 2,
                .acknowledge = "DTACK",
                .other_replies = "VPA BERR",
                .clock_out = "E",
                .clock_out_divisor = 10},
        .gdb = {"m68k:68000", "org.gnu.gdb.m68k.core", "D0..D7 A0..A5 fp=A6 sp=A7 ps=SR PC"},
        .make = maker<m68000::CpuPart>(),
    });
}

}  // namespace boardtwin

#include <fmt/format.h>

#include "formats/address_space.hpp"
#include "models/catalogue.hpp"
#include "models/cpu/mcs51/part/cpu_part.hpp"

namespace boardtwin {

void add_mcs51(PartRegistry& registry) {
    constexpr const char* ports = "P0.0..P0.7 P1.0..P1.7 P2.0..P2.7 P3.0..P3.7";
    for (const mcs51::Variant variant : {mcs51::Variant{0x1000, 128, false}, mcs51::Variant{0x2000, 256, true}}) {
        const int number = variant.has_timer2 ? 52 : 51;
        PartType type{
            .name = fmt::format("AT89S{}", number),
            .aliases = {fmt::format("80{}", number)},
            .summary = fmt::format("80{} microcontroller with {} KiB of flash, {} bytes of RAM and a watchdog", number,
                                   variant.flash_size / 1024, variant.ram_size),
            .not_modelled =
                "programming and lock bits; the oscillator's start-up time; the least length of a reset; "
                "the brief strong pull-up as a port pin rises; the exact half-cycle of an external opcode fetch",
            .pins = {{ports, PinKind::bidirectional, Family::cmos},
                     {"XTAL1 RST EA", PinKind::input, Family::cmos},
                     {"XTAL2", PinKind::passive},
                     {"ALE PSEN", PinKind::output, Family::cmos}},
            .parameters = {WaitingLoop::parameter()},
            // The datasheet's DC characteristics. The chip is static, so it has no slowest clock.
            .limits = {{Rating::fastest_clock, "XTAL1", {33e6}},
                       {Rating::vih, fmt::format("{} EA", ports), {1.9}},
                       {Rating::vih, "XTAL1 RST", {3.5}},
                       {Rating::voh, fmt::format("{} ALE PSEN", ports), {3.75}},
                       {Rating::iol, ports, {1.6e-3}},
                       {Rating::iol, "P0.0..P0.7 ALE PSEN", {3.2e-3}},
                       {Rating::ioh, fmt::format("{} ALE PSEN", ports), {60e-6}},
                       {Rating::ioh, "P0.0..P0.7", {800e-6}}},
            .spaces = {{"C", 0, 0xFFFF, "code"},
                       {"D", space::data, space::data + 0x7F, "directly addressed RAM"},
                       {"D", space::special + 0x80, space::special + 0xFF, "special function registers"},
                       {"I", space::data, space::data + 0xFF, "indirectly addressed RAM"},
                       {"X", space::external, space::external + 0xFFFF, "external data"}},
            .make = maker<mcs51::CpuPart>(variant)};
        for (const mcs51::SfrSpec& spec : mcs51::all_sfrs()) {
            if (!variant.has_sfr(spec.address)) continue;
            type.registers.push_back({std::string(spec.name), space::special + spec.address,
                                      spec.address == mcs51::sfr::wdtrst ? "write" : "read, write",
                                      std::string(spec.summary)});
        }
        registry.add(std::move(type));
    }
}

}  // namespace boardtwin

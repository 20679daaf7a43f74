#include "formats/address_space.hpp"
#include "models/catalogue.hpp"
#include "models/cpu/pic18/part/pic_part.hpp"

namespace boardtwin {

void add_pic18(PartRegistry& registry) {
    constexpr const char* io = "RA0..RA5 RB0..RB7 RC0..RC7 RD0..RD7 RE0..RE2 OSC1 OSC2";
    PartType type{
        .name = "PIC18F4520",
        .summary = "8-bit microcontroller, exact to the instruction cycle",
        .not_modelled =
            "the extended instruction set; the MSSP as a slave, and I2C arbitration; comparators and their reference; "
            "HLVD; the parallel slave port; synchronous serial; PWM for bridges, and its shutdown; brown-out reset; "
            "two-speed start-up; OSCTUNE's tuning; an RC network on OSC1; the A/D converter's errors",
        .pins = {{io, PinKind::bidirectional, Family::hc}, {"MCLR", PinKind::input, Family::hc}},
        .parameters = {WaitingLoop::parameter()},
        // Section 26.3: the inputs of ports A and B have TTL levels, and the others Schmitt triggers.
        .limits = {{Rating::vih, "RA0..RA5 RB0..RB7", {2.0}},
                   {Rating::vih, "RC0..RC7 RD0..RD7 RE0..RE2 MCLR", {4.0}},
                   {Rating::voh, io, {4.3}},
                   {Rating::iol, io, {25e-3}},
                   {Rating::ioh, io, {25e-3}}},
        .spaces = {{"C", 0, 0x3FFFFF, "program memory"},
                   {"D", space::data, space::data + pic18::file_size - 1, "file registers"},
                   {"E", space::eeprom, space::eeprom + pic18::Nonvolatile::eeprom_size - 1, "EEPROM"}},
        .make = maker<pic18::PicPart>()};
    for (const pic18::Sfr& sfr : pic18::all_sfrs()) {
        type.registers.push_back({std::string(sfr.name), space::data + sfr.address,
                                  sfr.address == pic18::RCREG ? "read" : "read, write", std::string(sfr.summary)});
    }
    registry.add(std::move(type));
}

}  // namespace boardtwin

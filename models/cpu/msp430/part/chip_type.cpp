#include "models/catalogue.hpp"
#include "models/cpu/msp430/part/chip_part.hpp"
#include "models/cpu/msp430/peripherals/register_map.hpp"

namespace boardtwin {

void add_msp430(PartRegistry& registry) {
    const std::string ports = "P1.0..P1.7 P2.0..P2.7";
    PartType type{
        .name = "MSP430G2553",
        .summary =
            "16-bit microcontroller with 16 KiB of flash and 512 bytes of RAM, counted in cycles; DCO is no real "
            "pin, but takes a clock that says how fast the DCO runs at its 1 MHz calibration",
        .not_modelled =
            "Comparator_A+; USCI_B0; SPI, IrDA, multiprocessor and automatic baud rate modes; the pin "
            "oscillator; the ADC10's errors, reference output and clock pin; the oscillators' start-up; "
            "3.3 V levels on outputs; the flash's wear; the bootstrap loader; the errata",
        .pins = {{ports, PinKind::bidirectional, Family::hc},
                 {"RST", PinKind::input, Family::hc},
                 {"DCO", PinKind::passive}},
        .parameters = {quantity_parameter("vcc", "3.3V", Unit::volt, 1.8, 5,
                                          "the supply, as the ADC10 and inputs on analog nets see it"),
                       quantity_parameter("vlo", "12kHz", Unit::hertz, 4e3, 20e3, "of the very-low-power oscillator"),
                       quantity_parameter("temperature", "25", Unit::ratio, -40, 125,
                                          "in degrees Celsius, for the sensor on ADC10 channel 10"),
                       WaitingLoop::parameter()},
        .limits = {{Rating::iol, ports, {6e-3}}, {Rating::ioh, ports, {6e-3}}},
        .gdb = {"msp430", "boardtwin.msp430", "PC SP SR cg=R3 R4..R15"},
        .make = maker<msp430::ChipPart>()};
    for (const msp430::RegisterEntry& entry : msp430::register_map()) {
        type.registers.push_back({entry.name, entry.address, entry.read_only ? "read" : "read, write", entry.summary});
    }
    registry.add(std::move(type));
}

}  // namespace boardtwin

// The chip's own findings, and its answers to the monitors' questions.
#include <fmt/format.h>

#include "formats/address_space.hpp"
#include "models/cpu/mcs51/part/cpu_part.hpp"

namespace boardtwin::mcs51 {

std::string CpuPart::exception_name(int vector) const {
    constexpr std::array names{"INT0", "timer 0", "INT1", "timer 1", "serial", "timer 2"};
    return fmt::format("{} interrupt", names.at(vector));
}

std::vector<const Pin*> CpuPart::requesting_pins() const {
    std::vector<const Pin*> low;
    for (const unsigned input : {line::int0, line::int1}) {
        if ((peripherals_.level_lines() & input) != 0 && !ports_.pin_of(input).high()) {
            low.push_back(&ports_.pin_of(input));
        }
    }
    return low;
}

/// A flag stays up until it is served. One whose own enable is clear is more likely polled, or not wanted. And
/// while any other can still come, its handler may end the wait.
bool CpuPart::take_masked_request() {
    const Interrupts& interrupts = peripherals_.interrupts();
    return (interrupts.requests() & interrupts.ie) != 0 && interrupts.admitted() == 0;
}

void CpuPart::report(Mishap mishap, std::uint8_t address) {
    core_.waiting.spoil();
    Finding finding{FindingKind::chip_misuse, Severity::warning,
                    fmt::format("{}: {}", name(), static_cast<int>(mishap))};
    reach(core_.cycle);
    switch (mishap) {
        case Mishap::reserved_opcode: finding.message = "the program runs $A5, which is no instruction"; break;
        case Mishap::no_such_ram:
            finding.address = space::data + address;
            finding.message = fmt::format("the program reads internal RAM at ${:02X}, and the {} has only {} bytes",
                                          address, type().name, variant_.ram_size);
            break;
        case Mishap::stack_wraps:
            finding.kind = FindingKind::stack_overflow;
            finding.source = name();
            finding.address = space::data;
            finding.message = "the stack wraps from $FF to $00, onto the registers";
    }
    findings().report(std::move(finding));
}

void CpuPart::add_causes(Finding& finding) {
    const auto add = [&](const std::string& message) { finding.causes.push_back({now(), core_.pc, "", message}); };
    const Interrupts& interrupts = peripherals_.interrupts();
    if (finding.kind == FindingKind::stack_overflow && core_.calls.kept() > 0) {
        add(
            fmt::format("SP is ${:02X} at a call depth of {}; the outermost return address is at ${:02X}, and the RAM "
                        "ends at ${:02X}",
                        core_.sfrs[sfr::sp], core_.calls.depth(),
                        (core_.calls[core_.calls.kept() - 1].height - 1) & 0xFF, variant_.ram_size - 1));
    } else if (finding.kind == FindingKind::stuck_poll && take_masked_request()) {
        add(interrupts.enabled() == 0 ? "EA is clear"
                                      : fmt::format("the handler of the {} has not ended with RETI",
                                                    exception_name(interrupts.in_progress().value_or(0))));
    }
}

void CpuPart::report_missing_sfr(std::uint8_t address) const {
    findings().report({FindingKind::chip_misuse, Severity::warning, fmt::format("{}: SFR {}", name(), address),
                       fmt::format("the program uses a special function register at ${:02X}, which the {} does not "
                                   "have; is it for another member of the family?",
                                   address, type().name),
                       space::special + address});
}

std::string CpuPart::why_serial_is_unserved() const {
    const Interrupts& interrupts = peripherals_.interrupts();
    if ((interrupts.ie >> source::serial & 1) == 0) return "ES is clear, so only polling RI can take a byte";
    if (interrupts.enabled() == 0) return "EA is clear, which masks the serial interrupt";
    if ((interrupts.admitted() >> source::serial & 1) != 0 || interrupts.in_progress() == source::serial) {
        return "the serial interrupt's handler has run or is running, and has not cleared RI";
    }
    return fmt::format("the handler of the {} has not ended with RETI, and shuts the serial interrupt out",
                       exception_name(interrupts.in_progress().value_or(0)));
}

void CpuPart::report_loss(const Uart::Loss& loss) {
    // A program that times the pin itself, to find the baud rate, has no use for what the receiver makes of it.
    if (loss.received && rxd_tested_at_ > loss.since) return;
    Finding finding{FindingKind::overrun, Severity::warning, name() + (loss.received ? " RXD" : " TXD")};
    finding.address = space::special + sfr::sbuf;
    const Time since = std::min(now(), time_of(loss.since));
    if (loss.received) {
        finding.message =
            fmt::format("the serial port loses the received byte ${:02X}, because RI is still set", loss.lost);
        finding.causes = {{since,
                           {},
                           "",
                           fmt::format("RI has been set for {}, with ${:02X} in SBUF; only the program can clear it",
                                       format_time(now() - since), loss.other)},
                          {now(), {}, "", why_serial_is_unserved()}};
    } else {
        finding.message =
            fmt::format("${:02X} is written to SBUF while ${:02X} is still being sent", loss.other, loss.lost);
        finding.causes = {{since,
                           {},
                           "",
                           fmt::format("that was written {} earlier; SBUF has no buffer for sending, so wait for TI",
                                       format_time(now() - since))}};
    }
    findings().report(std::move(finding));
}

std::string CpuPart::why_watchdog_bites() const {
    const bool idle = (peripherals_.power_control() & pcon::idl) != 0;
    return fmt::format(
        "the watchdog resets the chip: WDTRST has not had $1E and $E1 for {} machine cycles ({}), since "
        "the write at ${:06X}{}",
        Watchdog::cycles, format_time(timebase().time_of(Watchdog::cycles) - timebase().time_of(0)), last_fed_at_,
        idle ? "; it counts on in idle mode, as WDIDLE is clear" : "");
}

std::optional<FrozenBit> CpuPart::frozen(std::uint32_t address, int bit) {
    const unsigned mask = 1U << bit;
    const auto value = [&](std::uint8_t of) { return sfr_value(of, 0xFF, present()); };
    const auto because = [&](const std::string& reason) { return FrozenBit{bit_name(address, bit), reason}; };
    if (sfr::is_port(address)) {
        if (((core_.sfrs[address] | value(address)) & mask) != 0) return std::nullopt;
        return because("its latch holds 0, so the chip itself pulls the pin low; write a 1 to make it an input");
    }
    const bool is_flag = address == sfr::scon   ? mask == scon::ri || mask == scon::ti
                         : address == sfr::tcon ? mask == tcon::tf0 || mask == tcon::tf1
                                                : address == sfr::t2con && mask == t2con::tf2;
    if (!is_flag) return std::nullopt;
    if ((value(address) & mask) != 0) {
        return address == sfr::tcon ? std::nullopt : std::optional(because("only the program can clear it"));
    }
    if (address == sfr::t2con) {
        return (value(address) & t2con::tr2) == 0 ? std::optional(because("TR2 is clear, so timer 2 stands still"))
                                                  : std::nullopt;
    }
    if (address == sfr::tcon) {
        if ((value(address) & mask >> 1) != 0) return std::nullopt;
        return because(fmt::format("TR{0} is clear, so timer {0} stands still", mask == tcon::tf0 ? 0 : 1));
    }
    const Uart& uart = peripherals_.uart();
    if (mask == scon::ti && !uart.is_sending()) {
        return because("nothing is being sent: TI rises only at the end of a byte that was written to SBUF");
    }
    if (mask == scon::ri && (uart.control() & scon::ren) == 0) return because("REN is clear, so the receiver is off");
    const Uart::Clocks clocks = peripherals_.uart_clocks();
    const bool by_timer2 = (value(sfr::t2con) & (mask == scon::ti ? t2con::tclk : t2con::rclk)) != 0;
    const unsigned gate_or_counter = by_timer2 ? value(sfr::t2con) & t2con::c_t2 : value(sfr::tmod) & 0xC0;
    if (uart.mode() == 0 || gate_or_counter != 0 ||
        (mask == scon::ti ? clocks.transmit : clocks.receive).first != never) {
        return std::nullopt;
    }
    return because(fmt::format("timer {} stands still, so the serial port has no baud rate", by_timer2 ? 2 : 1));
}

}  // namespace boardtwin::mcs51

// What the chip has to say about a program: the return stack, the watchdog, bits that cannot change, and what is not
// modelled.
#include <fmt/format.h>

#include <algorithm>

#include "models/cpu/pic18/disassembler.hpp"
#include "models/cpu/pic18/part/pic_part.hpp"

namespace boardtwin::pic18 {
namespace {

/// Names the place that has left the most return addresses on the stack.
std::optional<Cause> blame_for_depth(const Core& core, Time now) {
    const auto count = [&](std::uint32_t address) {
        return std::count(core.stack.begin() + 1, core.stack.end(), address);
    };
    const std::uint32_t commonest = *std::max_element(core.stack.begin() + 1, core.stack.end(),
                                                      [&](auto a, auto b) { return count(a) < count(b); });
    if (count(commonest) < 3) return std::nullopt;
    const bool long_call = core.program.op_at(commonest - 4).code == Opcode::call;
    const std::uint32_t site = commonest - (long_call ? 4 : 2);
    const Op& op = core.program.op_at(site);
    if (op.code != Opcode::call && op.code != Opcode::rcall && op.code != Opcode::push) {
        return Cause{now, commonest, "",
                     fmt::format("{} of the return addresses are those of interrupts whose handlers "
                                 "have not ended with RETFIE",
                                 count(commonest))};
    }
    return Cause{
        now, site, "",
        fmt::format("{} of the return addresses come from {} at ${:06X}: a recursion, or a routine that is left "
                    "by a jump and not by a return",
                    count(commonest), disassemble(op), site)};
}

Cause blame_for_underflow(const Core& core, Time now) {
    return {now, core.previous, "",
            fmt::format("no call is open: this routine was jumped or fallen into, or has dropped its return address; "
                        "{} at ${:06X} came before",
                        disassemble(core.program.op_at(core.previous)), core.previous)};
}

}  // namespace

void PicPart::stack_fault(StackFault fault) {
    core_.waiting.spoil();
    const bool resets = core_.configuration.stvren();
    if (fault == StackFault::full && !resets) return;
    reach(core_.cycle);
    const bool under = fault == StackFault::underflow;
    const std::string what = under ? "the return stack underflows" : "the return stack overflows";
    Finding finding{FindingKind::stack_overflow, Severity::warning, name() + what,
                    what + (under ? ": it is empty" : ": all of its 31 levels are in use")};
    if (auto cause = under ? blame_for_underflow(core_, now()) : blame_for_depth(core_, now())) {
        finding.causes.push_back(std::move(*cause));
    }
    const char* outcome = resets  ? "STVREN is on, so the chip resets"
                          : under ? "STVREN is off, so a return goes to address 0, with no reset"
                                  : "STVREN is off, so this return address is lost, and its return will go astray";
    finding.causes.push_back({now(), core_.pc, "", outcome});
    findings().report(std::move(finding));
    if (!resets) return;
    reset_reason_ = what + ", and STVREN makes that a reset";
    core_.deadline = 0;
}

std::string PicPart::why_timed_out() const {
    const Configuration& configuration = core_.configuration;
    const char* enabled = !configuration.watchdog() ? "SWDTEN has turned it on"
                          : configuration.is_given(Configuration::config2h)
                              ? "WDT is on in CONFIG2H"
                              : "the firmware has no CONFIG2H, and an erased one turns it on";
    return fmt::format("the watchdog times out after {} ({}, with a postscale of {}), and {}",
                       format_time(watchdog_.period()), enabled, configuration.watchdog_postscale(),
                       watchdog_.was_cleared()
                           ? fmt::format("the last CLRWDT was at ${:06X}", core_.watchdog_cleared_by)
                           : "no CLRWDT has run since reset");
}

/// Only a timer that counts its pin or its own crystal, and is not synchronised, goes on in sleep.
void PicPart::check_sleep() const {
    constexpr unsigned external_and_asynchronous = 6;
    const auto needs_clock = [&](unsigned control) { return (~file_[control] & external_and_asynchronous) != 0; };
    const std::array stalled{TMR0IE(file_) && TMR0ON(file_), TMR1IE(file_) && TMR1ON(file_) && needs_clock(T1CON),
                             TMR2IE(file_) && TMR2ON(file_), TMR3IE(file_) && TMR3ON(file_) && needs_clock(T3CON)};
    const auto count = std::count(stalled.begin(), stalled.end(), true);
    if (count == 0 || count < interrupts_.enabled() || watchdog_.is_on()) return;
    warn(FindingKind::not_running, "sleep",
         fmt::format("the CPU sleeps, and nothing can wake it: SLEEP stops Timer{}, as IDLEN in OSCCON is 0",
                     std::find(stalled.begin(), stalled.end(), true) - stalled.begin()));
}

std::optional<FrozenBit> PicPart::frozen_pin(Bit bit) const {
    if (bit.address == PORTE && bit.number > RE3.number) return std::nullopt;
    const std::string pin_name = fmt::format("R{:c}{}", 'A' + bit.address - PORTA, bit.number);
    if (ports_.is_analog(bit)) {
        return FrozenBit{pin_name,
                         fmt::format("{} is an analog input, and reads as 0: ADCON1 is ${:02X}, and $0F would "
                                     "make every pin digital",
                                     pin_name, file_[ADCON1])};
    }
    if (ports_.is_port_pin(bit)) return std::nullopt;
    const char* owner = bit == RB5 ? "single-supply programming (LVP)" : bit == RE3 ? "MCLR" : "an oscillator";
    return FrozenBit{pin_name, fmt::format("{} reads as 0, as {} has that pin", pin_name, owner)};
}

std::optional<FrozenBit> PicPart::frozen(Bit bit) const {
    struct Flag {
        Bit flag;
        const char* name;
        Bit on;
        const char* reason;
    };
    static constexpr std::array<Flag, 6> flags{{{TMR0IF, "TMR0IF", TMR0ON, "Timer0 is stopped: TMR0ON in T0CON is 0"},
                                                {TMR1IF, "TMR1IF", TMR1ON, "Timer1 is stopped: TMR1ON in T1CON is 0"},
                                                {TMR2IF, "TMR2IF", TMR2ON, "Timer2 is stopped: TMR2ON in T2CON is 0"},
                                                {TMR3IF, "TMR3IF", TMR3ON, "Timer3 is stopped: TMR3ON in T3CON is 0"},
                                                {ADIF, "ADIF", ADON, "the A/D converter is off: ADON in ADCON0 is 0"},
                                                {EEIF, "EEIF", WR, "no write is under way: WR in EECON1 is 0"}}};
    if (bit.address <= PORTE) return frozen_pin(bit);
    // A handler that has yet to run may well be what turns the peripheral on.
    const bool overrun = bit == RCIF && OERR(file_);
    if (bit(file_) || (interrupts_.can_come() && !overrun)) return std::nullopt;
    for (const Flag& flag : flags) {
        if (flag.flag == bit && !flag.on(file_)) return FrozenBit{flag.name, flag.reason};
    }
    if (bit == TMR0IF && T0CS(file_) && !ports_.pin(RA4).connected() && ports_.is_input(RA4)) {
        return FrozenBit{"TMR0IF", "Timer0 counts the edges on RA4, which is not connected: T0CS in T0CON is 1"};
    }
    std::string reason = bit == RCIF ? serial_.why_deaf() : bit == TXIF ? serial_.why_mute() : "";
    if (reason.empty()) return std::nullopt;
    return FrozenBit{bit == RCIF ? "RCIF" : "TXIF", std::move(reason)};
}

void PicPart::check_support(unsigned address) const {
    struct Gap {
        unsigned address;
        unsigned bits;
        const char* what;
    };
    static constexpr std::array<Gap, 5> gaps{{{CVRCON, 0x80, "the comparators' voltage reference"},
                                              {HLVDCON, 0x10, "the voltage detector (HLVD)"},
                                              {TRISE, 0x10, "the parallel slave port"},
                                              {ECCP1AS, 0xF0, "the automatic shutdown of PWM"},
                                              {OSCTUNE, 0x1F, "the tuning of the internal oscillator"}}};
    const unsigned value = file_[address];
    for (const Gap& gap : gaps) {
        if (gap.address == address && (value & gap.bits) != 0) report_not_modelled(gap.what);
    }
    if (address == CMCON && (value & 7) != 0 && (value & 7) != 7) report_not_modelled("the comparators");
    if (address == CCP1CON && value >= 0x40 && (value & 0x0C) == 0x0C) report_not_modelled("PWM for a bridge");
    if (address == TRISB && core_.configuration.lvp() && !ports_.is_input(RB5) && ports_.pin(RB5).connected()) {
        warn(FindingKind::chip_misuse, "LVP",
             name() + " cannot drive RB5: LVP is on in CONFIG4L, which makes that pin PGM");
    }
}

}  // namespace boardtwin::pic18

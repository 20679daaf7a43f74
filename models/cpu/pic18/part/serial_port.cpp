#include "models/cpu/pic18/part/serial_port.hpp"

#include <fmt/format.h>

#include "formats/text.hpp"

namespace boardtwin::pic18 {
namespace {

constexpr const char* overrun_rule = "while OERR is set the receiver takes nothing, and only clearing CREN clears it";

}  // namespace

SerialPort::SerialPort(const mcu::Microcontroller& chip, Core& core, IoPorts& ports,
                       std::function<void(std::int64_t)> changed)
    : chip_(chip),
      core_(core),
      file_(core.file),
      ports_(ports),
      changed_(std::move(changed)),
      transmitter_(file_),
      receiver_(file_),
      rx_(ports.logic_input(RC7)),
      line_(chip.circuit(), [this] { follow_line(); }),
      timer_(chip.kernel(), [this] { run(); }),
      patience_(chip.kernel(), [this] { report_deafness(); }) {
    line_.watch(rx_.net());
}

void SerialPort::reset() {
    transmitter_.reset();
    receiver_.reset();
    last_read_.reset();
    assign_pins();
    conclude(core_.cycle, file_[PIR1]);
}

void SerialPort::assign_pins() {
    using enum IoPorts::Function::Direction;
    const auto function = [&](IoPorts::Function::Direction direction, bool level) {
        return SPEN(file_) ? std::optional(IoPorts::Function{direction, level}) : std::nullopt;
    };
    tx_level_ = transmitter_.level();
    ports_.assign(RC6, function(transmitter_.drives() ? out : in, tx_level_));
    ports_.assign(RC7, function(in, false));
}

void SerialPort::write(unsigned address, std::uint8_t value) {
    const std::int64_t cycle = core_.cycle + 1;
    const unsigned flags = file_[PIR1];
    file_[address] = merged(file_, address, value);
    if (address == TXREG) {
        if (!transmitter_.load(cycle)) {
            chip_.warn(FindingKind::overrun, "TXREG",
                       chip_.name() + " loses a byte: TXREG is written again while TXIF is 0");
        }
    } else if (address == SPBRG || address == SPBRGH) {
        transmitter_.restart_generator(cycle);
    } else {
        transmitter_.follow_control(cycle);
        receiver_.follow_control();
        if (SPEN(file_) && SYNC(file_)) chip_.report_not_modelled("the EUSART's synchronous mode");
        assign_pins();
    }
    conclude(cycle, flags);
}

std::uint8_t SerialPort::read_data() {
    constexpr Time time_to_recover = milliseconds(100);
    const unsigned flags = file_[PIR1];
    const std::uint8_t data = receiver_.read();
    if (overrun_ && flags != file_[PIR1]) patience_.after(time_to_recover);
    last_read_ = {chip_.now(), core_.pc};
    conclude(core_.cycle, flags);
    return data;
}

void SerialPort::follow_line() {
    const unsigned flags = file_[PIR1];
    const std::int64_t cycle = chip_.timebase().cycle_from(chip_.now());
    receiver_.set_pin(cycle, rx_.high(), chip_.timebase().runs());
    conclude(cycle, flags);
}

void SerialPort::run() {
    const unsigned flags = file_[PIR1];
    const std::int64_t cycle = std::exchange(scheduled_, mcu::no_cycle);
    transmitter_.advance(cycle);
    receiver_.advance(cycle);
    if (transmitter_.level() != tx_level_) assign_pins();
    conclude(cycle, flags);
}

void SerialPort::conclude(std::int64_t cycle, unsigned flags_before) {
    if (receiver_.lost() > 0 && !overrun_) report_overrun();
    if (receiver_.lost() == 0 && overrun_) {
        overrun_.reset();
        patience_.cancel();
    }
    if (std::min(transmitter_.due(), receiver_.due()) != scheduled_) schedule();
    if (file_[PIR1] != flags_before) changed_(cycle);
}

void SerialPort::schedule() {
    scheduled_ = std::min(transmitter_.due(), receiver_.due());
    timer_.at(chip_.timebase().time_of(scheduled_));
}

std::string SerialPort::why_unread() const {
    if (!RCIE(file_)) return "the receive interrupt is off (RCIE is 0), so the program has to poll RCIF in time";
    if (GIEH(file_) && (GIEL(file_) || (IPEN(file_) && Bit{IPR1, RCIF.number}(file_)))) return "";
    return fmt::format("the receive interrupt is masked ({} is 0), by the program or by a handler that is running",
                       GIEH(file_) ? "PEIE/GIEL" : "GIE/GIEH");
}

void SerialPort::report_overrun() {
    const Time now = chip_.now();
    overrun_ = {now, chip_.pc(), "", "OERR is set, as a third byte is complete while two wait in RCREG"};
    Finding finding{FindingKind::overrun, Severity::warning, chip_.name() + " receiver",
                    chip_.name() + " loses a byte: it arrives while two are waiting in RCREG, and OERR is set"};
    finding.causes.push_back(last_read_
                                 ? Cause{last_read_->time, last_read_->pc, "",
                                         fmt::format("RCREG was last read {} earlier, and a byte takes {}",
                                                     format_time(now - last_read_->time), format_time(byte_time()))}
                                 : Cause{now, {}, "", "RCREG has not been read since reset"});
    if (std::string why = why_unread(); !why.empty()) finding.causes.push_back({now, chip_.pc(), "", std::move(why)});
    chip_.findings().report(std::move(finding));
}

Time SerialPort::byte_time() const {
    const std::optional<Clock>& clock = chip_.timebase().clock();
    const double periods = 4.0 * static_cast<double>(bit_cycles(file_)) * (RX9(file_) ? 11 : 10);
    return clock ? Time::from_seconds(periods / clock->frequency().hertz) : Time{};
}

/// The program has emptied RCREG, so it does want to receive.
void SerialPort::report_deafness() const {
    const Time now = chip_.now();
    Finding finding{FindingKind::overrun, Severity::warning, chip_.name() + " receiver, stuck",
                    fmt::format("the receiver of {} is stuck in overrun: it has been deaf for {}, and has lost {}",
                                chip_.name(), format_time(now - overrun_->time), counted(receiver_.lost(), "byte"))};
    finding.pc = last_read_->pc;
    finding.causes = {{now, {}, "", overrun_rule},
                      {last_read_->time, last_read_->pc, "", "the program has emptied RCREG, but has left OERR set"},
                      *overrun_};
    if (RCIE(file_))
        finding.causes.push_back({now, {}, "", "RCIF stays 0, so the receive interrupt will not come again"});
    chip_.findings().report(std::move(finding));
}

std::string SerialPort::why_deaf() const {
    if (!SPEN(file_)) return "the serial port is off: SPEN in RCSTA is 0";
    if (WUE(file_) || ABDEN(file_) || SYNC(file_)) return "";
    if (!CREN(file_)) return "the receiver is off: CREN in RCSTA is 0";
    if (!overrun_) return "";
    return fmt::format("the receiver has been stuck in overrun since {}: {}", format_time(overrun_->time),
                       overrun_rule);
}

std::string SerialPort::why_mute() const {
    if (!TXEN(file_)) return "the transmitter is off: TXEN in TXSTA is 0";
    return SPEN(file_) ? "" : "the serial port is off: SPEN in RCSTA is 0";
}

}  // namespace boardtwin::pic18

#include "models/cpu/pic18/part/io_ports.hpp"

#include <algorithm>

namespace boardtwin::pic18 {

IoPorts::IoPorts(const Part& chip, const Core& core)
    : file_(core.file), configuration_(core.configuration), kernel_(chip.kernel()) {
    for (const char* names : {"RA0..RA5 OSC2 OSC1", "RB0..RB7", "RC0..RC7", "RD0..RD7", "RE0..RE2 MCLR"}) {
        ports_.push_back({mcu::Port(chip.pins(names)), chip.pins(names)});
    }
    for (const Bit which : {RA4, RC0, RC1, RC2, RC7}) add_thresholds(chip, which);
    for (unsigned number = 0; number < 8; ++number) add_thresholds(chip, {PORTB, number});
    if (!comparators_.empty()) chip.circuit().rejoin();
    for (IoPort& io : ports_) {
        for (unsigned number = 0; number < io.nets.size(); ++number) {
            io.nets[number] = &io.inputs[number % io.inputs.size()]->net();
        }
    }
}

void IoPorts::add_thresholds(const Part& chip, Bit which) {
    static const PinSpec output{"OUT", PinKind::passive};
    const Pin& real = pin(which);
    const auto is_source = [](const Pin* other) { return other->spec().kind == PinKind::analog_out; };
    if (std::none_of(real.net().pins().begin(), real.net().pins().end(), is_source)) return;
    Pin& logic = chip.circuit().add_pin(chip.circuit().add_net(real.name()), real.net().name(), output);
    const FamilySpec& family = spec_of(real.spec().family);
    comparators_.emplace_back(real.net(), logic, family.rising_threshold, family.falling_threshold);
    ports_[which.address - PORTA].inputs[which.number] = &logic;
}

Host::Reading IoPorts::read(unsigned port) const {
    const IoPort& io = ports_[port - PORTA];
    unsigned levels = 0, moving = 0;
#pragma GCC unroll 8
    for (unsigned number = 0; number < io.nets.size(); ++number) {
        const Net& net = *io.nets[number];
        levels |= static_cast<unsigned>(net.level() != Level::low) << number;
        if (mcu::moves(net)) [[unlikely]] {
            moving |= 1U << number;
        }
    }
    const unsigned digital = ((1U << io.inputs.size()) - 1) & ~(io.analog | io.taken);
    moving &= digital;
    for (unsigned rest = moving; rest != 0; rest &= rest - 1) {
        const unsigned number = std::countr_zero(rest);
        const Net& net = *io.nets[number];
        const bool high =
            net.analog() == nullptr ? net.high() : net.value(kernel_.now()) >= threshold({port, number}).volts;
        levels = (levels & ~(1U << number)) | static_cast<unsigned>(high) << number;
    }
    return {static_cast<std::uint8_t>(levels & digital), moving == 0};
}

void IoPorts::assign(Bit which, const std::optional<Function>& function) {
    IoPort& io = ports_[which.address - PORTA];
    const auto put = [&](unsigned& bits, bool value) { bits = value ? bits | which.mask() : bits & ~which.mask(); };
    put(io.assigned, function.has_value());
    put(io.levels, function && function->level);
    put(io.forced_in, function && function->direction == Function::Direction::in);
    put(io.forced_out, function && function->direction == Function::Direction::out);
    put(io.clocked, function && function->clock);
    if (function && function->clock) io.clocks[which.number] = *function->clock;
    drive(which.address);
}

void IoPorts::drive(unsigned port) {
    IoPort& io = ports_[port - PORTA];
    const unsigned inputs = file_[port - PORTA + TRISA] | io.taken | io.forced_in | (port == PORTE ? RE3.mask() : 0);
    const unsigned outputs = (~inputs & 0xFF) | io.forced_out;
    const unsigned pulled = port == PORTB && !RBPU(file_) ? inputs & ~io.taken : 0;
    const unsigned clocked = io.clocked & outputs;
    io.pins.reserve_for_clocks(clocked);
    io.pins.drive((file_[port - PORTA + LATA] & ~io.assigned) | io.levels | pulled, outputs & ~clocked, pulled);
    for (unsigned rest = clocked; rest != 0; rest &= rest - 1) {
        io.pins.drive_clock(std::countr_zero(rest), io.clocks[std::countr_zero(rest)]);
    }
}

void IoPorts::configure() {
    using enum OscillatorMode;
    for (IoPort& io : ports_) io.analog = io.taken = 0;
    const unsigned channels = std::min<unsigned>(analog_channels.size(), 15 - (file_[ADCON1] & 0x0F));
    for (const Bit which : std::span(analog_channels).first(channels)) {
        ports_[which.address - PORTA].analog |= which.mask();
    }
    const auto take = [&](Bit which, bool taken) { ports_[which.address - PORTA].taken |= taken ? which.mask() : 0; };
    const OscillatorMode mode = configuration_.oscillator();
    take(RA6, mode != ecio && mode != rcio && mode != intio2);
    take(RA7, mode != intio1 && mode != intio2);
    take(RB5, configuration_.lvp());
    take(RC0, T1OSCEN(file_));
    take(RC1, T1OSCEN(file_));
    take(RE3, configuration_.mclre());
    for (unsigned port = PORTA; port <= PORTE; ++port) drive(port);
}

}  // namespace boardtwin::pic18

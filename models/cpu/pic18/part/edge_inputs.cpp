#include "models/cpu/pic18/part/edge_inputs.hpp"

namespace boardtwin::pic18 {
namespace {

constexpr std::array external_flags{INT0IF, INT1IF, INT2IF};

}  // namespace

EdgeInputs::EdgeInputs(const Part& chip, Core& core, const IoPorts& ports, Timers& timers,
                       const std::function<void()>& changed)
    : file_(core.file),
      configuration_(core.configuration),
      ports_(ports),
      timers_(timers),
      kernel_(chip.kernel()),
      listener_(chip.circuit(), changed),
      clock_edge_(chip.kernel(), changed) {
    for (unsigned number = 0; number < 8; ++number) listener_.watch(ports.logic_input({PORTB, number}).net());
    for (const Bit which : {RC1, RC2}) listener_.watch(ports.logic_input(which).net());
}

void EdgeInputs::restart() {
    port_b_ = latched_ = ports_.read(PORTB).value;
    for (unsigned unit = 0; unit < captures_.size(); ++unit) captures_[unit] = ports_.logic_input(ccp_pin(unit)).high();
    await_clocks();
}

void EdgeInputs::sample() {
    auto [levels, steady] = ports_.read(PORTB);
    const unsigned changed = std::exchange(port_b_, levels) ^ levels;
    for (unsigned n = 0; n < external_flags.size(); ++n) {
        if (external_flags[n](file_)) continue;
        const Bit rising{INTCON2, 6 - n};
        if ((changed >> n & 1) != 0 && ((levels >> n & 1) != 0) == rising(file_)) external_flags[n].set(file_);
    }
    if (has_mismatch()) RBIF.set(file_);
    for (unsigned unit = 0; unit < captures_.size(); ++unit) {
        const Net& net = ports_.logic_input(ccp_pin(unit)).net();
        const bool level = net.high();
        if (std::exchange(captures_[unit], level) != level) timers_.capture_edge(unit, level);
        steady = steady && !mcu::moves(net);
    }
    if (has_clock_ || !steady) await_clocks();
}

void EdgeInputs::await_clocks() {
    Time next = Time::never();
    has_clock_ = false;
    const auto await = [&](Bit which, bool matters) {
        const Net& net = ports_.logic_input(which).net();
        if (!mcu::moves(net)) return;
        has_clock_ = true;
        if (!matters || ports_.is_analog(which)) return;
        next = std::min(next, mcu::next_move(net, kernel_.now(), ports_.threshold(which)));
    };
    for (unsigned n = 0; n < external_flags.size(); ++n) await({PORTB, n}, !external_flags[n](file_));
    for (unsigned n = 4; n < 8; ++n) await({PORTB, n}, !RBIF(file_) && ports_.is_input({PORTB, n}));
    for (unsigned unit = 0; unit < captures_.size(); ++unit) await(ccp_pin(unit), timers_.captures(unit));
    clock_edge_.at(next);
}

}  // namespace boardtwin::pic18

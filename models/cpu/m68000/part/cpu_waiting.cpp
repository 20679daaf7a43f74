// Lets time go by at once while the program sleeps, or waits in a loop.
#include "models/cpu/m68000/part/cpu_part.hpp"

namespace boardtwin::m68000 {

void CpuPart::prepare_to_wait() {
    waiting_.set_up(parameters(), {.rest_per_step = 4096, .shortest_wait = 256}, [this](WaitingLoop::State& state) {
        const Registers& r = core_.registers();
        state.add(r.d, r.a, r.other_sp, r.pc, r.start, r.ir, r.irc, r.sr());
    });
    for (const Pin* pin : pins_.interrupt) {
        int level = 0;
        for (std::size_t bit = 0; bit < pins_.interrupt.size(); ++bit) {
            if (&pins_.interrupt[bit]->net() == &pin->net()) level |= 1 << bit;
        }
        for (Pulser* pulser : Endpoint<Pulser>::on(pin->net())) pulsers_.emplace_back(pulser, level);
    }
}

void CpuPart::look_for_waiting() {
    // The poll monitor's sample is short, and would only be counted against the loop.
    if (probe_->describes_all()) return waiting_.spoil();
    if (!waiting_.follows()) core_.lowest_mask = core_.interrupt_mask();
    if (!waiting_.look(core_.clock, pacer_.deadline(), core_.registers().pc)) return;
    // A request that has only just come is still in the synchroniser.
    const bool undisturbed = !core_.will_request(core_.lowest_mask);
    if (undisturbed) skip_masked_pulses(core_.lowest_mask);
    core_.skip(waiting_.skip(undisturbed ? pacer_.deadline() : core_.clock) * waiting_.period());
}

/// A timer that runs free on IPL would otherwise be all that keeps an idle board busy.
void CpuPart::skip_masked_pulses(int mask) {
    for (const auto& [pulser, lines] : pulsers_) {
        const int level = interrupt_level_ | lines;
        if (!waiting_.may_skip() || level > mask || level == 7 || !reporter_.overlooks(level)) continue;
        if (pulser->skip_pulses(interrupts_)) probe_->note_request(level);
    }
}

}  // namespace boardtwin::m68000

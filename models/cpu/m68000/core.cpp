#include "models/cpu/m68000/core.hpp"

#include <algorithm>

#include "models/cpu/m68000/exceptions.hpp"
#include "models/cpu/m68000/handlers.hpp"
#include "models/cpu/m68000/sequencer.hpp"

namespace boardtwin::m68000 {
namespace {

/// Bounds the depth of the stack in a build that does not turn the tail calls of sequencer.hpp into jumps.
#ifdef NDEBUG
constexpr Clocks longest_chain = 8192;
#else
constexpr Clocks longest_chain = 256;
#endif

/// Executes one instruction if it is traced, observed or on an engine, and otherwise as many as lie before the horizon.
void execute(Machine& m, bool observed, Engine* engine) {
    m.horizon = std::min({m.deadline, m.interrupts.next_change(), m.clock + longest_chain});
    m.trace_pending = m.r.trace;
    if (m.trace_pending || observed || engine != nullptr) m.leave_fast_loop();
    const std::uint16_t opcode = m.r.ir;
    const std::uint32_t previous = m.r.start;
    begin_instruction(m, opcode);
    if (observed) m.host->on_instruction(m.r.start);
    m.told = false;
    if (m.watching_everything || !m.watch.passes(m.r.pc)) tell_host(m, previous);
    if (engine != nullptr) return engine->execute(m, opcode);
    m.handlers[opcode](m, opcode);
}

/// Whether nothing known so far ends a STOP.
bool asleep(const Machine& m) {
    return m.stopped && !m.trace_pending && !m.interrupts.will_request(m.r.mask, m.sampled);
}

/// Moves on to the change of the IPL pins that ends a STOP, and past the STOP's two words.
void wake(Machine& m) {
    while (!m.trace_pending && !m.interrupts.requests(m.r.mask)) {
        m.sampled = m.interrupts.next_change();
        m.interrupts.advance_to(m.sampled);
    }
    m.clock = std::max(m.clock, m.sampled);
    m.r.pc += 4;
    m.stopped = false;
}

/// What comes next at an instruction boundary, in the manual's order of priority.
void proceed(Machine& m, bool observed, Engine* engine) {
    m.interrupts.advance_to(m.sampled);
    if (m.stopped) wake(m);
    if (m.trace_pending) return take_trace(m);
    if (m.interrupts.requests(m.r.mask)) return take_interrupt(m);
    execute(m, observed, engine);
}

}  // namespace

Core::Core(Host& its_host) : Machine(its_host) { handlers = handler_table().data(); }

Core::State Core::state() const {
    if (halted) return State::halted;
    return asleep(*this) ? State::stopped : State::running;
}

void Core::reset() { take_reset(*this); }

void Core::run() {
    const bool observe = observed;
    select_spaces();
    while (state() == State::running) {
        try {
            proceed(*this, observe, engine.get());
        } catch (const Fault& fault) {
            take_fault(*this, fault);
        }
        if (clock >= deadline) return;
    }
}

void Core::set_interrupt_level(int level, Clocks at) {
    // Masked changes would otherwise pile up through a long STOP.
    if (asleep(*this)) interrupts.advance_to(at);
    interrupts.change(level & 7, at);
    leave_fast_loop();
}

}  // namespace boardtwin::m68000

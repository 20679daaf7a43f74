// `cpu.engine: unicorn`. Unicorn works out what an instruction does; the prefetch queue, the bus cycles, the idle
// clocks and exceptions are put around that here.
#include <algorithm>

#include "models/cpu/m68000/alu.hpp"
#include "models/cpu/m68000/engine.hpp"
#include "models/cpu/m68000/exceptions.hpp"
#include "models/cpu/unicorn/m68000/corrections.hpp"
#include "models/cpu/unicorn/m68000/cycle_table.hpp"
#include "models/cpu/unicorn/m68000/instruction_facts.hpp"

namespace boardtwin::m68000 {
namespace {

struct Misaligned {};

bool is_misaligned(std::uint32_t address, unsigned size) { return size > 1 && address % 2 != 0; }

template <Reference R>
std::uint32_t read_operand(Machine& m, std::uint32_t address, unsigned size) {
    if (size == 1) return read<Size::byte, R>(m, address);
    return size == 2 ? read<Size::word, R>(m, address) : read<Size::long_word, R>(m, address);
}

void write_operand(Machine& m, const Outcome::Operand& operand, bool low_word_first) {
    if (operand.size == 1) return write<Size::byte>(m, operand.address, operand.value);
    if (operand.size == 2) return write<Size::word>(m, operand.address, operand.value);
    if (low_word_first) return write_downwards<Size::long_word>(m, operand.address, operand.value);
    write<Size::long_word>(m, operand.address, operand.value);
}

class UnicornEngine : public Engine {
public:
    void execute(Machine& m, unsigned opcode) override {
        const Instruction& instruction = decoded(opcode);
        if (runs_on_unicorn(instruction)) {
            const std::uint32_t pc = m.r.pc, irc = m.r.irc;
            try {
                return run(m, instruction);
            } catch (const Misaligned&) {
                // Nothing is written yet. What an address error leaves in the registers and its frame depends on the
                // microcode, so the core's handler runs the instruction up to that point.
                m.r.pc = pc;
                m.r.irc = irc;
            }
        }
        m.handlers[opcode](m, opcode);
    }

private:
    void run(Machine& m, const Instruction& instruction) {
        // A jump does not fetch past its last word.
        const unsigned in_queue = is_jump(instruction) ? extension_words(instruction) : 0;
        const Words words = words_of(instruction, [&](unsigned n) { return n == in_queue ? m.r.irc : next_word(m); });
        idle(m, addressing_clocks(instruction));

        const Stepper::Read read_from_bus = [&m, &instruction](std::uint32_t address, unsigned size) -> std::uint32_t {
            if (is_misaligned(address, size)) throw Misaligned{};
            if (instruction.operation == Operation::tas) return test_and_set(m, address, 0);
            return addresses_from_pc(instruction) ? read_operand<Reference::program>(m, address, size)
                                                  : read_operand<Reference::data>(m, address, size);
        };
        const Outcome& outcome = run_corrected(stepper_, m.r, instruction, words, read_from_bus);
        const bool odd_write = std::any_of(outcome.writes.begin(), outcome.writes.end(),
                                           [](const auto& each) { return is_misaligned(each.address, each.size); });
        const bool odd_loop = instruction.operation == Operation::dbcc && words[1] % 2 != 0;
        if (odd_write || odd_loop || outcome.target.value_or(0) % 2 != 0) throw Misaligned{};

        if (outcome.vector != 0) {
            const unsigned clocks = trap_clocks(m.r, instruction, words, outcome);
            commit(m, outcome);
            return trap(m, outcome.vector, m.r.pc, clocks);
        }
        const unsigned clocks = working_clocks(m.r, instruction, words, outcome);
        if (outcome.target) {
            idle(m, clocks);
            return finish_jump(m, instruction, words, outcome);
        }
        const bool writes_first = writes_before_prefetch(instruction);
        if (writes_first) {
            idle(m, clocks);
        } else {
            read_what_is_dropped(m, instruction, outcome, read_from_bus);
            prefetch(m);
            idle(m, clocks);
        }
        if (instruction.operation != Operation::tas) {
            for (const auto& operand : outcome.writes) write_operand(m, operand, !writes_first);
        }
        commit(m, outcome);
        if (writes_first) prefetch(m);
    }

    static bool writes_before_prefetch(const Instruction& instruction) {
        switch (instruction.operation) {
            case Operation::move: return instruction.move_mode != Mode::predecrement;
            case Operation::movem: return instruction.destination == Operand::ea;
            case Operation::movep:
            case Operation::link: return true;
            default: return false;
        }
    }

    /// A device notices these reads.
    static void read_what_is_dropped(Machine& m, const Instruction& instruction, const Outcome& outcome,
                                     const Stepper::Read& read_from_bus) {
        if (instruction.operation == Operation::clr || instruction.operation == Operation::scc) {
            for (const auto& operand : outcome.writes) read_from_bus(operand.address, operand.size);
        } else if (instruction.operation == Operation::movem && outcome.reads.empty()) {
            idle(m, bus_cycle_clocks);
        } else if (instruction.operation == Operation::movem) {
            read_from_bus(outcome.reads.back().address + outcome.reads.back().size, 2);
        }
    }

    static void finish_jump(Machine& m, const Instruction& instruction, const Words& words, const Outcome& outcome) {
        const Operation does = instruction.operation;
        const std::uint32_t target = *outcome.target;
        const bool condition = holds(condition_of(instruction.opcode), m.r.flags);
        if (does == Operation::dbcc && !condition && (m.r.d[field_y(instruction.opcode)] & 0xFFFF) == 0) {
            fetch(m, m.r.pc + static_cast<std::int16_t>(words[1]), 0);
        }
        for (const auto& operand : outcome.writes) write_operand(m, operand, false);
        commit(m, outcome);
        if (does == Operation::bsr || does == Operation::jsr) m.note_call(m.r.start, target);
        if (does == Operation::rts) m.note_return();
        // The word after a short branch is in the queue already.
        if (does != Operation::bcc || condition || extension_words(instruction) != 0) fetch_target(m, target);
        prefetch(m);
    }

    /// After the last operand's cycle, since the monitors take the registers to be unchanged until then.
    static void commit(Machine& m, const Outcome& outcome) {
        std::copy_n(outcome.registers.begin(), 8, m.r.d.begin());
        std::copy_n(outcome.registers.begin() + 8, 8, m.r.a.begin());
        m.r.flags.set_ccr(outcome.ccr);
    }

    Stepper stepper_;
};

}  // namespace

std::unique_ptr<Engine> make_unicorn_engine() { return std::make_unique<UnicornEngine>(); }

}  // namespace boardtwin::m68000

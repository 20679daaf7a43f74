#include "harness/capture/bus_disassembler.hpp"

#include <algorithm>
#include <bit>

#include "models/cpu/m68000/disassembler.hpp"
#include "models/cpu/m68000/encoding.hpp"

namespace boardtwin {
namespace {

using m68000::Operation;

/// More than MOVEM and an exception make between two fetches.
constexpr std::size_t most_held = 200;
constexpr std::uint32_t reset_vector_size = 8;

bool reads_beside_pc(const m68000::Instruction& in) {
    return addresses_from_pc(in) && in.operation != Operation::lea && in.operation != Operation::pea;
}

}  // namespace

void BusDisassembler::add(const CapturedCycle& cycle) {
    Held& held = held_.emplace_back(Held{cycle});
    const bool fetch = cycle.space == CapturedCycle::Space::program && lines_.data == 0xFFFF;
    if (cycle.space == CapturedCycle::Space::acknowledge) {
        end_run(true);
    } else if (cycle.ending != CapturedCycle::Ending::normal || held_.size() > most_held) {
        end_run(false);
    } else if (!fetch) {
        operand_reads_ = 0;
    } else if (operand_reads_ > 0) {
        --operand_reads_;
    } else {
        take_fetch(held);
    }
    for (; !held_.empty() && (run_.empty() || run_.front() != &held_.front()); held_.pop_front()) {
        deliver_(held_.front().cycle, held_.front().instruction);
    }
}

void BusDisassembler::take_fetch(Held& fetch) {
    const std::uint32_t address = fetch.cycle.address;
    if (!run_.empty()) {
        std::string unused;
        const bool follows = address == ((run_.back()->cycle.address + 2) & lines_.address);
        const bool jumps = in_step_ && always_jumps(m68000::decode(run_.front()->cycle.value)) &&
                           run_.size() >= std::max<std::size_t>(2, disassemble_first(unused));
        if (!follows || jumps) end_run(false);
    }
    if (run_.empty() && address < reset_vector_size) {
        in_step_ = true;
        return;
    }
    if (!in_step_) run_.clear();
    run_.push_back(&fetch);
    if (run_.size() > 2) follow_run();
}

void BusDisassembler::follow_run() {
    const m68000::Instruction in = m68000::decode(run_.front()->cycle.value);
    if (always_jumps(in)) return;
    const bool moves_many = in.operation == Operation::movem;
    const bool word_comes_first = moves_many || in.source == m68000::Operand::bit_number;
    if (reads_beside_pc(in) && run_.size() == (word_comes_first ? 4 : 3)) {
        const int words = in.size == m68000::Size::long_word ? 2 : 1;
        // MOVEM reads one word too many.
        operand_reads_ = moves_many ? std::popcount(run_[1]->cycle.value) * words + 1 : words;
    }
    std::string text;
    const std::size_t length = disassemble_first(text);
    if (run_.size() < length + 2) return;
    run_.front()->instruction = text;
    run_.erase(run_.begin(), run_.begin() + static_cast<std::ptrdiff_t>(length));
}

void BusDisassembler::end_run(bool interrupted) {
    // An interrupt comes before the instruction that is fetched, unless that is STOP, which waits for it.
    const bool ran = in_step_ && run_.size() >= 2 &&
                     (!interrupted || m68000::decode(run_.front()->cycle.value).operation == Operation::stop);
    if (std::string text; ran && disassemble_first(text) <= run_.size()) run_.front()->instruction = text;
    run_.clear();
    operand_reads_ = 0;
    in_step_ = true;
}

std::size_t BusDisassembler::disassemble_first(std::string& text) const {
    std::size_t read = 0;
    const m68000::Disassembly found = m68000::disassemble(run_.front()->cycle.address, [&](std::uint32_t) {
        return read < run_.size() ? run_[read++]->cycle.value : std::uint16_t{0};
    });
    text = found.text;
    return found.length / 2;
}

void BusDisassembler::finish() {
    end_run(false);
    for (const Held& held : held_) deliver_(held.cycle, held.instruction);
    held_.clear();
}

}  // namespace boardtwin

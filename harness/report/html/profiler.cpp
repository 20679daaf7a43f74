#include "harness/report/html/profiler.hpp"

#include "harness/report/html/label.hpp"
#include "sim/program_probe.hpp"
#include "sim/sleeper.hpp"

namespace boardtwin::html {

Profiler::Profiler(Board& board, Processor& processor) : board_(board), processor_(processor) {
    subscriptions_ = {
        processor.watch_instructions(std::nullopt, [this](std::uint32_t pc) { on_instruction(pc); }),
        processor.exception_taken.subscribe([this](const Processor::Exception& exception) {
            end_instruction();
            load_.enter(exception.level, now());
        }),
        processor.started.subscribe([this] {
            running_ = nullptr;
            load_.abandon(now());
        }),
    };
    if (auto* sleeper = dynamic_cast<Sleeper*>(&processor)) {
        subscriptions_.push_back(sleeper->falls_asleep.subscribe([this] {
            if (running_ != nullptr && ends_handler_) end_instruction();
        }));
    }
    // On a Cortex-M the same return may end a handler or only a routine, and what ends one is no instruction.
    if (ProgramProbe* probe = processor.program_probe()) {
        subscriptions_.push_back(probe->effect.subscribe([this](const Effect& effect) {
            if (effect.kind == Effect::Kind::resume && effect.length == 0) ends_handler_ = true;
        }));
    }
}

void Profiler::on_instruction(std::uint32_t pc) {
    end_instruction();
    if (instructions_ == most_instructions || sites_.size() == most_sites) return stop();
    ++instructions_;
    Sites::value_type*& entry = recent_[pc % recent_.size()];
    if (entry == nullptr || entry->first != pc) {
        const auto [found, fresh] = sites_.try_emplace(pc);
        if (fresh) found->second.instruction = processor_.instruction_at(pc);
        if (!from_) from_ = board_.kernel().now();
        entry = &*found;
    }
    running_ = &entry->second;
    ends_handler_ = running_->instruction.ends_handler;
    ++running_->runs;
}

void Profiler::end_instruction() {
    const std::int64_t since = std::exchange(running_since_, processor_.cycles());
    if (running_ == nullptr) return;
    running_->cycles += running_since_ - since;
    if (ends_handler_) load_.leave(now());
    running_ = nullptr;
}

void Profiler::stop() {
    until_ = board_.kernel().now();
    load_.abandon(now());
    subscriptions_.clear();
}

Json Profiler::finish() {
    if (!from_) return {};
    const bool cut = until_.has_value();
    if (!cut) stop();
    return Json::object({{"from", from_},
                         {"until", until_},
                         {"cut", cut},
                         {"instructions", instructions_},
                         {"interrupts", load_.json()},
                         {"coverage", coverage_json(std::move(sites_), processor_, board_.symbols())}});
}

InstructionLog::InstructionLog(Board& board, Time from, Time until)
    : board_(board),
      opening_(board.kernel(), [this] { open(); }),
      closing_(board.kernel(), [this] { watch_.reset(); }) {
    if (board.processor() != nullptr) opening_.at(from);
    closing_.at(until);
}

void InstructionLog::open() {
    watch_ = board_.processor()->watch_instructions(std::nullopt, [this](std::uint32_t pc) {
        constexpr std::size_t most_entries = 5000;
        if (entries_.size() == most_entries) entries_.erase(entries_.begin(), entries_.begin() + most_entries / 5);
        entries_.push_back(Json::array({board_.kernel().now(), pc, label(board_.symbols().describe(pc), 60),
                                        board_.processor()->disassemble(pc)}));
    });
}

}  // namespace boardtwin::html

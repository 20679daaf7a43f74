// Follows the CPU instruction by instruction. That is slow, so it gives up after a fixed number.
#pragma once

#include <array>

#include "harness/report/html/coverage.hpp"
#include "harness/report/html/interrupt_load.hpp"
#include "sim/board/board.hpp"

namespace boardtwin::html {

class Profiler {
public:
    static constexpr std::int64_t most_instructions = 8'000'000;

    Profiler(Board& board, Processor& processor);
    /// Call once, when the run has ended. Null if no instruction ran.
    Json finish();

private:
    InterruptLoad::Moment now() const { return {board_.kernel().now(), processor_.cycles()}; }
    void on_instruction(std::uint32_t pc);
    void end_instruction();
    void stop();

    Board& board_;
    Processor& processor_;
    Sites sites_;
    std::array<Sites::value_type*, 4096> recent_{};  // Spares most look-ups in sites_.
    Site* running_ = nullptr;
    bool ends_handler_ = false;
    std::int64_t running_since_ = 0;
    std::int64_t instructions_ = 0;
    InterruptLoad load_;
    std::optional<Time> from_;
    std::optional<Time> until_;
    std::vector<Subscription> subscriptions_;
};

/// Lists the instructions that start between two times.
class InstructionLog {
public:
    InstructionLog(Board& board, Time from, Time until);
    /// Each is [time, address, symbol, text].
    const std::vector<Json>& entries() const { return entries_; }

private:
    void open();

    Board& board_;
    std::vector<Json> entries_;
    Subscription watch_;
    Timer opening_;
    Timer closing_;
};

}  // namespace boardtwin::html

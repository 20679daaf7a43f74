// Runs a scenario under a debugger, forwards and backwards. A place in the run is the instant at which an instruction
// starts, and going back is a replay from power-on up to that instant.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "harness/debug/stop_points.hpp"
#include "harness/scenario/session.hpp"

namespace boardtwin {

struct Stop {
    enum class Why : std::uint8_t { step, breakpoint, watchpoint, interrupt, lockup, start_of_run };
    Why why = Why::step;
    Watchpoint watchpoint;
};

class Debugger {
public:
    class Client {
    public:
        virtual ~Client() = default;
        /// The board stands still until this returns.
        virtual Motion stopped(const Stop& stop) = 0;
        /// Asked now and then while the board runs.
        virtual bool wants_stop() = 0;
        /// Findings and the scenario's verdict, as lines that are safe to print.
        virtual void say(const std::string& text) = 0;
        /// A byte that the board's `terminal` receives. A replay does not repeat it.
        virtual void show(std::uint8_t byte) = 0;
    };

    Debugger(Scenario scenario, Client& client);
    ~Debugger();

    /// Stops at the first instruction, and goes on until the client quits. The board runs on after its last step.
    RunResult run();

    // The rest is for Client::stopped().
    Processor& processor() const;
    const PartType& processor_type() const;
    const SymbolTable& symbols() const;
    Time now() const;
    /// False in the middle of an instruction, and where the CPU sleeps, hangs or is in reset. Nothing can be written
    /// then.
    bool between_instructions() const { return between_instructions_; }
    /// A write becomes part of the run, and takes the place of any that came later in it.
    bool write_register(std::size_t index, std::uint32_t value);
    bool write_memory(std::uint32_t address, const std::string& bytes);

    StopPoints points;

private:
    enum class Mode : std::uint8_t {
        forward,
        search,  ///< A replay that notes the last place to stop before `origin_`.
        seek,    ///< A replay up to `target_`.
        done
    };
    struct Place {
        Time time;
        Stop stop;
    };
    struct Edit {
        Time time;
        std::function<void(Processor&)> apply;
    };
    struct Pass;

    Subscription attach(Session& session);
    void run_on(const RunResult& result);
    void attend();
    void poll();
    void on_instruction(std::uint32_t pc);
    void on_access(const Processor::Access& access);
    void on_finding(const Finding& finding);
    void stop_within(Time time, Stop stop);
    void halt(Stop stop, bool between_instructions);
    [[noreturn]] void go_back(bool one_step, Time first_instruction);
    [[noreturn]] void end_search();
    [[noreturn]] void end_pass(Mode next);
    bool edit(std::function<void(Processor&)> apply);

    Scenario scenario_;
    std::vector<FindingKind> allowed_;
    Client& client_;
    std::unique_ptr<Pass> pass_;
    std::vector<Edit> edits_;
    std::optional<Time> first_instruction_;
    Time shown_until_{-1};
    bool between_instructions_ = false;

    Mode mode_ = Mode::forward;
    bool stepping_ = false;
    std::optional<Stop> pending_;
    Time stop_by_ = Time::never();
    Time origin_;
    Time search_span_;
    Place target_;
    bool found_ = false;
};

}  // namespace boardtwin

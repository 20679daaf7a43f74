#include "harness/debug/live_terminal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>

#include "harness/debug/console.hpp"
#include "harness/debug/escape_filter.hpp"
#include "harness/run/process_pool.hpp"
#include "harness/run/run.hpp"

namespace boardtwin {
namespace {

constexpr char leave_key = '\x1d';  // Ctrl-]
constexpr Time beat = milliseconds(5);
/// After a longer hold-up the board goes on from where it is, and does not race to catch up.
constexpr Time most_lag = milliseconds(100);
/// What is typed ahead waits this long after reset, for the firmware to set up its serial port.
constexpr Time time_to_listen = milliseconds(100);
constexpr Time last_answer_time = seconds(1);
constexpr std::size_t most_typed_ahead = 1 << 16;

Time wall_clock() {
    const auto since = std::chrono::steady_clock::now().time_since_epoch();
    static const auto first = since;
    return nanoseconds(std::chrono::duration_cast<std::chrono::nanoseconds>(since - first).count());
}

class LiveTerminal {
public:
    LiveTerminal(Session& session, bool pty)
        : session_(session),
          screen_(session.role<ByteSink>("terminal", {"boardtwin terminal"}, "receive bytes")),
          keyboard_(session.role<ByteSource>("terminal", {"boardtwin terminal"}, "send bytes")),
          console_(pty),
          timer_(session.board().kernel(), [this] { keep_pace(); }),
          received_(screen_.received.subscribe([this](std::uint8_t byte) { output_ += filter_.pass(byte); })) {
        if (Processor* cpu = session.board().processor()) {
            line_free_ = Time::never();
            started_ = cpu->started.subscribe([this] { line_free_ = session_.now() + time_to_listen; });
        }
        if (pty) {
            fmt::print("{}\n", console_.pty_path());
            std::fflush(stdout);
            fmt::print(stderr, "the board's terminal is on {}; Ctrl-C ends the run\n", console_.pty_path());
        } else if (console_.at_keyboard()) {
            fmt::print(stderr, "connected to the board's terminal; Ctrl-] leaves\r\n");
        }
        timer_.at({});
    }

    /// The end of piped input ends the run only after this.
    void note_steps_done() { steps_done_ = true; }
    void flush() { console_.write(std::exchange(output_, {})); }

private:
    void keep_pace() {
        flush();
        const Time now = session_.now();
        power_on_ = std::max(power_on_, wall_clock() - now - most_lag);
        do {
            const Time ahead = std::max(Time{}, power_on_ + now - wall_clock());
            listen(static_cast<int>((ahead + milliseconds(1) - Time{1}).ps / milliseconds(1).ps));
        } while (wall_clock() < power_on_ + now);
        type(now);

        if (!console_.input_ended() || (!typed_.empty() && line_free_ != Time::never())) last_input_ = now;
        if (now - last_input_ >= last_answer_time && steps_done_) throw RunEnded{Status::passed};
        timer_.after(beat);
    }

    void listen(int timeout_ms) {
        // A pipe is made to wait. A keyboard is always read, for the key that leaves.
        const bool full = typed_.size() >= most_typed_ahead;
        if (full && !console_.at_keyboard()) return static_cast<void>(await_input(-1, timeout_ms));
        const std::string keys = console_.read(timeout_ms);
        if (console_.at_keyboard() && keys.find(leave_key) != std::string::npos) throw RunEnded{Status::passed};
        if (!full) typed_ += keys;
    }

    /// Hands over what the line can carry in one beat.
    void type(Time now) {
        std::size_t count = 0;
        for (; count < typed_.size() && line_free_ < now + beat; ++count) {
            line_free_ = std::max(line_free_, now) + screen_.byte_time();
        }
        if (count > 0) keyboard_.send(std::string_view(typed_).substr(0, count));
        typed_.erase(0, count);
    }

    Session& session_;
    ByteSink& screen_;
    ByteSource& keyboard_;
    Console console_;
    EscapeFilter filter_;
    Timer timer_;
    Subscription received_, started_;
    std::string output_, typed_;
    Time power_on_ = wall_clock();
    Time line_free_, last_input_;
    bool steps_done_ = false;
};

void run_past_steps(Session& session) {
    RunResult& result = session.result();
    try {
        session.run_until(longest_time);
    } catch (const RunEnded& ended) {
        result.status = ended.status;
        result.failure = ended.failure;
        if (ended.status != Status::passed) result.exit = Exit::failed;
    } catch (...) {
        if (!interrupted()) record_error(result);
    }
    result.simulated = session.now();
    result.findings = session.board().findings().all();
}

}  // namespace

RunResult run_live_terminal(const Scenario& scenario, bool pty) {
    const Time start = wall_clock();
    std::weak_ptr<LiveTerminal> terminal;
    const auto attach = [&](Session& session) {
        auto made = std::make_shared<LiveTerminal>(session, pty);
        terminal = made;
        return made;
    };
    const auto run_on = [&](Session& session) {
        terminal.lock()->note_steps_done();
        // If the user has left already, this ends at once in the same way.
        if (session.result().status == Status::passed) run_past_steps(session);
        terminal.lock()->flush();
        session.board().save();
    };
    RunResult result = replay(scenario, attach, Time::never(), run_on);
    result.wall_seconds = (wall_clock() - start).seconds();
    return result;
}

}  // namespace boardtwin

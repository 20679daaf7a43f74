// Simulated time, on SystemC. Parts schedule Timers, which an SC_METHOD dispatches. A CPU is a Thread that is
// temporally decoupled: it runs ahead of SystemC's time and takes the timers that fall due on its way itself, in their
// order. It returns to SystemC only for another thread or for the caller.
#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <memory>
#include <vector>

#include "formats/units.hpp"

namespace boardtwin {

class Kernel;

/// The order of what happens at one instant. It is fixed, so that a tie falls the same way in both fidelities.
enum class Phase : std::uint8_t {
    part,    ///< Chips act on their clocks.
    sample,  ///< A CPU latches read data, before the same edge deselects the device.
    port,    ///< Bus ports see the edge.
    thread,  ///< A CPU changes its pins.
    pause    ///< Control returns to the caller.
};

class Timer {
public:
    /// `phase` is Phase::part or Phase::port; the others are the kernel's own.
    Timer(Kernel& kernel, std::function<void()> action, Phase phase = Phase::part);
    Timer(const Timer&) = delete;
    Timer& operator=(const Timer&) = delete;
    ~Timer() { cancel(); }

    /// Replaces any earlier request. Time::never() cancels, and a time in the past means now.
    void at(Time time);
    void after(Time delay);
    void cancel();
    bool pending() const { return slot_ != idle; }

private:
    friend class Kernel;
    friend class Thread;
    static constexpr std::size_t idle = ~std::size_t{0};
    bool precedes(const Timer& other) const {
        if (time_.ps != other.time_.ps) return time_.ps < other.time_.ps;
        return phase_ != other.phase_ ? phase_ < other.phase_ : order_ < other.order_;
    }

    Kernel& kernel_;
    std::function<void()> action_;
    Time time_;
    Phase phase_;
    std::uint64_t order_;
    std::size_t slot_ = idle;
};

/// Each kernel has a SystemC context of its own, so several can live in one process (but on one host thread).
class Kernel {
public:
    Kernel();
    Kernel(const Kernel&) = delete;
    Kernel& operator=(const Kernel&) = delete;
    ~Kernel();

    Time now() const { return now_; }
    /// Of the timer that ran last; Phase::sample or later in a thread.
    Phase phase() const { return phase_; }
    /// When the next timer is due. Until then a thread has the world to itself.
    Time horizon() const { return queue_.empty() ? Time::never() : queue_.front()->time_; }

    /// Runs everything up to and including `end`, or to a stop(). Rethrows what a timer or thread threw.
    void run_until(Time end);
    /// Ends run_until() once the present instant is complete.
    void stop() { pause_.at(now_); }

    /// Makes this the context in which SystemC objects are made and destroyed.
    void make_current();
    /// Ends SystemC's elaboration, which binds the TLM sockets. No Thread or socket may be made afterwards.
    void elaborate();
    /// Called after each group of timers of one instant and phase, so that all of them see the same inputs.
    void set_settle_hook(std::function<void()> hook) { settle_ = std::move(hook); }

private:
    friend class Timer;
    friend class Thread;
    struct Context;

    void insert(Timer& timer);
    void remove(Timer& timer);
    void sift(std::size_t slot);
    Timer& take_next();
    void run_next();
    void dispatch();
    void arm();
    void fail(std::exception_ptr error);

    std::unique_ptr<Context> context_;
    std::vector<Timer*> queue_;  // A binary heap.
    std::uint64_t timers_made_ = 0;
    Time now_;
    Phase phase_ = Phase::pause;
    bool handed_over_ = false;  // A thread or the caller has control, and arms the dispatcher when it gives it back.
    std::function<void()> settle_;
    std::exception_ptr error_;
    Timer pause_;
};

/// An SC_THREAD. Only its own body may call advance().
class Thread {
public:
    Thread(Kernel& kernel, std::function<void()> body);
    Thread(const Thread&) = delete;
    Thread& operator=(const Thread&) = delete;
    ~Thread();

    /// Lets time pass until `time`, which may be Time::never(). False if wake() cut that short.
    bool advance(Time time, Phase phase = Phase::thread) {
        if (time >= kernel_.horizon()) return yield(time, phase);
        if (time > kernel_.now_) kernel_.now_ = time;
        return true;
    }
    /// Has no effect on a thread that is running.
    void wake();

private:
    struct Process;
    bool yield(Time time, Phase phase);

    Kernel& kernel_;
    std::unique_ptr<Process> process_;
    Timer resume_;
    bool waiting_ = false;
    bool woken_ = false;
};

}  // namespace boardtwin

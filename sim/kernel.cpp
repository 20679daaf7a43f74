#include "sim/kernel.hpp"

#include <systemc>

#include <algorithm>
#include <utility>

#ifdef __SANITIZE_ADDRESS__
#include <pthread.h>
#include <sanitizer/asan_interface.h>
#include <sanitizer/common_interface_defs.h>
#endif

// libsystemc refers to this even when the program has its own main().
extern "C" [[gnu::weak, gnu::visibility("default")]] int sc_main(int /*argc*/, char* /*argv*/[]) { return 0; }

namespace boardtwin {
namespace {

/// The timers of the other phases hand control to a thread or to the caller.
bool for_parts(Phase phase) { return phase == Phase::part || phase == Phase::port; }

/// On leaving a thread, SystemC tells ASan that the main stack is empty. ASan then sees errors after any exception.
void restore_stack_bounds() {
#ifdef __SANITIZE_ADDRESS__
    static const auto stack = [] {
        std::pair<void*, std::size_t> bounds;
        pthread_attr_t attributes;
        pthread_getattr_np(pthread_self(), &attributes);
        pthread_attr_getstack(&attributes, &bounds.first, &bounds.second);
        pthread_attr_destroy(&attributes);
        return bounds;
    }();
    void* fake_stack = nullptr;
    __sanitizer_start_switch_fiber(&fake_stack, stack.first, stack.second);
    __sanitizer_finish_switch_fiber(fake_stack, nullptr, nullptr);
#endif
}

/// As much as a main thread has, which a part in Python counts on. Only what is used takes memory.
constexpr std::size_t stack_size = 8 << 20;

/// A thread is never unwound, so ASan's guards around its locals would stay, and trip the next user of that memory.
void clear_stack_guards([[maybe_unused]] const char* outermost_frame) {
#ifdef __SANITIZE_ADDRESS__
    constexpr std::size_t above = 4096;
    if (outermost_frame != nullptr) __asan_unpoison_memory_region(outermost_frame - stack_size, stack_size + above);
#endif
}

}  // namespace

struct Kernel::Context {
    Context() {
        setenv("SYSTEMC_DISABLE_COPYRIGHT_MESSAGE", "1", 1);
        // Elaborating a board on which nothing is due yet is no cause for a warning, least of all on standard output.
        sc_core::sc_report_handler::set_actions(sc_core::SC_ID_NO_SC_START_ACTIVITY_, sc_core::SC_DO_NOTHING);
        simulation = std::make_unique<sc_core::sc_simcontext>();
        sc_core::sc_curr_simcontext = simulation.get();
        due = std::make_unique<sc_core::sc_event>();
    }
    ~Context() {
        sc_core::sc_curr_simcontext = simulation.get();
        due.reset();
        simulation.reset();
        sc_core::sc_curr_simcontext = nullptr;
    }

    /// SystemC's default resolution is one picosecond, as ours is.
    Time time() const { return {static_cast<std::int64_t>(simulation->time_stamp().value())}; }

    std::unique_ptr<sc_core::sc_simcontext> simulation;
    std::unique_ptr<sc_core::sc_event> due;
};

Timer::Timer(Kernel& kernel, std::function<void()> action, Phase phase)
    : kernel_(kernel), action_(std::move(action)), phase_(phase), order_(kernel.timers_made_++) {}

void Timer::at(Time time) {
    if (time == Time::never()) return cancel();
    time = std::max(time, kernel_.now());
    const bool moves = std::exchange(time_, time) != time;
    if (!pending()) return kernel_.insert(*this);
    if (moves) kernel_.sift(slot_);
}

void Timer::after(Time delay) { at(kernel_.now() + delay); }

void Timer::cancel() {
    if (pending()) kernel_.remove(*this);
}

Kernel::Kernel()
    : context_(std::make_unique<Context>()),
      pause_(
          *this,
          [this] {
              handed_over_ = true;
              sc_core::sc_pause();
          },
          Phase::pause) {
    sc_core::sc_spawn_options options;
    options.spawn_method();
    options.dont_initialize();
    options.set_sensitivity(context_->due.get());
    sc_core::sc_spawn([this] { dispatch(); }, "dispatch", &options);
}

Kernel::~Kernel() = default;

void Kernel::make_current() { sc_core::sc_curr_simcontext = context_->simulation.get(); }

void Kernel::elaborate() {
    make_current();
    sc_core::sc_start(sc_core::SC_ZERO_TIME);
}

void Kernel::run_until(Time end) {
    if (!error_) {
        make_current();
        if (settle_) settle_();
        if (!pause_.pending()) pause_.at(end);
        arm();
        sc_core::sc_start();
        restore_stack_bounds();
    }
    if (error_) std::rethrow_exception(error_);
}

void Kernel::arm() {
    handed_over_ = false;
    context_->due->notify(sc_core::sc_time::from_value((horizon() - context_->time()).ps));
}

void Kernel::fail(std::exception_ptr error) {
    error_ = std::move(error);
    sc_core::sc_pause();
}

Timer& Kernel::take_next() {
    Timer& timer = *queue_.front();
    now_ = timer.time_;
    phase_ = timer.phase_;
    remove(timer);
    return timer;
}

void Kernel::run_next() {
    take_next().action_();
    if (settle_ && for_parts(phase_) && (horizon() != now_ || queue_.front()->phase_ != phase_)) settle_();
}

void Kernel::dispatch() {
    try {
        while (!handed_over_ && horizon() == context_->time()) run_next();
        if (!handed_over_) arm();
    } catch (...) {
        fail(std::current_exception());
    }
}

void Kernel::insert(Timer& timer) {
    queue_.push_back(&timer);
    sift(queue_.size() - 1);
}

void Kernel::remove(Timer& timer) {
    const std::size_t slot = std::exchange(timer.slot_, Timer::idle);
    queue_[slot] = queue_.back();
    queue_.pop_back();
    if (slot < queue_.size()) sift(slot);
}

void Kernel::sift(std::size_t slot) {
    Timer* timer = queue_[slot];
    const auto move_hole_to = [&](std::size_t other) {
        queue_[slot] = queue_[other];
        queue_[slot]->slot_ = slot;
        slot = other;
    };
    while (slot > 0 && timer->precedes(*queue_[(slot - 1) / 2])) move_hole_to((slot - 1) / 2);
    for (std::size_t child = 2 * slot + 1; child < queue_.size(); child = 2 * slot + 1) {
        if (child + 1 < queue_.size() && queue_[child + 1]->precedes(*queue_[child])) ++child;
        if (timer->precedes(*queue_[child])) break;
        move_hole_to(child);
    }
    queue_[slot] = timer;
    timer->slot_ = slot;
}

struct Thread::Process {
    sc_core::sc_event resumed;
    const char* outermost_frame = nullptr;
};

Thread::Thread(Kernel& kernel, std::function<void()> body)
    : kernel_(kernel),
      resume_(
          kernel,
          [this] {
              kernel_.handed_over_ = true;
              process_->resumed.notify();
          },
          Phase::thread) {
    kernel.make_current();
    process_ = std::make_unique<Process>();
    sc_core::sc_spawn_options options;
    options.set_stack_size(stack_size);
    options.dont_initialize();
    options.set_sensitivity(&process_->resumed);
    sc_core::sc_spawn(
        [this, body = std::move(body)] {
            process_->outermost_frame = static_cast<const char*>(__builtin_frame_address(0));
            try {
                body();
                kernel_.arm();
            } catch (...) {
                kernel_.fail(std::current_exception());
            }
        },
        sc_core::sc_gen_unique_name("thread"), &options);
    resume_.at(kernel.now());
}

Thread::~Thread() {
    kernel_.make_current();
    clear_stack_guards(process_->outermost_frame);
}

bool Thread::yield(Time time, Phase phase) {
    resume_.cancel();
    resume_.phase_ = phase;
    resume_.at(time);
    woken_ = false;
    waiting_ = true;
    while (for_parts(kernel_.queue_.front()->phase_)) kernel_.run_next();
    if (kernel_.queue_.front() == &resume_) {
        kernel_.take_next();
    } else {
        kernel_.arm();
        sc_core::wait();
    }
    waiting_ = false;
    return !woken_;
}

void Thread::wake() {
    if (!waiting_) return;
    woken_ = true;
    resume_.cancel();
    resume_.phase_ = Phase::sample;
    resume_.at(kernel_.now());
}

}  // namespace boardtwin

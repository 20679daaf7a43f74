#include "harness/run/process_pool.hpp"

#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <deque>
#include <system_error>

namespace boardtwin {
namespace {

volatile std::sig_atomic_t signals_seen = 0;
volatile std::sig_atomic_t hung_up = 0;

/// A child hears Ctrl-C twice: from the terminal, and from its parent.
void on_signal(int number) {
    signals_seen = signals_seen + 1;
    if (signals_seen >= 3) {
        std::signal(number, SIG_DFL);
        std::raise(number);
    }
}

/// It may come from the terminal and from the shell alike. Whoever read our output has gone too, and the files must
/// still be written.
void on_hang_up(int /*number*/) {
    hung_up = 1;
    std::signal(SIGPIPE, SIG_IGN);
}

struct Child {
    std::size_t index = 0;
    pid_t pid = 0;
    std::optional<int> wait_status;
};

}  // namespace

void catch_interrupts() {
    struct sigaction action {};
    action.sa_handler = on_signal;
    for (const int number : {SIGINT, SIGTERM}) sigaction(number, &action, nullptr);
    // Under nohup it stays ignored.
    sigaction(SIGHUP, nullptr, &action);
    if (action.sa_handler == SIG_IGN) return;
    action.sa_handler = on_hang_up;
    sigaction(SIGHUP, &action, nullptr);
}

bool interrupted() { return signals_seen > 0 || hung_up != 0; }

pid_t start_child(const std::function<int()>& work) {
    std::fflush(nullptr);
    const pid_t parent = getpid();
    const pid_t pid = fork();
    if (pid < 0) throw std::system_error(errno, std::generic_category(), "cannot start a process");
    if (pid > 0) return pid;

    prctl(PR_SET_PDEATHSIG, SIGTERM);
    if (getppid() != parent) _exit(1);
    // Nothing may unwind into the parent's code, or run its destructors a second time.
    const int status = [&]() noexcept { return work(); }();
    _exit(status);
}

std::optional<int> await_child(pid_t child) {
    int status = 0;
    while (waitpid(child, &status, 0) < 0) {
        if (errno != EINTR) return std::nullopt;
    }
    return WIFEXITED(status) ? std::optional(WEXITSTATUS(status)) : std::nullopt;
}

void run_in_children(const PoolJobs& jobs, std::size_t at_once) {
    // Finished jobs hold open files until those before them finish, so only so many may wait.
    const std::size_t most_uncollected = at_once + 32;
    std::deque<Child> children;
    std::size_t started = 0;
    std::size_t running = 0;
    bool passed_on = false;

    for (;;) {
        for (; !interrupted() && started < jobs.count && running < at_once && children.size() < most_uncollected;
             ++running) {
            const std::size_t index = started++;
            jobs.prepare(index);
            children.push_back({index, start_child([&] { return jobs.work(index); })});
        }
        if (children.empty()) return;
        if (interrupted() && !passed_on) {
            passed_on = true;
            for (const Child& child : children) {
                if (!child.wait_status) kill(child.pid, SIGTERM);
            }
        }

        int status = 0;
        const pid_t pid = wait(&status);
        if (pid < 0 && errno != EINTR)
            throw std::system_error(errno, std::generic_category(), "cannot wait for a process");
        const auto ended =
            std::find_if(children.begin(), children.end(), [&](const Child& child) { return child.pid == pid; });
        if (ended == children.end()) continue;
        ended->wait_status = status;
        --running;

        while (!children.empty() && children.front().wait_status) {
            const int result = children.front().wait_status.value_or(0);
            jobs.collect(children.front().index, WIFEXITED(result) ? std::optional(WEXITSTATUS(result)) : std::nullopt,
                         WTERMSIG(result));
            children.pop_front();
        }
    }
}

}  // namespace boardtwin

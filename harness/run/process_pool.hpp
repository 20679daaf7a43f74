// Runs jobs in child processes, several at once, so that they use every core and a crash loses only one.
#pragma once

#include <sys/types.h>

#include <cstddef>
#include <functional>
#include <optional>

namespace boardtwin {

/// From now on SIGINT, SIGTERM and SIGHUP only set a flag, in this process and in its children. The third SIGINT or
/// SIGTERM kills.
void catch_interrupts();
bool interrupted();

/// `work` runs in the child, and gives its exit status. The child gets SIGTERM if this process dies.
pid_t start_child(const std::function<int()>& work);
/// Its exit status; none if a signal ended it.
std::optional<int> await_child(pid_t child);

struct PoolJobs {
    std::size_t count = 0;
    std::function<void(std::size_t)> prepare;  ///< In the parent, just before the child starts.
    std::function<int(std::size_t)> work;      ///< In the child; gives its exit status.
    /// In the parent and in order, with the exit status, or else the signal that killed the child.
    std::function<void(std::size_t, std::optional<int> status, int signal)> collect;
};

/// After an interrupt, the jobs that have begun are collected and no more are started.
void run_in_children(const PoolJobs& jobs, std::size_t at_once);

}  // namespace boardtwin

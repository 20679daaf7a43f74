// Gets many short jobs done, here or on a cluster, and none of them twice. Campaigns and `diagnose` run on it.
#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <string>

#include "harness/runner/workers.hpp"

namespace boardtwin {

/// Thrown when the user has pressed Ctrl-C.
struct JobsInterrupted {};

struct RunnerOptions {
    std::size_t at_once = 1;
    std::optional<std::string> scheduler;
    Time patience = seconds(30);
    std::optional<std::filesystem::path> folder;  ///< For the journal.
};

class Runner {
public:
    /// On this machine, keeping nothing.
    Runner(Work work, std::size_t at_once);
    /// From now on the process reads the parcel's files, and none from the disk. The parcel must outlive it.
    Runner(Work work, const RunnerOptions& options, const Parcel& parcel, const Identity& identity);

    /// Does those that have no answer yet.
    void run(std::size_t count, const std::function<Fields(std::size_t)>& job, const std::string& caption);
    /// The same, and gives the answers in order.
    std::vector<Fields> answers(const std::vector<Fields>& jobs, const std::string& caption);
    /// Nothing if the job has not ended. Empty if it threw, or its process died three times.
    std::optional<Fields> answer(const Fields& job) const;

private:
    std::unique_ptr<Workers> workers_;
    std::unique_ptr<Journal> journal_;
    std::set<Fields> given_up_;  // Not in the journal, since it may have been the machine's fault.
};

}  // namespace boardtwin

#include "harness/runner/runner.hpp"

#include <fmt/format.h>

#include <utility>

#include "harness/run/process_pool.hpp"
#include "harness/run/progress_bar.hpp"
#include "harness/run/run.hpp"

namespace boardtwin {

Runner::Runner(Work work, std::size_t at_once)
    : workers_(local_workers(std::move(work), at_once)), journal_(std::make_unique<Journal>()) {}

Runner::Runner(Work work, const RunnerOptions& options, const Parcel& parcel, const Identity& identity)
    : workers_(options.scheduler ? cluster_workers(*options.scheduler, options.patience, parcel)
                                 : local_workers(std::move(work), options.at_once)) {
    if (options.folder) make_folder(*options.folder);
    journal_ =
        options.folder ? std::make_unique<Journal>(*options.folder / "journal", identity) : std::make_unique<Journal>();
    if (journal_->size() > 0) fmt::print(stderr, "resuming, with {} results from the journal\n", journal_->size());
    read_only_from(parcel.files);
}

void Runner::run(std::size_t count, const std::function<Fields(std::size_t)>& job, const std::string& caption) {
    constexpr int tries = 3;
    std::vector<std::size_t> left;
    for (std::size_t index = 0; index < count; ++index) {
        if (!journal_->has(job(index))) left.push_back(index);
    }
    ProgressBar bar(true);
    std::size_t ended = count - left.size();
    for (int round = 0; round < tries && !left.empty(); ++round) {
        const std::vector<std::size_t> chosen = std::exchange(left, {});
        const auto done = [&](std::size_t place, const std::optional<Fields>& answer) {
            if (!answer) return left.push_back(chosen.at(place));
            journal_->add(job(chosen.at(place)), *answer);
            const double share = static_cast<double>(++ended) / static_cast<double>(count);
            if (bar.due()) bar.draw(share, fmt::format("{}: {} of {}", caption, ended, count));
        };
        workers_->run(
            chosen.size(), [&](std::size_t place) { return job(chosen[place]); }, done);
        if (interrupted()) throw JobsInterrupted{};
    }
    for (const std::size_t index : left) given_up_.insert(job(index));
}

std::vector<Fields> Runner::answers(const std::vector<Fields>& jobs, const std::string& caption) {
    run(
        jobs.size(), [&](std::size_t index) { return jobs[index]; }, caption);
    std::vector<Fields> all;
    all.reserve(jobs.size());
    for (const Fields& job : jobs) all.push_back(answer(job).value_or(Fields{}));
    return all;
}

std::optional<Fields> Runner::answer(const Fields& job) const {
    std::optional<Fields> found = journal_->find(job);
    if (!found && given_up_.contains(job)) found.emplace();
    return found;
}

}  // namespace boardtwin

#include "harness/run/batch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <cstring>
#include <map>

#include "formats/atomic_file.hpp"
#include "formats/output_group.hpp"
#include "harness/report/json.hpp"
#include "harness/report/junit.hpp"
#include "harness/report/summary.hpp"
#include "harness/run/process_pool.hpp"
#include "harness/run/progress_bar.hpp"
#include "harness/run/run.hpp"
#include "harness/run/run_files.hpp"
#include "harness/run/stopwatch.hpp"

namespace boardtwin {
namespace {

Writer to_stream(std::FILE* stream) {
    return [stream](std::string_view text) { std::fwrite(text.data(), 1, text.size(), stream); };
}

void write_whole(const std::filesystem::path& path, std::string_view opening, const Spool& body,
                 std::string_view closing) {
    AtomicFile file(path);
    file.write(opening);
    body.copy_to([&](std::string_view text) { file.write(text); });
    file.write(closing);
    file.commit();
}

/// One run's share of each report, on its way from the child to the parent.
struct Reports {
    Spool json, junit, summary, errors;
};

class Batch {
public:
    Batch(const std::vector<BatchJob>& jobs, const BatchOptions& options)
        : jobs_(jobs), options_(options), several_(jobs.size() > 1), bar_(several_) {}

    Exit run() {
        if (options_.out) make_folder(*options_.out);
        if (options_.junit && options_.junit->has_parent_path()) make_folder(options_.junit->parent_path());
        catch_interrupts();
        const Stopwatch stopwatch;
        run_in_children(
            {jobs_.size(), [this](std::size_t job) { reports_[job] = std::make_unique<Reports>(); },
             [this](std::size_t job) { return own_statuses + work(job); },
             [this](std::size_t job, std::optional<int> status, int signal) { collect(job, status, signal); }},
            options_.at_once);
        tally_.seconds = stopwatch.seconds();
        bar_.clear();
        finish();
        return interrupted() ? Exit::interrupted : exit_;
    }

private:
    std::optional<std::filesystem::path> folder_of(std::size_t job) const {
        return options_.out && several_ ? *options_.out / jobs_[job].name : options_.out;
    }

    RunResult simulate(std::size_t job) const {
        ProgressBar bar(!several_);
        const auto progress = [&](Time now, Time longest) {
            if (bar.due())
                bar.draw(now.seconds() / longest.seconds(),
                         fmt::format("{:.1f} s of {:.1f} s", now.seconds(), longest.seconds()));
            return !interrupted();
        };
        RunResult result{.name = jobs_[job].name};
        try {
            result = run_scenario(jobs_[job].load(), {folder_of(job), progress});
        } catch (...) {
            record_error(result);
        }
        return result;
    }

    void render(std::size_t job, const RunResult& result) {
        Reports& reports = *reports_[job];
        if (options_.json || options_.out) write_json_run(result, reports.json.writer());
        if (options_.junit) reports.junit.write(junit_case(result));
        if (result.status == Status::error && result.failure)
            reports.errors.write(failure_text(*result.failure, "hint: "));
        if (!options_.json && (several_ || result.status != Status::error || result.simulated > Time{})) {
            reports.summary.write(summary(result, several_ && !options_.verbose ? Detail::brief : Detail::full));
        }
        for (Spool* spool : {&reports.json, &reports.junit, &reports.summary, &reports.errors}) spool->flush();
    }

    /// Adds result.json to the run's files, and tells whether all of them could be written.
    bool complete(std::size_t job, RunResult& result, const OutputGroup& files) const {
        try {
            files.check();
            if (const auto folder = folder_of(job)) write_json_file(result, *folder);
            return true;
        } catch (...) {
            record_error(result);
            result.files.clear();
            return false;
        }
    }

    int work(std::size_t job) {
        try {
            OutputGroup files;
            RunResult result = simulate(job);
            const bool whole = complete(job, result, files);
            render(job, result);
            if (whole) files.commit();
            return whole || result.exit != Exit::internal ? static_cast<int>(result.exit) : unstored;
        } catch (const std::exception& error) {
            std::fprintf(stderr, "%s\n", error.what());
            return unreported;
        }
    }

    void collect(std::size_t job, std::optional<int> status, int signal) {
        const int code = status.value_or(0) - own_statuses;
        const bool crashed = (code < 0 || code > unstored) && code != static_cast<int>(Exit::interrupted);
        const bool disk_failed = code == unreported || code == unstored;
        any_stored_ = any_stored_ || !disk_failed;
        if (crashed || code == unreported) {
            reports_[job] = std::make_unique<Reports>();
            const std::string why = !crashed ? "its report could not be written"
                                    : status ? fmt::format("its process exited with status {}", *status)
                                             : strsignal(signal);
            render(job, {.name = jobs_[job].name,
                         .status = Status::error,
                         .failure = Failure{{}, "the run ended with no result: " + why}});
        }
        const Exit exit = crashed || disk_failed ? Exit::internal : static_cast<Exit>(code);
        exit_ = std::max(exit_, exit);
        ++(exit == Exit::passed ? tally_.passed : exit == Exit::failed ? tally_.failed : tally_.errors);

        const std::unique_ptr<Reports> reports = std::move(reports_.extract(job).mapped());
        bar_.clear();
        reports->summary.copy_to(to_stream(stdout));
        std::fflush(stdout);
        reports->errors.copy_to(to_stream(stderr));
        if (job > 0) json_.write(json_separator);
        reports->json.copy_to(json_.writer());
        reports->junit.copy_to(junit_.writer());
        if (const auto folder = folder_of(job); folder && crashed) {
            make_folder(*folder);
            write_whole(*folder / "result.json", json_opening, reports->json, json_closing);
        }
        if (bar_.due())
            bar_.draw(static_cast<double>(job + 1) / static_cast<double>(jobs_.size()),
                      fmt::format("{} of {} runs", job + 1, jobs_.size()));
    }

    void finish() {
        const Writer out = to_stream(stdout);
        if (options_.json) {
            out(json_opening);
            json_.copy_to(out);
            out(json_closing);
        } else if (several_) {
            out(fmt::format("{} passed, {} failed\n", tally_.passed, tally_.failed + tally_.errors));
        }
        // The earlier reports still go with the earlier files.
        if (!any_stored_) return;
        if (options_.out && several_) write_whole(*options_.out / "result.json", json_opening, json_, json_closing);
        if (options_.junit) write_whole(*options_.junit, junit_opening(tally_), junit_, junit_closing);
    }

    /// A child's exit status when it could not even write its reports, and when it could not write its files.
    static constexpr int unreported = 4, unstored = 5;
    /// Added to those, so that a library or a plug-in that calls exit() is not taken for a verdict.
    static constexpr int own_statuses = 112;

    const std::vector<BatchJob>& jobs_;
    const BatchOptions& options_;
    bool several_;
    ProgressBar bar_;
    std::map<std::size_t, std::unique_ptr<Reports>> reports_;
    Spool json_;
    Spool junit_;
    Tally tally_;
    bool any_stored_ = false;
    Exit exit_ = Exit::passed;
};

}  // namespace

Exit run_batch(const std::vector<BatchJob>& jobs, const BatchOptions& options) { return Batch(jobs, options).run(); }

}  // namespace boardtwin

#include "harness/campaign/campaign.hpp"

#include <fmt/format.h>

#include <cstdio>

#include "formats/atomic_file.hpp"
#include "formats/output_group.hpp"
#include "harness/campaign/reports.hpp"
#include "harness/run/process_pool.hpp"

namespace boardtwin::campaign {
namespace {

/// Causes take up to two more replays, so only one run of a group gets them, and only of the largest groups.
void explain_groups(Results& results, Runner& runner) {
    constexpr std::size_t most_explained = 50;
    std::vector<Fields> jobs;
    for (std::size_t i = 0; i < std::min(results.groups.size(), most_explained); ++i) {
        jobs.push_back(explaining_job(results.plan.at(results.groups[i].example)));
    }
    const std::vector<Fields> answers = runner.answers(jobs, "causes");
    for (std::size_t i = 0; i < answers.size(); ++i) {
        if (!answers[i].empty()) results.groups[i].explanation = answers[i][0];
    }
}

void write_reports(const Results& results, const std::filesystem::path& folder) {
    const auto store = [&](const char* name, void (*write)(const Results&, const Writer&)) {
        AtomicFile file(folder / name);
        write(results, [&](std::string_view text) { file.write(text); });
        file.commit();
    };
    OutputGroup files;
    store("result.json", write_json);
    store("runs.csv", write_runs_csv);
    store("groups.csv", write_groups_csv);
    write_page(results, folder / "report.html");
    files.commit();
}

void until_interrupted(const std::function<void()>& stage) {
    try {
        if (!interrupted()) stage();
    } catch (const JobsInterrupted&) {
        // What has finished is still reported.
    }
}

}  // namespace

Exit run_campaign(const Request& request, const ScenarioMaker& make, const Options& options) {
    Plan plan;
    FileCopies files = copy_files_read_by([&] { plan = make_plan(request, make); });
    const Parcel parcel{options.version, concatenate({"campaign"}, plan.arguments), std::move(files)};
    Identity identity = parcel.identity();
    identity["the choice of seeds, values and faults"] = plan.fingerprint();
    Runner runner(work(plan.arguments, make), options.runner, parcel, identity);

    catch_interrupts();
    until_interrupted([&] {
        runner.run(
            plan.size(), [&](std::size_t run) { return run_job(plan.at(run)); }, "runs");
    });
    Results results(plan, runner);
    until_interrupted([&] { explain_groups(results, runner); });

    const std::optional<std::filesystem::path>& folder = options.runner.folder;
    if (folder) write_reports(results, *folder);
    const Writer out = [](std::string_view text) { std::fwrite(text.data(), 1, text.size(), stdout); };
    options.json ? write_json(results, out) : out(results_text(results));
    if (!interrupted()) return results.exit;
    std::fflush(stdout);
    std::fputs(
        folder ? "interrupted; the same command goes on from here\n" : "interrupted; only with --out are runs kept\n",
        stderr);
    return Exit::interrupted;
}

}  // namespace boardtwin::campaign

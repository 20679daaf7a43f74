// `boardtwin diagnose`: against the emulator, or, given what the real board did, a sweep of single faults.
#include <fmt/format.h>

#include <algorithm>
#include <cstdio>

#include "cli/board_options.hpp"
#include "cli/runner_options.hpp"
#include "formats/atomic_file.hpp"
#include "formats/quantity.hpp"
#include "harness/diagnose/observed.hpp"
#include "harness/diagnose/verdicts.hpp"
#include "harness/run/batch.hpp"
#include "harness/run/process_pool.hpp"
#include "harness/scenario/wait_step.hpp"

namespace boardtwin::cli {
namespace {

struct DiagnoseArguments : BoardOptions {
    std::vector<std::string> scenarios;
    Text duration, near;
    bool json = false;
    RunnerArguments runner;
};

std::vector<Scenario> scenarios_to_diagnose(const DiagnoseArguments& arguments) {
    std::vector<Scenario> scenarios;
    if (arguments.scenarios.empty()) {
        if (!arguments.board) {
            throw InputError({"boardtwin diagnose"}, "there is nothing to diagnose",
                             "name a scenario, or give --board BOARD --firmware FILE");
        }
        const Time length = parse_time(arguments.duration.value_or("30s"), {"--for"});
        scenarios.push_back({.name = std::filesystem::path(arguments.firmware.value_or(*arguments.board)).stem(),
                             .steps = {wait_step(length, {"--for"})}});
    } else if (arguments.duration) {
        throw InputError({"boardtwin diagnose"}, "--for cannot go with a scenario", "put a `wait` step in it");
    }
    for (const BatchJob& job : jobs_for_files(arguments.scenarios)) scenarios.push_back(job.load());
    for (Scenario& scenario : scenarios) arguments.apply_to(scenario);
    return scenarios;
}

std::vector<Scenario> trials_from(const Fields& words) {
    CLI::App parser;
    DiagnoseArguments arguments;
    parser.add_option("scenario", arguments.scenarios);
    arguments.add_to(parser);
    parse_arguments(parser, words);
    return observed_trials(scenarios_to_diagnose(arguments));
}

Exit compare_each(const std::vector<Scenario>& scenarios, const DiagnoseArguments& arguments) {
    const char* option = arguments.near ? "--near" : arguments.runner.scheduler ? "--scheduler" : "--out";
    if (arguments.near || arguments.runner.scheduler || arguments.runner.out) {
        throw InputError({option}, "there are no symptoms to sweep faults for", "add `observed:` to the scenarios");
    }
    Exit exit = Exit::passed;
    std::vector<std::string> comparisons;
    std::vector<std::string> runs;
    for (const Scenario& scenario : scenarios) {
        const EmulatorComparison comparison = compare_with_emulator(scenario, arguments.runner.jobs);
        exit = std::max(exit, comparison.exit);
        if (arguments.json) {
            comparisons.push_back(comparison_json(comparison));
            runs.push_back(comparison.json);
        } else {
            fmt::print("{}{}", &scenario == &scenarios.front() ? "" : "\n", comparison_text(comparison));
        }
    }
    if (arguments.json) {
        fmt::print("{{\"format\": 1, \"comparisons\": [\n{}\n], \"runs\": [\n{}\n]}}\n", fmt::join(comparisons, ",\n"),
                   fmt::join(runs, ",\n"));
    }
    return exit;
}

Exit sweep_faults(const CLI::App& command, const DiagnoseArguments& arguments) {
    CLI::App shared;
    BoardOptions unused;
    unused.add_to(shared);
    const std::vector<std::filesystem::path> files = find_scenarios(arguments.scenarios);
    Parcel parcel{BOARDTWIN_VERSION, {"diagnose"}};
    for (const std::filesystem::path& file : files) parcel.command.push_back(path_argument(file));
    parcel.command = concatenate(parcel.command, options_given(command, shared));

    std::unique_ptr<Sweep> sweep;
    parcel.files = copy_files_read_by([&] {
        sweep = std::make_unique<Sweep>(trials_from({parcel.command.begin() + 1, parcel.command.end()}),
                                        split_names(arguments.near.value_or("")));
    });
    const std::vector<Observation> observations = observations_of(*sweep);
    Identity identity = parcel.identity();
    for (const std::filesystem::path& file : files) {
        identity[Parcel::identity_key(path_argument(file))] = digest_without_probes(read_document(file));
    }
    Runner runner(Sweep::work(sweep->trials()), arguments.runner.options(), parcel, identity);
    const Ranking ranking = sweep->rank(runner, observations);

    const std::string json = fmt::format("{{\"format\": 1, \"sweep\": {}}}\n", ranking_json(*sweep, ranking));
    if (arguments.runner.out) write_file(std::filesystem::path(*arguments.runner.out) / "result.json", json);
    fmt::print("{}", arguments.json ? json : ranking_text(*sweep, ranking));
    const auto passes = [](const Observation& observation) { return observation.symptom == Symptom::passes; };
    return std::all_of(observations.begin(), observations.end(), passes) ? Exit::passed : Exit::failed;
}

Exit diagnose(const CLI::App& command, const DiagnoseArguments& arguments) {
    const std::vector<Scenario> scenarios = scenarios_to_diagnose(arguments);
    const auto observed = [](const Scenario& scenario) { return scenario.observed.has_value(); };
    catch_interrupts();
    try {
        return std::any_of(scenarios.begin(), scenarios.end(), observed) ? sweep_faults(command, arguments)
                                                                         : compare_each(scenarios, arguments);
    } catch (const JobsInterrupted&) {
        return Exit::interrupted;
    }
}

}  // namespace

Work diagnose_work(const Fields& arguments) { return Sweep::work(trials_from(arguments)); }

Command add_diagnose(CLI::App& app) {
    const auto arguments = std::make_shared<DiagnoseArguments>();
    CLI::App& command = *app.add_subcommand("diagnose", "Say what an emulator hides, or which fault fits the symptoms");
    command
        .add_option("scenario", arguments->scenarios, "Scenario files or folders; with `observed:`, faults are swept")
        ->type_name("PATH");
    add_option(command, "--for", arguments->duration, "TIME", "With no scenario, how long to run; by default 30s");
    add_option(command, "--near", arguments->near, "PARTS", "Sweep only the faults of these parts and their nets");
    add_json_flag(command, arguments->json);
    arguments->runner.add_to(command, "Keep a sweep's finished runs there, and resume from them");
    arguments->add_to(command);
    return {&command, [&command, arguments] { return diagnose(command, *arguments); }};
}

}  // namespace boardtwin::cli

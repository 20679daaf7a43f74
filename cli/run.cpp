// `boardtwin run`: turns the arguments into scenarios.
#include "cli/scenario_options.hpp"
#include "formats/quantity.hpp"
#include "harness/bench/bench.hpp"
#include "harness/run/batch.hpp"

namespace boardtwin::cli {
namespace {

struct RunArguments : ScenarioOptions {
    std::vector<std::string> scenarios;
    Text trace, trace_from, trace_until;
    Text bench, record, replay;
    Text out, junit;
    bool json = false;
    bool verbose = false;
    unsigned jobs = 1;
};

void apply_options(const RunArguments& arguments, Scenario& scenario) {
    arguments.apply_to(scenario);
    if (arguments.trace) {
        scenario.trace = {*arguments.trace, {"--trace"}};
        if (arguments.trace_from) scenario.trace->from = parse_time(*arguments.trace_from, {"--trace-from"});
        if (arguments.trace_until) scenario.trace->until = parse_time(*arguments.trace_until, {"--trace-until"});
    }
}

BatchJob direct_job(const RunArguments& arguments) {
    return {arguments.direct_name(), [&arguments] {
                Scenario scenario = arguments.direct_scenario();
                apply_options(arguments, scenario);
                return scenario;
            }};
}

std::vector<BatchJob> scenario_jobs(const RunArguments& arguments) {
    std::vector<BatchJob> jobs = jobs_for_files(arguments.scenarios);
    for (BatchJob& job : jobs) {
        job.load = [&arguments, read = job.load] {
            Scenario scenario = read();
            apply_options(arguments, scenario);
            return scenario;
        };
    }
    return jobs;
}

/// Of several runs, each has its recording in the folder that is named.
void put_on_bench(const RunArguments& arguments, std::vector<BatchJob>& jobs) {
    const bool real = !arguments.replay && bench::read_bench_file(arguments.bench.value_or("")).kind->name != "virtual";
    if (real && arguments.jobs > 1 && jobs.size() > 1) {
        throw InputError({"--jobs"}, "one bench cannot serve several runs at once", "leave -j out");
    }
    for (BatchJob& job : jobs) {
        BenchOptions options{arguments.bench, arguments.record, arguments.replay};
        for (auto* path : {&options.record, &options.replay}) {
            if (*path && jobs.size() > 1) **path /= job.name + ".rec";
        }
        job.load = [options, read = job.load] {
            Scenario scenario = read();
            scenario.bench = std::make_shared<Bench>(options);
            return scenario;
        };
    }
}

Exit run(const RunArguments& arguments) {
    arguments.check(!arguments.scenarios.empty(), "boardtwin run");
    std::vector<BatchJob> jobs =
        arguments.scenarios.empty() ? std::vector{direct_job(arguments)} : scenario_jobs(arguments);
    if (arguments.bench || arguments.replay) put_on_bench(arguments, jobs);
    return run_batch(jobs, {arguments.out, arguments.junit, arguments.json, arguments.verbose, arguments.jobs});
}

}  // namespace

Command add_run(CLI::App& app) {
    const auto arguments = std::make_shared<RunArguments>();
    CLI::App& command = *app.add_subcommand("run", "Run scenarios, or a board for a time");
    command.add_option("scenario", arguments->scenarios, "Scenario files, or folders of them")->type_name("PATH");
    add_option(command, "-j,--jobs", arguments->jobs, "N", "How many scenarios run at once")
        ->check(CLI::Range(1, 128).description(""));
    arguments->add_to(command);

    const char* group = "Real parts";
    CLI::Option* bench =
        add_option(command, "--bench", arguments->bench, "FILE", "Swap in the real parts that this file names", group);
    CLI::Option* record =
        add_option(command, "--record", arguments->record, "FILE", "Keep what the adapter was asked and said", group);
    record->needs(bench);
    add_option(command, "--replay", arguments->replay, "FILE", "Answer from a recording, with no adapter", group)
        ->excludes(record);

    group = "Output";
    CLI::Option* out =
        add_option(command, "--out", arguments->out, "DIR", "Write the result and its files there", group);
    add_option(command, "--junit", arguments->junit, "FILE", "Write a JUnit report", group);
    add_json_flag(command, arguments->json)->group(group);
    command.add_flag("-v,--verbose", arguments->verbose, "Tell passed runs in full, too")->group(group);
    CLI::Option* trace =
        add_option(command, "--trace", arguments->trace, "NETS", "Write these nets, or all, to DIR/trace.vcd", group)
            ->needs(out);
    add_option(command, "--trace-from", arguments->trace_from, "TIME", "When the trace begins", group)->needs(trace);
    add_option(command, "--trace-until", arguments->trace_until, "TIME", "When it ends", group)->needs(trace);
    return {&command, [arguments] { return run(*arguments); }};
}

}  // namespace boardtwin::cli

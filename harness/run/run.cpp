#include "harness/run/run.hpp"

#include <fmt/format.h>

#include "formats/output_group.hpp"
#include "harness/bench/fitting.hpp"
#include "harness/diagnosis/diagnosis.hpp"
#include "harness/report/html/html.hpp"
#include "harness/run/process_pool.hpp"
#include "harness/run/run_files.hpp"
#include "harness/run/stopwatch.hpp"
#include "harness/scenario/step.hpp"
#include "harness/search/search.hpp"
#include "hil/adapter.hpp"

namespace boardtwin {
namespace {

struct Interrupted {};

void run_steps(Session& session, const std::vector<Step>& steps) {
    RunResult& result = session.result();
    Fitting* bench = session.scenario().bench.get();
    try {
        if (bench != nullptr) bench->start();
        for (const Step& step : steps) step.run();
        session.board().circuit().settle();
        if (bench != nullptr) bench->flush();
        session.check();
    } catch (const RunEnded& ended) {
        result.status = ended.status;
        result.exit = ended.status == Status::passed ? Exit::passed : Exit::failed;
        result.failure = ended.failure;
    } catch (const Interrupted&) {
        result.status = Status::error;
        result.exit = Exit::interrupted;
        result.failure = {{}, "interrupted at " + format_time(session.now())};
    } catch (...) {
        record_error(result);
    }
    result.simulated = session.now();
    session.board().flush_findings();
    result.findings = session.board().findings().all();
}

/// A file that is kept outside the results' folder is the board's state, and does not depend on their being written.
void save_memories(Board& board, const RunOptions& options) {
    OutputGroup saved;
    board.save();
    options.folder ? saved.commit_beyond(*options.folder) : saved.commit();
}

void run(const Scenario& scenario, const RunOptions& options, RunResult& result) {
    const Stopwatch stopwatch;
    Time longest;
    Session session(scenario, result, [&](Time now) {
        if (options.progress && !options.progress(now, longest)) throw Interrupted{};
    });
    const std::vector<Step> steps = compile_steps(session);
    for (const Step& step : steps) longest = longest + step.longest;
    std::vector<Search> searches;
    for (const Node& node : scenario.searches) searches.emplace_back(node, session.board());
    if (scenario.trace) Trace::signals_of(session.board(), *scenario.trace);

    std::optional<RunFiles> files;
    if (options.folder) files.emplace(session, *options.folder);

    // However the steps end, what the board has done so far is kept.
    run_steps(session, steps);
    try {
        if (files) files->finish_sound();
        if (scenario.bench) scenario.bench->close(result);
        result.wall_seconds = stopwatch.seconds();
        explain(scenario, result);
        for (const Search& search : searches) {
            if (result.status == Status::passed) search.run(scenario, result);
        }
        if (files) files->finish();
        if (options.folder) write_html_report(scenario, result, *options.folder);
    } catch (...) {
        save_memories(session.board(), options);
        throw;
    }
    // This comes last because the replays may load the very files that it replaces.
    save_memories(session.board(), options);
}

}  // namespace

RunResult replay(const Scenario& scenario, const std::function<Subscription(Session&)>& attach, Time until,
                 const std::function<void(Session&)>& inspect) {
    RunResult result{.name = scenario.name, .seed = scenario.conditions.seed};
    Session session(scenario, result, [&](Time now) {
        if (now >= until) throw RunEnded{Status::passed};
        if (interrupted()) throw Interrupted{};
    });
    const std::vector<Step> steps = compile_steps(session);
    Timer end(session.board().kernel(), [&] { session.interrupt(); });
    end.at(until);
    const Subscription attached = attach ? attach(session) : nullptr;
    run_steps(session, steps);
    if (inspect) inspect(session);
    return result;
}

void make_folder(const std::filesystem::path& folder) {
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    if (error)
        throw InputError({folder}, "cannot make this folder: " + error.message(),
                         "choose another place for the output");
}

void record_error(RunResult& result) {
    result.status = Status::error;
    result.exit = Exit::internal;
    try {
        throw;
    } catch (const InputError& error) {
        result.exit = Exit::bad_input;
        result.failure = {error.where(), error.message(), error.hint()};
    } catch (const hil::AdapterError& error) {
        result.failure = {{}, error.what(), error.hint()};
    } catch (const OutputError& error) {
        result.failure = {{}, error.what()};
    } catch (const std::bad_alloc&) {
        result.failure = {{}, "out of memory", "raise any limit on it (ulimit -v), or use a smaller board or input"};
    } catch (const std::exception& error) {
        result.failure = {{}, fmt::format("internal failure: {}", error.what()), "please report this, with the input"};
    }
}

RunResult run_scenario(const Scenario& scenario, const RunOptions& options) {
    RunResult result{.name = scenario.name, .seed = scenario.conditions.seed};
    OutputGroup files;
    try {
        run(scenario, options, result);
    } catch (...) {
        record_error(result);
    }
    try {
        files.commit();
    } catch (const OutputError&) {
        record_error(result);
        result.files.clear();
    }
    return result;
}

}  // namespace boardtwin

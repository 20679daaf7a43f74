#include <csignal>
#include <cstdio>
#include <system_error>

#include "api/plugin.hpp"
#include "cli/commands.hpp"
#include "cli/completion.hpp"
#include "harness/report/summary.hpp"
#include "harness/run/run.hpp"

namespace boardtwin::cli {
namespace {

Exit dispatch(int argc, char** argv) {
    CLI::App app("Runs unmodified firmware on a simulated board.", "boardtwin");
    app.set_version_flag("--version", "boardtwin " BOARDTWIN_VERSION);
    app.footer(
        "Exit status: 0 passed, 1 failed or locked up, 2 bad input, 3 adapter or internal failure, 130 interrupted.");
    app.require_subcommand(0, 1);
    app.get_formatter()->column_width(34);

    std::vector<std::string> plugins;
    app.add_option("--plugin", plugins, "Load parts of your own from this shared library")
        ->type_name("FILE")
        ->allow_extra_args(false);
    app.fallthrough();

    std::vector<Command> commands;
    for (const auto add : {add_run, add_campaign, add_diagnose, add_check, add_terminal, add_gdb, add_capture, add_hil,
                           add_boards, add_parts, add_schema, add_completion, add_job}) {
        commands.push_back(add(app));
    }
    if (argc > 2 && std::string_view(argv[1]) == "__complete") {
        print_completions(app, std::vector<std::string>(argv + 2, argv + argc));
        return Exit::passed;
    }

    try {
        app.parse(argc, argv);
    } catch (const CLI::Success& help) {
        app.exit(help);
        return Exit::passed;
    } catch (const CLI::ParseError& error) {
        const std::vector<CLI::App*> chosen = app.get_subcommands();
        const std::string name = chosen.empty() ? "boardtwin" : "boardtwin " + chosen.front()->get_name();
        throw InputError({name}, error.what(), "see " + name + " --help");
    }
    for (const std::string& plugin : plugins) load_plugin(plugin);
    for (const Command& command : commands) {
        if (command.options->parsed()) return command.run();
    }
    std::fputs(app.help().c_str(), stderr);
    return Exit::bad_input;
}

/// Lost output outranks any other outcome, as it may be why printing threw.
Exit dispatch_and_flush(int argc, char** argv) {
    const auto check_output = [] {
        if (std::fflush(stdout) == 0 && std::ferror(stdout) == 0) return;
        throw OutputError("cannot write to standard output: is the disk full?");
    };
    try {
        const Exit exit = dispatch(argc, argv);
        check_output();
        return exit;
    } catch (const std::system_error&) {
        check_output();
        throw;
    }
}

}  // namespace
}  // namespace boardtwin::cli

int main(int argc, char** argv) {
    using namespace boardtwin;
    // A file that outgrows its limit must give an error, not a signal.
    std::signal(SIGXFSZ, SIG_IGN);
    try {
        return static_cast<int>(cli::dispatch_and_flush(argc, argv));
    } catch (...) {
        RunResult result;
        record_error(result);
        std::fputs(failure_text(result.failure.value_or(Failure{}), "hint: ").c_str(), stderr);
        return static_cast<int>(result.exit);
    }
}

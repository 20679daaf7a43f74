// The commands of `boardtwin`. Each adds its options to the parser, and runs if it is chosen.
#pragma once

#include <CLI/CLI.hpp>
#include <functional>
#include <optional>
#include <string>

#include "harness/result.hpp"

namespace boardtwin::cli {

using Text = std::optional<std::string>;

struct Command {
    CLI::App* options;
    std::function<Exit()> run;
};

Command add_run(CLI::App& app);
Command add_campaign(CLI::App& app);
Command add_job(CLI::App& app);
Command add_diagnose(CLI::App& app);
Command add_check(CLI::App& app);
Command add_terminal(CLI::App& app);
Command add_gdb(CLI::App& app);
Command add_capture(CLI::App& app);
Command add_hil(CLI::App& app);
Command add_boards(CLI::App& app);
Command add_parts(CLI::App& app);
Command add_schema(CLI::App& app);
Command add_completion(CLI::App& app);

inline CLI::Option* add_json_flag(CLI::App& command, bool& json) {
    return command.add_flag("--json", json, "Print the result as JSON, and nothing else");
}

/// An option that takes one value each time it is given.
template <typename Value>
CLI::Option* add_option(CLI::App& command, const char* name, Value& value, const char* type, const char* help,
                        const char* group = "Options") {
    return command.add_option(name, value, help)->type_name(type)->group(group)->allow_extra_args(false);
}

}  // namespace boardtwin::cli

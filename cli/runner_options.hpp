// What `campaign` and `diagnose` share: where their runs are made, and how another machine repeats their options.
#pragma once

#include <algorithm>
#include <thread>

#include "cli/commands.hpp"
#include "harness/runner/runner.hpp"

namespace boardtwin::cli {

struct RunnerArguments {
    unsigned jobs = std::clamp(std::thread::hardware_concurrency(), 1U, 128U);
    Text scheduler, wait, out;

    void add_to(CLI::App& command, const char* help_for_out);
    RunnerOptions options() const;
};

/// The options that `command` was given and `wanted` also has, in a fixed order.
Fields options_given(const CLI::App& command, const CLI::App& wanted);
/// So that it cannot be taken for an option.
std::string path_argument(const std::string& path);
void parse_arguments(CLI::App& parser, const Fields& arguments);

/// What a worker does for each command, from the arguments that its parcel has.
Work campaign_work(const Fields& arguments);
Work diagnose_work(const Fields& arguments);

}  // namespace boardtwin::cli

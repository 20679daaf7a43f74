// The options that make a scenario where there is no file.
#pragma once

#include "cli/board_options.hpp"

namespace boardtwin::cli {

struct ScenarioOptions : BoardOptions {
    Text duration, play_at;
    std::vector<std::string> play, tone;

    void add_to(CLI::App& command);
    /// Refuses too few of them without a scenario file, and any with one.
    void check(bool has_file, const char* command) const;
    std::string direct_name() const;
    /// What --for, --play and --tone stand for. The board's options are not yet applied.
    Scenario direct_scenario() const;
};

}  // namespace boardtwin::cli

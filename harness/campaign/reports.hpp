// A campaign's results, for people and for programs. What has a line for each run is written as a stream.
#pragma once

#include "harness/campaign/results.hpp"
#include "harness/spool.hpp"

namespace boardtwin::campaign {

/// Safe to print on a terminal.
std::string results_text(const Results& results);
void write_json(const Results& results, const Writer& out);
void write_runs_csv(const Results& results, const Writer& out);
void write_groups_csv(const Results& results, const Writer& out);
void write_page(const Results& results, const std::filesystem::path& file);

/// "3 of 200 runs failed".
std::string headline(const Results& results);

}  // namespace boardtwin::campaign

// Results as JSON, format 1. Written as a stream, since a run's bytes need not fit in memory.
#pragma once

#include <string_view>

#include "formats/json.hpp"
#include "harness/result.hpp"

namespace boardtwin {

/// A document is the opening, the runs with the separator between, and the closing.
constexpr std::string_view json_opening = "{\"format\": 1, \"runs\": [\n";
constexpr std::string_view json_separator = ",\n";
constexpr std::string_view json_closing = "\n]}\n";

void write_json_run(const RunResult& result, const Writer& out);
/// A document of this one run.
void write_json_document(const RunResult& result, const Writer& out);
/// Without its causes and its history.
Json brief_finding_json(const Finding& finding);

}  // namespace boardtwin

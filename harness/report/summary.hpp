// Results for people. All of it is safe to print on a terminal.
#pragma once

#include <string>

#include "harness/result.hpp"

namespace boardtwin {

enum class Detail { brief, full };

/// A run that did not pass is always told in full. The text of an error is left out: it belongs on standard error.
std::string summary(const RunResult& result, Detail detail);
/// Why it did not pass, in one line.
std::string reason(const RunResult& result);
/// With its causes, and for a lockup its last moments.
std::string finding_text(const Finding& finding);
/// "FILE:LINE: MESSAGE", and the detail below it.
std::string failure_text(const Failure& failure, std::string_view detail_label);
/// Of a run, with the label that suits its status. Empty if it has no failure.
std::string failure_text(const RunResult& result);
/// What the instrument received: its notes, its last lines of text, or its last patterns.
std::string stream_text(const StreamLog& log, Time end);

}  // namespace boardtwin

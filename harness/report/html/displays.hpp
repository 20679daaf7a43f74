// The pictures that a run has written, for the page to show.
#pragma once

#include "formats/json.hpp"
#include "harness/result.hpp"

namespace boardtwin::html {

Json displays_json(const RunResult& result);

}  // namespace boardtwin::html

// JSON Schemas (draft 7) of the files that users write, for editors. They check a file's shape; only a run knows
// whether the names in it are on the board.
#pragma once

#include "formats/json.hpp"
#include "sim/part_type.hpp"

namespace boardtwin::schema {

Json of_board(const PartRegistry& registry);
Json of_scenario();
Json of_bench();

}  // namespace boardtwin::schema

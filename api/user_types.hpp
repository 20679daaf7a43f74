// Turns the part types that a user declares into those that a board file can name.
#pragma once

#include <functional>
#include <vector>

#include "boardtwin/part.hpp"
#include "sim/part_type.hpp"

namespace boardtwin {

/// One of `types` hides a built-in type of its name, so that a later release's new parts break no board.
/// `on_throw` is called while an exception from one of their parts is being handled.
PartRegistry catalogue_with(const std::vector<api::PartType>& types, const std::function<void()>& on_throw);

}  // namespace boardtwin

// A user's part on a board.
#pragma once

#include <functional>
#include <memory>

#include "boardtwin/part.hpp"
#include "sim/part.hpp"

namespace boardtwin {

/// An exception from the user's code ends the run as bad input, once `on_throw` has seen it.
std::unique_ptr<Part> make_user_part(const PartContext& context, const decltype(api::PartType::make)& make,
                                     const std::function<void()>& on_throw);

}  // namespace boardtwin

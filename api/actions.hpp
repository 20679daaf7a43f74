// What a program can do to a live board beyond a scenario's steps.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "api/action_log.hpp"
#include "harness/net_probe.hpp"

namespace boardtwin {

/// A step as a program gives it: with no place in a file, and with a `file` that no change of folder can move.
Node step_from_text(std::string_view text);
/// `name: {key: value, ...}`
Node step_from_keys(const std::string& name, const std::vector<std::pair<std::string, std::string>>& keys);

/// At most 64, and none of them analog.
Nets find_logic_nets(const Board& board, std::string_view names);
Action force_action(std::string names, std::optional<std::uint64_t> value);
Action write_action(std::string address, std::vector<std::uint8_t> bytes);

}  // namespace boardtwin

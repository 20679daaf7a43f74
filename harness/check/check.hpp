// Design rules: what is wrong with a board whatever firmware it runs. docs/boards.md lists them.
#pragma once

#include <string>
#include <vector>

#include "sim/board/netlist.hpp"

namespace boardtwin {

struct Violation {
    /// An error is wrong with any specimen of the chips. A warning needs a worst-case one, or firmware that goes there.
    enum class Level : std::uint8_t { error, warning, note };

    Level level = Level::error;
    std::string rule;
    Location where;
    std::vector<std::string> pins;
    std::string message;
    std::string remedy;
};

/// The errors come first.
std::vector<Violation> check_board(const Netlist& netlist, const std::vector<Setting>& settings);

std::string check_text(const std::string& board, const std::vector<Violation>& violations);
std::string check_json(const std::string& board, const std::vector<Violation>& violations);

}  // namespace boardtwin

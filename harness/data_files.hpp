// Finds boards and firmware by name or by path.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "formats/error.hpp"

namespace boardtwin {

/// A name or path as the user wrote it, with the folder that a relative path starts from.
struct FileName {
    std::string text;
    Location where;
    std::filesystem::path folder;

    /// Refuses a file that is not there, at the line that names it.
    std::filesystem::path existing() const;
};

/// The nearest share/boardtwin beside or above this program or library: in a build tree, a prefix or a wheel.
std::filesystem::path data_folder();
std::vector<std::filesystem::path> built_in_boards();

/// A file, else a built-in board.
std::filesystem::path find_board(const FileName& name);
/// A file, else a built-in program: one of this board's, or BOARD/NAME.
std::filesystem::path find_firmware(const FileName& name, const std::string& board);
/// The built-in programs of a board.
std::vector<std::string> built_in_firmware(const std::string& board);

}  // namespace boardtwin

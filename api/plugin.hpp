// Parts from a shared library, for the command. Only its --plugin option leads here: no file that it reads loads code.
#pragma once

#include <filesystem>

namespace boardtwin {

/// Adds the library's types to the catalogue. Call it before any board is read.
void load_plugin(const std::filesystem::path& file);

}  // namespace boardtwin

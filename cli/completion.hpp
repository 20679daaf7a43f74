#pragma once

#include <CLI/CLI.hpp>
#include <span>
#include <string>

namespace boardtwin::cli {

/// Prints what may stand for the last of `words`, of which there is at least one. The first line says which paths the
/// shell is to add: files, folders or none. Each further line is a whole word, a tab, and its description.
void print_completions(const CLI::App& app, std::span<const std::string> words);

}  // namespace boardtwin::cli

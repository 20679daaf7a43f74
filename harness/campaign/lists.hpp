// The lists, ranges and files in which the user says what is to vary. All throw InputError.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "formats/quantity.hpp"
#include "harness/runner/fields.hpp"

namespace boardtwin::campaign {

/// What stands between the commas, trimmed. Refuses an empty item.
Fields split_list(std::string_view text, const Location& where);

/// FROM..TO, or FROM..TO:STEP.
struct Range {
    std::string from, to;
    std::optional<std::string> step;

    /// Nothing for what is not one, as a path with .. in it is not.
    static std::optional<Range> in(std::string_view text);
    /// Whole numbers, by default all of them; with a unit, by default in ten steps. Refuses more than `most`.
    Fields values(std::optional<Unit> unit, std::size_t most, const Location& where) const;
};

/// A lone number is how many there are, from `first` on. Else it is a list of seeds and ranges of them.
std::vector<std::uint64_t> parse_seeds(std::string_view text, std::uint64_t first);

/// Faults that act together, each as --fault takes it. With none, the board is sound.
struct FaultSet {
    Fields faults;
    Location where;
};
std::vector<FaultSet> read_fault_list(const std::filesystem::path& file);

}  // namespace boardtwin::campaign

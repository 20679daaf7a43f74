// The pieces from which the schemas are made.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/json.hpp"
#include "formats/quantity.hpp"

namespace boardtwin::schema {

using Names = std::vector<std::string>;

struct Key {
    std::string_view name;
    std::string_view kind;  ///< Of its value: the name of a definition.
    std::string_view help;
    /// Makes it a subject, of which a map has just one. These are the keys that may go with it, beside those that no
    /// subject names.
    const char* companions = nullptr;
};

Json refer_to(std::string_view kind);
Json described(std::string_view help, const Json& value);
Json any_of(const std::vector<Json>& choices);
Json list_of(const Json& item);
Json one_or_list_of(const Json& item);
Json map_of(const Json& value);
/// A map with no other keys.
Json record(const std::vector<Key>& keys, const Names& required = {});
/// Throws std::logic_error if there is none, so that what is added to a table of the product must be described here.
Key& key_named(std::vector<Key>& keys, std::string_view name);

/// A regular expression for any of the names, in any letter case.
std::string any_spelling(const Names& names);
Json matching(const std::string& pattern, std::string_view complaint);
Json choice(const Names& names);
/// A built-in board, or a file.
Json board_name();
std::string_view kind_of(Unit unit);

/// text, names, integer, flag, format, and the kind of each unit.
Json basic_definitions();
/// Adds `settings` and `faults`, which scenarios and benches share.
void define_changes(Json& definitions);
Json document(std::string_view title, Json root, const Json& definitions);

}  // namespace boardtwin::schema

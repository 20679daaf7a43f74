// YAML as a plain tree, each node with its line. Scalars stay text, so `on`, `no` and `010` are never guessed at.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "formats/error.hpp"

namespace boardtwin {

/// Keys match in any letter case. The accessors throw InputError when the node is of another kind.
struct Node {
    enum class Kind { empty, scalar, list, map };

    Kind kind = Kind::empty;
    Location where;   ///< For a child of a map, the line of its key.
    std::string key;  ///< Set on the children of a map.
    std::string scalar;
    std::vector<Node> children;

    const std::string& text() const;
    const std::vector<Node>& items() const;    ///< Of a list; none for an empty node.
    const std::vector<Node>& entries() const;  ///< Of a map, in file order; none for an empty node.

    const Node* find(std::string_view name) const;  ///< Null if the map has no such key.
    const Node& at(std::string_view name) const;    ///< Throws if it has none.

    /// The value as a whole number, which must lie in this range.
    std::int64_t integer(std::int64_t least, std::int64_t most) const;

    /// Refuses any other key, with a suggestion.
    void allow_keys(const std::vector<std::string>& names) const;
};

/// Both refuse duplicate keys, several documents, and input past the limits of size, nesting and alias expansion.
Node parse_document(std::string_view text, const std::string& file_name);
Node read_document(const std::filesystem::path& path);

/// Refuses a `format:` key that is not a number from 1 to `newest`.
void check_format_version(const Node& root, int newest);

}  // namespace boardtwin

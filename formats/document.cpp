// Questions asked of a parsed document.
#include "formats/document.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/quantity.hpp"
#include "formats/scan.hpp"
#include "formats/text.hpp"

namespace boardtwin {
namespace {

std::string found(const Node& node) {
    switch (node.kind) {
        case Node::Kind::scalar: return excerpt(node.scalar);
        case Node::Kind::list: return "a list";
        case Node::Kind::map: return "keys with values";
        default: return "nothing";
    }
}

[[noreturn]] void refuse_kind(const Node& node, std::string_view wanted, const std::string& hint) {
    const std::string place = node.key.empty() ? "" : " for " + excerpt(node.key);
    throw InputError(node.where, fmt::format("expected {}{}, but found {}", wanted, place, found(node)), hint);
}

}  // namespace

const std::string& Node::text() const {
    if (kind == Kind::scalar) return scalar;
    refuse_kind(*this, "a single value",
                kind == Kind::empty ? "give one; quote it if it starts with #, or is ~ or null"
                                    : "if it is meant as text, put it in quotes");
}

const std::vector<Node>& Node::items() const {
    if (kind == Kind::list || kind == Kind::empty) return children;
    refuse_kind(*this, "a list", "start each item with a dash and a space on a line of its own, or write [a, b]");
}

const std::vector<Node>& Node::entries() const {
    if (kind == Kind::map || kind == Kind::empty) return children;
    refuse_kind(*this, "keys with values",
                formats::contains(scalar, ":") ? "put a space after the colon"
                                               : "write `key: value` on each line, or {key: value, key: value}");
}

const Node* Node::find(std::string_view name) const {
    for (const Node& entry : entries()) {
        if (same_name(entry.key, name)) return &entry;
    }
    return nullptr;
}

const Node& Node::at(std::string_view name) const {
    if (const Node* entry = find(name)) return *entry;
    const std::string place = key.empty() ? "" : " from " + excerpt(key);
    throw InputError(where, fmt::format("the key {} is missing{}", excerpt(name), place),
                     fmt::format("add `{}: ...`, or check its spelling and indentation", name));
}

std::int64_t Node::integer(std::int64_t least, std::int64_t most) const {
    const std::int64_t value = parse_integer(text(), where);
    if (value >= least && value <= most) return value;
    throw InputError(where, fmt::format("{} cannot be {}", key, value),
                     fmt::format("it runs from {} to {}", least, most));
}

void Node::allow_keys(const std::vector<std::string>& names) const {
    for (const Node& entry : entries()) {
        const auto matches = [&](const std::string& name) { return same_name(name, entry.key); };
        if (std::any_of(names.begin(), names.end(), matches)) continue;
        std::string hint = suggest(entry.key, names);
        // Inside braces, both slips leave a key with no value.
        if (entry.kind == Kind::empty && formats::contains(entry.key, ":")) {
            hint = "put a space after the colon";
        } else if (entry.kind == Kind::empty && !entry.key.empty() && formats::is_digit(entry.key[0])) {
            hint = "a comma ends a value here: write a decimal point, or put the value in quotes";
        }
        throw InputError(entry.where, "unknown key " + excerpt(entry.key), hint);
    }
}

void check_format_version(const Node& root, int newest) {
    const Node* format = root.find("format");
    if (format == nullptr) return;
    const std::int64_t version = parse_integer(format->text(), format->where);
    if (version >= 1 && version <= newest) return;
    throw InputError(format->where, fmt::format("format {} is not known; the newest is {}", version, newest),
                     version > newest ? "this file needs a newer boardtwin" : "formats are numbered from 1");
}

}  // namespace boardtwin

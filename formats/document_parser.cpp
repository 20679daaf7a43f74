// Builds the tree from yaml-cpp's events, where limits can be checked before the work is done.
#include <fmt/core.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/node/node.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <optional>
#include <sstream>
#include <unordered_map>

#include "formats/document.hpp"
#include "formats/scan.hpp"
#include "formats/text.hpp"
#include "formats/text_decoding.hpp"
#include "formats/yaml_source.hpp"

namespace boardtwin {
namespace {

using namespace formats;

constexpr std::size_t largest_document = 2 * mebibyte;
constexpr std::size_t deepest_nesting = 64;
constexpr std::size_t most_copied_bytes = 64 * mebibyte;

/// A node with what it would cost to copy.
struct Subtree {
    Node node;
    std::size_t bytes = 0;
    std::size_t height = 0;
};

/// A list or map that has not ended yet.
struct Collection {
    Subtree tree;
    YAML::anchor_t anchor = YAML::NullAnchor;
    bool in_brackets = false;
    std::optional<Node> key;
    std::unordered_map<std::string, int> key_lines;
    std::vector<Node> merged;
};

class TreeBuilder : public YAML::EventHandler {
public:
    explicit TreeBuilder(const YamlSource& source) : source_(source) { root_.where = source.at(1); }

    Node take_root() { return std::move(root_); }

    void OnDocumentStart(const YAML::Mark& mark) override {
        // An empty second one is a closing `---`. On a stray comma yaml-cpp starts empty ones for ever.
        if (++documents_ > 2) refuse_extra(source_.at(mark.line + 1));
    }
    void OnDocumentEnd() override {}

    void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
        if (documents_ > 1) return;
        Subtree tree = start(mark, "", Node::Kind::empty);
        // The mark of an absent value is that of whatever follows it.
        if (!open_.empty()) tree.node.where = source_.at(source_.last_content_line(mark.line + 1, mark.column));
        add(std::move(tree), anchor);
    }

    void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  const std::string& value) override {
        Subtree tree = start(mark, tag, Node::Kind::scalar);
        if (contains(value, unknown_character)) {
            throw InputError(tree.node.where, excerpt(value) + " is not UTF-8, and its code page cannot be told",
                             "save the file as UTF-8");
        }
        const bool unquoted = tag == "?";
        if (unquoted && (value.starts_with("“") || value.starts_with("‘") || value.starts_with("„"))) {
            throw InputError(tree.node.where, "curly quotes around " + excerpt(value), "use straight quotes: \" or '");
        }
        tree.node.scalar = unquoted ? trim(value) : value;
        tree.bytes += value.size();
        add(std::move(tree), anchor);
    }

    void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
        const Location where = source_.at(mark.line + 1);
        const auto known = anchors_.find(anchor);
        if (known == anchors_.end()) {
            throw InputError(where, "this alias refers to a value that contains it", "a value cannot contain itself");
        }
        check_depth(known->second.height, where);
        add(copy(known->second, where), YAML::NullAnchor);
    }

    void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                         YAML::EmitterStyle::value style) override {
        open(start(mark, tag, Node::Kind::list), anchor, style);
    }
    void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                    YAML::EmitterStyle::value style) override {
        open(start(mark, tag, Node::Kind::map), anchor, style);
    }
    void OnSequenceEnd() override { close(); }
    void OnMapEnd() override { close(); }

private:
    [[noreturn]] static void refuse_extra(const Location& where) {
        throw InputError(where, "a second document, or stray text after the first",
                         "a file holds one document: check the indentation, and remove any `---` in the middle");
    }

    bool in_brackets() const { return !open_.empty() && open_.back().in_brackets; }

    Subtree start(const YAML::Mark& mark, const std::string& tag, Node::Kind kind) const {
        Subtree tree{{.kind = kind, .where = source_.at(mark.line + 1)}};
        const Location& where = tree.node.where;
        tree.bytes = sizeof(Node) + where.file.size();
        if (!in_brackets()) source_.refuse_tab_on(where.line);
        if (documents_ > 1) refuse_extra(where);
        // An active-low name such as !RESET would otherwise vanish.
        if (tag.size() > 1 && !tag.starts_with("tag:yaml.org,2002:")) {
            throw InputError(where, "YAML reads " + excerpt(tag) + " as a tag",
                             "put text that starts with ! in quotes");
        }
        return tree;
    }

    void check_depth(std::size_t height, const Location& where) const {
        if (open_.size() + height <= deepest_nesting) return;
        throw InputError(where, fmt::format("lists and maps are nested more than {} deep", deepest_nesting),
                         "look for brackets that are not closed");
    }

    Subtree copy(const Subtree& tree, const Location& where) {
        copied_bytes_ += tree.bytes;
        if (copied_bytes_ > most_copied_bytes) {
            throw InputError(where, fmt::format("aliases expand to more than {} MiB", most_copied_bytes / mebibyte),
                             "use fewer aliases of values that hold aliases themselves");
        }
        return tree;
    }

    void open(Subtree tree, YAML::anchor_t anchor, YAML::EmitterStyle::value style) {
        check_depth(1, tree.node.where);
        tree.height = 1;
        open_.push_back({std::move(tree), anchor, in_brackets() || style == YAML::EmitterStyle::Flow});
    }

    void close() {
        Collection done = std::move(open_.back());
        open_.pop_back();
        for (Node& entry : done.merged) {
            const bool is_new = done.key_lines.emplace(to_lower(entry.key), entry.where.line).second;
            if (is_new) done.tree.node.children.push_back(std::move(entry));
        }
        add(std::move(done.tree), done.anchor);
    }

    void add(Subtree tree, YAML::anchor_t anchor) {
        if (anchor != YAML::NullAnchor) anchors_[anchor] = copy(tree, tree.node.where);
        if (open_.empty()) {
            root_ = std::move(tree.node);
            return;
        }
        Collection& parent = open_.back();
        parent.tree.bytes += tree.bytes;
        parent.tree.height = std::max(parent.tree.height, tree.height + 1);
        if (parent.tree.node.kind == Node::Kind::list) {
            parent.tree.node.children.push_back(std::move(tree.node));
        } else if (parent.key) {
            add_value(parent, std::move(tree.node));
        } else {
            add_key(parent, std::move(tree.node));
        }
    }

    static void add_key(Collection& map, Node key) {
        if (key.kind != Node::Kind::scalar) {
            throw InputError(
                key.where, "a key is missing, or is not plain text",
                "look for a stray comma, colon or brace; quote a key that is null or starts with a bracket");
        }
        const auto [first, is_new] = map.key_lines.emplace(to_lower(key.scalar), key.where.line);
        if (!is_new) {
            throw InputError(
                key.where, fmt::format("duplicate key {}, first given on line {}", excerpt(key.scalar), first->second),
                "keep one of them; keys that differ only in letter case are the same");
        }
        map.key = std::move(key);
    }

    static void add_value(Collection& map, Node value) {
        value.key = std::move(map.key->scalar);
        value.where = std::move(map.key->where);
        map.key.reset();
        if (value.key != "<<") {
            map.tree.node.children.push_back(std::move(value));
            return;
        }
        // YAML 1.1's merge key: the entries of other maps serve as defaults.
        const auto merge = [&](Node& other) {
            other.entries();
            std::move(other.children.begin(), other.children.end(), std::back_inserter(map.merged));
        };
        if (value.kind == Node::Kind::list) {
            std::for_each(value.children.begin(), value.children.end(), merge);
        } else {
            merge(value);
        }
    }

    const YamlSource& source_;
    Node root_;
    std::vector<Collection> open_;
    std::map<YAML::anchor_t, Subtree> anchors_;
    std::size_t copied_bytes_ = 0;
    int documents_ = 0;
};

}  // namespace

Node parse_document(std::string_view text, const std::string& file_name) {
    if (text.size() > largest_document) {
        throw InputError({file_name},
                         fmt::format("the document is over the limit of {} MiB", largest_document / mebibyte),
                         "split it into several");
    }
    const YamlSource source(text, file_name);
    TreeBuilder builder(source);
    std::istringstream stream(source.text());
    try {
        YAML::Parser parser(stream);
        while (parser.HandleNextDocument(builder)) {
        }
    } catch (const YAML::Exception& error) {
        source.refuse_syntax(error.mark.line + 1, error.msg);
    }
    return builder.take_root();
}

Node read_document(const std::filesystem::path& path) {
    Node root = parse_document(read_file(path, largest_document), path.string());
    if (root.kind == Node::Kind::empty) {
        throw InputError(root.where, "the file is empty, or holds only comments", "check that it was saved");
    }
    return root;
}

}  // namespace boardtwin

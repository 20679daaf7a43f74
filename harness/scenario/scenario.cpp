#include "harness/scenario/scenario.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "formats/quantity.hpp"
#include "formats/text.hpp"
#include "harness/faults/emulator.hpp"
#include "harness/scenario/host.hpp"
#include "models/catalogue.hpp"
#include "sim/board/netlist.hpp"

namespace boardtwin {
namespace {

constexpr int format_version = 1;

FirmwareChoice parse_firmware(const Node& node, const std::filesystem::path& folder) {
    if (node.kind != Node::Kind::map) return {FileName{node.text(), node.where, folder}};
    node.allow_keys({"file", "even", "odd", "base", "symbols"});
    const auto name = [&](std::string_view key) -> std::optional<FileName> {
        const Node* value = node.find(key);
        return value != nullptr ? std::optional(FileName{value->text(), value->where, folder}) : std::nullopt;
    };
    if (name("even").has_value() != name("odd").has_value() || name("file").has_value() == name("even").has_value()) {
        throw InputError(node.where, "the firmware is neither one file nor two halves",
                         "give `file`, or `even` and `odd`");
    }
    FirmwareChoice firmware{name("file") ? name("file") : name("even"), name("odd"), name("symbols")};
    if (const Node* base = node.find("base")) firmware.base = parse_address(base->text(), base->where);
    return firmware;
}

TraceRequest parse_trace(const Node& node) {
    if (node.kind != Node::Kind::map) return {joined_text(node), node.where};
    node.allow_keys({"nets", "from", "until"});
    return {joined_text(node.at("nets")), node.at("nets").where, optional_time(node, "from").value_or(Time{}),
            optional_time(node, "until").value_or(Time::never())};
}

}  // namespace

std::size_t parse_choice(std::string_view text, const std::vector<std::string>& choices, std::string_view what,
                         const Location& where) {
    const auto plain = [](std::string_view word) {
        std::string result = to_lower(trim(word));
        std::replace_if(
            result.begin(), result.end(), [](char c) { return c == '-' || c == ' '; }, '_');
        return result;
    };
    for (std::size_t i = 0; i < choices.size(); ++i) {
        if (plain(choices[i]) == plain(text)) return i;
    }
    throw InputError(where, fmt::format("unknown {} '{}'", what, text), suggest(text, choices));
}

std::uint64_t parse_seed(std::string_view text, const Location& where) {
    const std::int64_t seed = parse_integer(text, where);
    if (seed < 0)
        throw InputError(where, fmt::format("the seed {} is negative", seed), "give a whole number from 0 up");
    return seed;
}

std::optional<std::uint8_t> parse_fill(std::string_view text, const Location& where) {
    text = trim(text);
    if (same_name(text, "random")) return std::nullopt;
    const auto hex = [](unsigned char c) { return std::isxdigit(c) != 0; };
    const auto letter = [](unsigned char c) { return std::isalpha(c) != 0; };
    const bool bare_hex = text.size() == 2 && hex(text[0]) && hex(text[1]) && (letter(text[0]) || letter(text[1]));
    std::int64_t value = -1;
    try {
        value = parse_integer(fmt::format("{}{}", bare_hex ? "$" : "", text), where);
    } catch (const InputError&) {
        // The message below says more.
    }
    if (value < 0 || value > 0xFF) {
        throw InputError(where, fmt::format("RAM cannot be filled with '{}'", text),
                         "give `random`, or a byte such as 0 or 0xFF");
    }
    return static_cast<std::uint8_t>(value);
}

Fidelity parse_fidelity(std::string_view text, const Location& where) {
    return static_cast<Fidelity>(parse_choice(text, {"transaction", "pin"}, "fidelity", where));
}

FindingKind parse_finding_kind(const Node& node) {
    return static_cast<FindingKind>(parse_choice(node.text(), finding_kind_names(), "kind of finding", node.where));
}

std::vector<Setting> parse_settings(const Node& node, const std::filesystem::path& folder) {
    std::vector<Setting> settings;
    for (const Node& entry : node.entries()) {
        if (entry.kind != Node::Kind::map) {
            settings.push_back(Setting::from(entry.key, entry.text(), entry.where, folder));
            continue;
        }
        for (const Node& inner : entry.entries())
            settings.push_back({entry.key, inner.key, inner.text(), inner.where, folder});
    }
    return settings;
}

const Node& one_of(const Node& map, const std::vector<std::string>& keys) {
    const Node* found = nullptr;
    for (const std::string& key : keys) {
        const Node* entry = map.find(key);
        if (entry != nullptr && found != nullptr) {
            throw InputError(entry->where, fmt::format("`{}` and `{}` cannot go together", found->key, entry->key),
                             "give each a step of its own");
        }
        if (entry != nullptr) found = entry;
    }
    if (found == nullptr)
        throw InputError(map.where, "a key is missing", fmt::format("add one of {}", fmt::join(keys, ", ")));
    return *found;
}

std::optional<Time> optional_time(const Node& map, std::string_view key) {
    const Node* value = map.find(key);
    return value != nullptr ? std::optional(parse_time(value->text(), value->where)) : std::nullopt;
}

std::string joined_text(const Node& node) {
    if (node.kind != Node::Kind::list) return node.text();
    std::string text;
    for (const Node& item : node.items()) text += (text.empty() ? "" : " ") + item.text();
    return text;
}

Scenario parse_scenario(const Node& root, const std::filesystem::path& file) {
    check_format_version(root, format_version);
    if (root.find("parts") != nullptr && root.find("steps") == nullptr) {
        throw InputError({file}, "this is a board, not a scenario", "run it with --board FILE --for TIME");
    }
    root.allow_keys({"format", "name", "description", "board", "firmware", "fill", "seed", "fidelity", "set", "allow",
                     "trace", "faults", "emulator", "observed", "search", "steps"});

    Scenario scenario{file.stem(), file};
    if (const Node* node = root.find("name")) scenario.name = node->text();
    if (const Node* node = root.find("board")) scenario.board = {node->text(), node->where, scenario.folder()};
    if (const Node* node = root.find("firmware")) scenario.firmware = parse_firmware(*node, scenario.folder());
    if (const Node* node = root.find("fill")) scenario.conditions.fill = parse_fill(node->text(), node->where);
    if (const Node* node = root.find("seed")) scenario.conditions.seed = parse_seed(node->text(), node->where);
    if (const Node* node = root.find("fidelity"))
        scenario.conditions.fidelity = parse_fidelity(node->text(), node->where);
    if (const Node* node = root.find("set")) scenario.settings = parse_settings(*node, scenario.folder());
    if (const Node* node = root.find("trace")) scenario.trace = parse_trace(*node);
    if (const Node* node = root.find("allow")) {
        for (const Node& kind : node->kind == Node::Kind::scalar ? std::vector{*node} : node->items()) {
            scenario.allowed.push_back(parse_finding_kind(kind));
        }
    }
    if (const Node* node = root.find("faults")) {
        scenario.faults = node->kind == Node::Kind::map ? std::vector{*node} : node->items();
    }
    if (const Node* node = root.find("search")) {
        scenario.searches = node->kind == Node::Kind::map ? std::vector{*node} : node->items();
    }
    if (const Node* node = root.find("emulator"))
        scenario.emulator = parse_differences(joined_text(*node), node->where);
    if (const Node* node = root.find("observed")) scenario.observed = *node;
    scenario.steps = root.at("steps").items();
    if (scenario.steps.empty()) {
        throw InputError(root.at("steps").where, "the scenario has no steps", "add one, such as `- wait: 1s`");
    }
    return scenario;
}

Scenario read_scenario(const std::filesystem::path& file) { return parse_scenario(read_document(file), file); }

Netlist read_board_of(const Scenario& scenario) {
    if (!scenario.board) {
        throw InputError({scenario.file, 1}, "the scenario names no board", "add a line such as `board: voice-midi`");
    }
    const bool own_parts = scenario.host && scenario.host->parts;
    return read_netlist(find_board(*scenario.board), own_parts ? *scenario.host->parts : catalogue());
}

}  // namespace boardtwin

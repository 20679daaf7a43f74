// A scenario as its file gives it. Its steps are checked when they meet their board. docs/scenarios.md has the format.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "formats/document.hpp"
#include "harness/data_files.hpp"
#include "sim/part.hpp"

namespace boardtwin {

class Fitting;
struct Host;
struct Netlist;

struct FirmwareChoice {
    std::optional<FileName> file;  ///< The whole image, or the even half.
    std::optional<FileName> odd;
    std::optional<FileName> symbols;
    std::optional<std::uint32_t> base;
};

struct TraceRequest {
    std::string nets;
    Location where;
    Time from;
    Time until = Time::never();
};

/// What an in-circuit emulator may do that a CPU in the socket does not. With none of them, the board is stand-alone.
enum class Difference : std::uint8_t { cleared_memory, bus_timeout, pull_ups, own_reset, socket_contact };
using Differences = std::set<Difference>;

struct Scenario {
    std::string name;
    std::filesystem::path file;  ///< Empty for one that the command line makes.
    std::optional<FileName> board;
    FirmwareChoice firmware;
    RunConditions conditions;
    std::vector<Setting> settings;
    std::vector<FindingKind> allowed;
    std::optional<TraceRequest> trace;
    std::vector<Node> steps;
    std::vector<Node> faults;  ///< From power-on.
    std::vector<Node> searches;
    Differences emulator;
    std::optional<Node> observed;    ///< What the real board did; only `diagnose` uses it.
    std::shared_ptr<Fitting> bench;  ///< Null unless some parts are real.
    std::shared_ptr<Host> host;      ///< Null unless a program runs it through the library.

    std::filesystem::path folder() const { return file.parent_path(); }
};

Scenario parse_scenario(const Node& root, const std::filesystem::path& file);
Scenario read_scenario(const std::filesystem::path& file);

/// As its board file gives it, before any fault or bench has changed it.
Netlist read_board_of(const Scenario& scenario);

/// The index of `text` among `choices`, in any letter case and with -, _ and space alike.
std::size_t parse_choice(std::string_view text, const std::vector<std::string>& choices, std::string_view what,
                         const Location& where);
std::uint64_t parse_seed(std::string_view text, const Location& where);
/// "random" gives nothing.
std::optional<std::uint8_t> parse_fill(std::string_view text, const Location& where);
Fidelity parse_fidelity(std::string_view text, const Location& where);
FindingKind parse_finding_kind(const Node& node);
/// The entries of a `set:` map.
std::vector<Setting> parse_settings(const Node& node, const std::filesystem::path& folder);
/// The entry of the map that has one of these keys. Refuses a map with none of them, or two.
const Node& one_of(const Node& map, const std::vector<std::string>& keys);
/// The value of `key` as a time, if the map has it.
std::optional<Time> optional_time(const Node& map, std::string_view key);
/// A scalar, or the items of a list with spaces between.
std::string joined_text(const Node& node);

}  // namespace boardtwin

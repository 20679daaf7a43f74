// `boardtwin hil list`, `check` and `wiring`.
#include <fmt/format.h>

#include <algorithm>

#include "cli/commands.hpp"
#include "formats/json.hpp"
#include "formats/text.hpp"
#include "harness/bench/bench.hpp"
#include "harness/bench/loop_back.hpp"
#include "harness/run/process_pool.hpp"
#include "models/catalogue.hpp"

namespace boardtwin::cli {
namespace {

struct HilArguments {
    Text bench, adapter, scenario, board, pins;
    bool json = false;
};

Exit list_adapters(const HilArguments& arguments) {
    std::vector<std::string> lines, absent;
    for (const hil::AdapterKind& kind : hil::adapter_kinds()) {
        const std::vector<hil::Found> all = kind.find ? kind.find() : std::vector<hil::Found>{};
        if (all.empty()) absent.push_back(kind.name);
        for (const hil::Found& found : all) {
            lines.push_back(arguments.json
                                ? Json::object({{"adapter", kind.name},
                                                {"description", found.description},
                                                {"keys", found.keys},
                                                {"trouble", found.trouble}})
                                      .text()
                                : printable(fmt::format("adapter: {:<8} {}{}{}", kind.name,
                                                        found.keys.empty() ? "" : found.keys + "  ", found.description,
                                                        found.trouble.empty() ? "" : " (" + found.trouble + ")")));
        }
    }
    if (arguments.json) {
        fmt::print("{{\"format\": 1, \"adapters\": [{}]}}\n", fmt::join(lines, ",\n "));
    } else {
        fmt::print("{}\n", fmt::join(lines, "\n"));
        if (!absent.empty()) fmt::print("none found: {}\n", fmt::join(absent, ", "));
    }
    return Exit::passed;
}

/// The built-in board that has all the bench's parts, if only one does.
FileName board_with(const bench::BenchFile& bench) {
    std::vector<std::string> fitting;
    for (const std::filesystem::path& file : built_in_boards()) {
        const Netlist netlist = read_netlist(file, catalogue());
        const auto is_there = [&](const std::string& name) {
            return std::any_of(netlist.parts.begin(), netlist.parts.end(),
                               [&](const Netlist::Part& part) { return same_name(part.name, name); });
        };
        if (std::all_of(bench.parts.begin(), bench.parts.end(), is_there)) fitting.push_back(netlist.name);
    }
    if (fitting.size() == 1) return {fitting.front(), bench.where("parts")};
    throw InputError(bench.where("parts"),
                     fitting.empty() ? "no built-in board has these parts" : listed(fitting) + " all have these parts",
                     "name a scenario after the bench, give --board, or put `board:` in the bench file");
}

Exit print_wiring(const HilArguments& arguments) {
    Bench bench(bench::read_bench_file(arguments.bench.value_or("")));
    Scenario scenario = arguments.scenario ? read_scenario(*arguments.scenario) : Scenario{};
    if (arguments.board) scenario.board = {*arguments.board, {"--board"}};
    if (!scenario.board) scenario.board = bench.file().board;
    if (!scenario.board) scenario.board = board_with(bench.file());
    fmt::print("{}", wiring_table(bench.file(), bench.plan(scenario)));
    return Exit::passed;
}

Exit check_adapter(const HilArguments& arguments) {
    if (!arguments.bench && !arguments.adapter) {
        throw InputError({"boardtwin hil check"}, "there is nothing to check",
                         "name a bench file, or give --adapter KIND");
    }
    const bench::BenchFile bench =
        arguments.bench
            ? bench::read_bench_file(*arguments.bench)
            : bench::parse_bench_file("adapter: " + json_string(arguments.adapter.value_or("")), "--adapter");
    // The test is short, and ends by letting go of the pins.
    catch_interrupts();
    const bench::LoopBack result = loop_back(bench, expand_names(arguments.pins.value_or(""), {"--pins"}), {"--pins"});
    fmt::print("{}: tested {}\n", bench.kind->name, result.tested);
    for (const std::string& fault : result.faults) fmt::print("  {}\n", fault);
    fmt::print("{}\n", result.faults.empty() ? "passed" : "failed");
    return interrupted() ? Exit::interrupted : result.faults.empty() ? Exit::passed : Exit::failed;
}

}  // namespace

Command add_hil(CLI::App& app) {
    const auto arguments = std::make_shared<HilArguments>();
    CLI::App& command = *app.add_subcommand("hil", "Find, test and wire the adapters for real parts");
    command.require_subcommand(1);

    CLI::App* list = command.add_subcommand("list", "Show the adapters that are plugged in");
    add_json_flag(*list, arguments->json);

    CLI::App* check =
        command.add_subcommand("check", "Test an adapter whose pins are joined in pairs, with no part on them");
    CLI::Option* file = check->add_option("bench", arguments->bench, "A bench file")->type_name("FILE");
    add_option(*check, "--adapter", arguments->adapter, "ADAPTER", "In place of a bench file")->excludes(file);
    add_option(*check, "--pins", arguments->pins, "PINS", "Only these pairs, such as D22..D29");

    CLI::App* wiring = command.add_subcommand("wiring", "Print how a bench is to be wired");
    wiring->add_option("bench", arguments->bench, "A bench file")->type_name("FILE")->required();
    wiring->add_option("scenario", arguments->scenario, "Gives the board, and the nets to be seen")->type_name("FILE");
    add_option(*wiring, "--board", arguments->board, "BOARD", "A built-in board, or a board file");

    return {&command, [=] {
                return (list->parsed() ? list_adapters : check->parsed() ? check_adapter : print_wiring)(*arguments);
            }};
}

}  // namespace boardtwin::cli

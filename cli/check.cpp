// `boardtwin check`.
#include "harness/check/check.hpp"

#include <cstdio>

#include "cli/board_options.hpp"
#include "models/catalogue.hpp"

namespace boardtwin::cli {
namespace {

struct CheckArguments {
    std::string board;
    BoardOptions options;
    bool json = false;
};

Exit check(const CheckArguments& arguments) {
    Scenario scenario;
    arguments.options.apply_to(scenario);
    const Netlist netlist = read_netlist(find_board({arguments.board, {"boardtwin check"}}), catalogue());
    const std::vector<Violation> violations = check_board(netlist, scenario.settings);
    std::fputs((arguments.json ? check_json : check_text)(netlist.name, violations).c_str(), stdout);
    return !violations.empty() && violations.front().level == Violation::Level::error ? Exit::failed : Exit::passed;
}

}  // namespace

Command add_check(CLI::App& app) {
    const auto arguments = std::make_shared<CheckArguments>();
    CLI::App& command = *app.add_subcommand("check", "Check a board's wiring against the datasheets");
    command.add_option("board", arguments->board, "A built-in board, or a board file")->type_name("BOARD")->required();
    add_option(command, "--set", arguments->options.settings, "PART.PARAM=VALUE", "Change a parameter");
    add_json_flag(command, arguments->json);
    return {&command, [arguments] { return check(*arguments); }};
}

}  // namespace boardtwin::cli

#include "cli/board_options.hpp"

#include <fmt/format.h>

#include "harness/faults/emulator.hpp"
#include "harness/faults/fault.hpp"
#include "sim/board/netlist.hpp"

namespace boardtwin::cli {

std::pair<std::string, std::string> split_at_equals(const std::string& text, const Location& option,
                                                    const char* example) {
    const std::size_t equals = text.find('=');
    if (equals == std::string::npos) {
        throw InputError(option, fmt::format("'{}' has no =", text), fmt::format("write {} {}", option.file, example));
    }
    return {text.substr(0, equals), text.substr(equals + 1)};
}

void BoardOptions::add_to(CLI::App& command) {
    const char* group = "The board (these override a scenario)";
    add_option(command, "--board", board, "BOARD", "A built-in board, or a board file", group);
    CLI::Option* even =
        add_option(command, "--firmware", firmware, "FILE", "An image, a built-in program, or none", group);
    add_option(command, "--odd", odd, "FILE", "The odd bytes; --firmware then gives the even ones", group)->needs(even);
    add_option(command, "--base", base, "ADDRESS", "Where a raw binary, or a pair of halves, starts", group);
    add_option(command, "--symbols", symbols, "FILE", "An ELF file, nm list or EASy68K listing", group);
    add_option(command, "--set", settings, "PART.PARAM=VALUE", "Change a parameter", group);
    add_option(command, "--seed", seed, "N", "For what memory and registers hold at power-on", group);
    add_option(command, "--fill", fill, "BYTE", "What RAM holds at power-on: random, or a byte", group);
    add_option(command, "--fidelity", fidelity, "transaction|pin", "The first is fast; pin drives every bus edge",
               group);
    add_option(command, "--fault", faults, "FAULT", "Add a fault, such as 'stuck: AS, level: high'", group);
    add_option(command, "--emulator", emulator, "SWITCHES", "Run under an emulator: all, none, or some switches",
               group);
}

void BoardOptions::apply_to(Scenario& scenario) const {
    const auto file = [](const std::string& text, const char* option) { return FileName{text, {option}}; };
    if (board) scenario.board = file(*board, "--board");
    if (firmware) scenario.firmware = {file(*firmware, "--firmware")};
    if (odd) scenario.firmware.odd = file(*odd, "--odd");
    if (symbols) scenario.firmware.symbols = file(*symbols, "--symbols");
    if (base) scenario.firmware.base = parse_address(*base, {"--base"});
    if (seed) scenario.conditions.seed = parse_seed(*seed, {"--seed"});
    if (fill) scenario.conditions.fill = parse_fill(*fill, {"--fill"});
    if (fidelity) scenario.conditions.fidelity = parse_fidelity(*fidelity, {"--fidelity"});
    if (emulator) scenario.emulator = parse_differences(*emulator, {"--emulator"});
    for (const std::string& fault : faults) scenario.faults.push_back(fault_from_text(fault, {"--fault"}));
    for (const std::string& setting : settings) {
        const auto [name, value] = split_at_equals(setting, {"--set"}, "clock.frequency=4MHz");
        scenario.settings.push_back(Setting::from(name, value, {"--set"}, {}));
    }
}

}  // namespace boardtwin::cli

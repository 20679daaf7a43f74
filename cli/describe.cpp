// `boardtwin boards` and `boardtwin parts`.
#include <fmt/format.h>

#include <map>
#include <utility>

#include "cli/commands.hpp"
#include "formats/address_space.hpp"
#include "formats/text.hpp"
#include "harness/data_files.hpp"
#include "models/catalogue.hpp"
#include "sim/board/addresses.hpp"
#include "sim/board/board.hpp"

namespace boardtwin::cli {
namespace {

void print_wrapped(const std::vector<std::string>& words, std::string_view first_indent) {
    constexpr std::size_t width = 100;
    std::string line(first_indent);
    for (const std::string& word : words) {
        if (line.size() + word.size() >= width)
            fmt::print("{}\n", std::exchange(line, std::string(first_indent.size(), ' ')));
        line += " " + word;
    }
    fmt::print("{}\n", line);
}

void describe_board(const std::filesystem::path& file) {
    Board board(read_netlist(file, catalogue()), {});
    const Netlist& netlist = board.netlist();
    fmt::print("{}: {}\nfile: {}\n", printable(netlist.name), printable(netlist.description), printable(file.string()));
    if (!netlist.firmware.empty()) fmt::print("default firmware: {}\n", printable(netlist.firmware));
    if (const auto programs = built_in_firmware(netlist.name); !programs.empty()) {
        fmt::print("built-in firmware: {}\n", fmt::join(programs, ", "));
    }
    if (Processor* processor = board.processor()) {
        fmt::print("\nreads, as the wiring decodes them:\n");
        for (const Processor::Region& region : processor->memory_map()) {
            fmt::print("  {:<15}  {}\n", address_text(board, region.first) + "-" + address_text(board, region.last),
                       region.parts);
        }
    }

    fmt::print("\nparts:\n");
    for (const Netlist::Part& part : netlist.parts) {
        std::vector<std::string> words;
        for (const Setting& setting : part.settings)
            words.push_back(printable(setting.parameter + "=" + setting.value));
        const std::string start = fmt::format("  {:<18} {:<18}", part.name, part.type->name);
        print_wrapped(words, words.empty() ? start.substr(0, start.find_last_not_of(' ') + 1) : start);
    }
    std::vector<std::string> nets;
    for (const Net* net : board.named_nets()) nets.push_back(net->name());
    fmt::print("\nnets:\n");
    print_wrapped(nets, " ");
}

std::string limit_text(const Limit& limit) {
    if (limit.values.empty()) return "its " + limit.parameter;
    std::vector<std::string> values;
    values.reserve(limit.values.size());
    for (const double value : limit.values) values.push_back(format_quantity(value, unit_of(limit.rating)));
    return fmt::format("{}{}", fmt::join(values, " / "), limit.parameter.empty() ? "" : " by " + limit.parameter);
}

/// Writes A1 A2 A3 as A1..A3.
std::vector<std::string> in_ranges(const std::vector<std::string>& names) {
    const auto after = [](const std::string& name) {
        const std::size_t digits = name.find_last_not_of("0123456789") + 1;
        return digits < name.size() ? name.substr(0, digits) + std::to_string(std::stoi(name.substr(digits)) + 1) : "";
    };
    std::vector<std::string> ranges;
    for (std::size_t first = 0, last = 0; first < names.size(); first = ++last) {
        while (last + 1 < names.size() && names[last + 1] == after(names[last])) ++last;
        ranges.push_back(last > first ? names[first] + ".." + names[last] : names[first]);
    }
    return ranges;
}

void describe_limits(const PartType& type) {
    std::map<std::pair<Rating, std::string>, std::vector<std::string>> groups;
    for (const PinSpec& pin : type.pins) {
        for (const Limit& limit : pin.limits) groups[{limit.rating, limit_text(limit)}].push_back(pin.name);
    }
    if (!groups.empty()) fmt::print("\nlimits:\n");
    for (const auto& [limit, pins] : groups) {
        print_wrapped(in_ranges(pins), fmt::format("  {:<22} {:<8}", name_of(limit.first), limit.second + ":"));
    }
}

void describe_part(const PartType& type) {
    fmt::print("{}: {}\n", type.name, type.summary);
    if (!type.aliases.empty()) fmt::print("also called: {}\n", fmt::join(type.aliases, ", "));
    if (!type.not_modelled.empty()) fmt::print("not modelled: {}\n", type.not_modelled);

    std::map<std::pair<PinKind, Family>, std::vector<std::string>> groups;
    for (const PinSpec& pin : type.pins) groups[{pin.kind, pin.family}].push_back(pin.name);
    fmt::print("\npins:\n");
    for (const auto& [kind, names] : groups)
        print_wrapped(names, fmt::format("  {:<17} {:<7}", name_of(kind.first), spec_of(kind.second).name));

    describe_limits(type);
    if (!type.registers.empty()) fmt::print("\nregisters:\n");
    for (const RegisterSpec& spec : type.registers) {
        const std::uint32_t offset = type.spaces.empty() ? spec.offset : space::offset_of(spec.offset);
        const std::string at = type.registers.size() < 10 ? std::to_string(offset) : fmt::format("${:02X}", offset);
        fmt::print("  {}  {:<6} {:<14} {}\n", at, spec.access, spec.name, spec.summary);
    }
    if (!type.parameters.empty()) fmt::print("\nparameters:\n");
    for (const ParameterSpec& spec : type.parameters) {
        fmt::print("  {:<18} {:<10} {} ({}{})\n", spec.name, spec.initial, spec.summary, spec.range(),
                   spec.adjustable ? "" : "; fixed for the run");
    }
}

void describe_boards(const Text& name) {
    if (name) return describe_board(find_board({*name, {"boardtwin boards"}}));
    for (const std::filesystem::path& file : built_in_boards()) {
        const Netlist netlist = read_netlist(file, catalogue());
        fmt::print("{:<14} {}\n", netlist.name, netlist.description);
    }
}

void describe_parts(const Text& name) {
    if (name) return describe_part(catalogue().find(*name, {"boardtwin parts"}));
    for (const PartType& type : catalogue().all()) fmt::print("{:<20} {}\n", type.name, type.summary);
}

Command add_listing(CLI::App& command, const char* argument, const char* type, const char* help,
                    void (*describe)(const Text&)) {
    const auto name = std::make_shared<Text>();
    command.add_option(argument, *name, help)->type_name(type);
    return {&command, [name, describe] {
                describe(*name);
                return Exit::passed;
            }};
}

}  // namespace

Command add_boards(CLI::App& app) {
    return add_listing(*app.add_subcommand("boards", "List the built-in boards, or describe a board"), "board", "BOARD",
                       "A built-in board, or a board file", describe_boards);
}

Command add_parts(CLI::App& app) {
    return add_listing(*app.add_subcommand("parts", "List the kinds of part, or describe one"), "type", "TYPE",
                       "Such as MC6850", describe_parts);
}

}  // namespace boardtwin::cli

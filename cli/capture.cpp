// `boardtwin capture decode` and `boardtwin capture compare`.
#include <fmt/format.h>

#include "cli/board_options.hpp"
#include "formats/quantity.hpp"
#include "formats/text.hpp"
#include "harness/capture/capture_command.hpp"
#include "harness/scenario/wait_step.hpp"

namespace boardtwin::cli {
namespace {

struct CaptureArguments : BoardOptions {
    std::string file;
    std::vector<std::string> uarts, pins, streams, nets;
    Text bus, until;
    Text scenario, duration, from, tolerance, drift;
    bool json = false;
};

/// "A1..A3=D0..D2" is three pairs. With no "=", the channels are "".
std::vector<std::pair<std::string, std::string>> with_channels(const std::string& text, const Location& option) {
    const std::size_t equals = text.find('=');
    const std::vector<std::string> names = expand_names(text.substr(0, equals), option);
    std::vector<std::string> channels(names.size());
    if (equals != std::string::npos) {
        // A single channel may have spaces in its name.
        const std::string right = text.substr(equals + 1);
        channels = names.size() == 1 ? std::vector{right} : expand_names(right, option);
    }
    if (names.empty() || names.size() != channels.size()) {
        throw InputError(option,
                         fmt::format("{} has {} names for {} channels", excerpt(text), names.size(), channels.size()),
                         "give as many on each side, such as A1..A4=CH0..CH3");
    }
    std::vector<std::pair<std::string, std::string>> pairs;
    for (std::size_t i = 0; i < names.size(); ++i) pairs.emplace_back(names[i], channels[i]);
    return pairs;
}

DecodeRequest decode_request(const CaptureArguments& arguments) {
    DecodeRequest request;
    for (const std::string& uart : arguments.uarts) request.uarts.push_back(parse_uart_setup(uart, {"--uart"}));
    if (arguments.bus) parse_choice(*arguments.bus, {"68000", "m68000", "mc68000"}, "bus", {"--bus"});
    request.bus = arguments.bus.has_value();
    for (const std::string& text : arguments.pins) {
        split_at_equals(text, {"--pin"}, "AS=CH0");
        for (const auto& [pin, channel] : with_channels(text, {"--pin"})) request.bus_pins[pin] = channel;
    }
    if (arguments.until) request.until = parse_time(*arguments.until, {"--until"});
    return request;
}

CompareRequest compare_request(const CaptureArguments& arguments) {
    if (!arguments.scenario && !arguments.board) {
        throw InputError({"boardtwin capture compare"}, "there is nothing to compare the capture with",
                         "name a scenario after it, or give --board BOARD");
    }
    CompareRequest request;
    if (arguments.scenario) request.scenario = read_scenario(*arguments.scenario);
    arguments.apply_to(request.scenario);
    if (arguments.duration) request.scenario.steps = {wait_step(parse_time(*arguments.duration, {"--for"}), {"--for"})};
    request.open_ended = !arguments.scenario && !arguments.duration;
    request.instruments = arguments.streams;
    for (const std::string& text : arguments.nets) {
        for (const auto& pair : with_channels(text, {"--net"})) request.nets.push_back(pair);
    }
    Tolerances& tolerances = request.tolerances;
    if (arguments.from) tolerances.from = parse_time(*arguments.from, {"--from"});
    if (arguments.tolerance) tolerances.time = parse_time(*arguments.tolerance, {"--tolerance"});
    if (arguments.drift) tolerances.drift = parse_quantity(*arguments.drift, Unit::ratio, {"--drift"});
    if (tolerances.drift < 0 || tolerances.drift > 0.5) {
        throw InputError({"--drift"}, "the drift is not between 0 and 50%", "write a percentage, such as 0.5%");
    }
    return request;
}

void add_decoding_options(CLI::App& command, CaptureArguments& arguments) {
    command.add_option("capture", arguments.file, "A sigrok session (.sr) or a VCD file")
        ->type_name("FILE")
        ->required();
    add_option(command, "--uart", arguments.uarts, "CHANNEL:BAUD[:8N1]", "A serial line; add :inverted for RS-232");
    CLI::Option* bus = add_option(command, "--bus", arguments.bus, "68000", "The bus cycles of a 68000");
    add_option(command, "--pin", arguments.pins, "PINS=CHANNELS", "Bus pins whose channels have other names")
        ->needs(bus);
    add_option(command, "--until", arguments.until, "TIME", "Read only so much of the capture");
    add_json_flag(command, arguments.json);
}

}  // namespace

Command add_capture(CLI::App& app) {
    const auto arguments = std::make_shared<CaptureArguments>();
    CLI::App& command = *app.add_subcommand("capture", "Decode a logic analyser's capture, or compare it with a run");
    command.require_subcommand(1);
    add_decoding_options(*command.add_subcommand("decode", "List its serial bytes or bus cycles"), *arguments);

    CLI::App& compare = *command.add_subcommand("compare", "Find where it first differs from a simulated run");
    add_decoding_options(compare, *arguments);
    CLI::Option* scenario =
        compare.add_option("scenario", arguments->scenario, "What the twin runs")->type_name("FILE");
    const char* group = "The comparison";
    add_option(compare, "--stream", arguments->streams, "PART", "The instrument that a --uart line goes to", group);
    add_option(compare, "--net", arguments->nets, "NETS[=CHANNELS]", "Compare their edges", group);
    add_option(compare, "--for", arguments->duration, "TIME", "How long the twin runs, with no scenario", group)
        ->excludes(scenario);
    add_option(compare, "--from", arguments->from, "TIME", "The capture begins no earlier in the run", group);
    add_option(compare, "--tolerance", arguments->tolerance, "TIME", "How far times may differ", group);
    add_option(compare, "--drift", arguments->drift, "RATIO", "How far the clocks may differ; 0.02% by default", group);
    arguments->add_to(compare);

    return {&command, [arguments, &compare] {
                const auto make = [&] {
                    CaptureRequest request{arguments->file, decode_request(*arguments)};
                    if (compare.parsed()) request.compare = compare_request(*arguments);
                    return request;
                };
                return run_capture_command(std::filesystem::path(arguments->file).stem(), make, arguments->json);
            }};
}

}  // namespace boardtwin::cli

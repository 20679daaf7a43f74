// `boardtwin campaign`: says what is to vary, and how a run's arguments become its scenario.
#include "harness/campaign/campaign.hpp"

#include <cerrno>

#include "cli/runner_options.hpp"
#include "cli/scenario_options.hpp"
#include "formats/text.hpp"
#include "harness/campaign/verdict.hpp"

namespace boardtwin::cli {
namespace {

struct CampaignArguments : ScenarioOptions {
    Text scenario;
    campaign::Request request;
    RunnerArguments runner;
    bool json = false;
};

/// Each run goes through the options of `boardtwin run`, so the command that is printed for it does the same.
Scenario scenario_from(const Fields& words) {
    CLI::App parser;
    ScenarioOptions options;
    Text file;
    parser.add_option("scenario", file);
    options.add_to(parser);
    parse_arguments(parser, words);
    Scenario scenario = file ? read_scenario(*file) : options.direct_scenario();
    options.apply_to(scenario);
    return scenario;
}

Exit start_campaign(const CLI::App& command, const CampaignArguments& arguments) {
    arguments.check(arguments.scenario.has_value(), "boardtwin campaign");
    campaign::Request request = arguments.request;
    request.program = program_invocation_name;
    request.first_seed = arguments.seed;
    for (const std::string& grid : request.vary) {
        if (arguments.fill && same_name(trim(grid.substr(0, grid.find('='))), "fill")) {
            throw InputError({"--fill"}, "the fill is also varied", "leave --fill out");
        }
    }

    CLI::App shared;
    ScenarioOptions unused;
    unused.add_to(shared);
    shared.remove_option(shared.get_option("--seed"));
    if (const Fields& images = command.get_option("--firmware")->results(); images.size() > 1) {
        if (arguments.odd || arguments.symbols) {
            throw InputError({"--firmware"}, "--odd and --symbols belong to one image, and there are several",
                             "give whole images, each with its symbol file beside it");
        }
        request.firmware = images;
        shared.remove_option(shared.get_option("--firmware"));
    }
    request.arguments = options_given(command, shared);
    if (arguments.scenario) request.arguments.insert(request.arguments.begin(), path_argument(*arguments.scenario));
    return campaign::run_campaign(request, scenario_from,
                                  {BOARDTWIN_VERSION, arguments.runner.options(), arguments.json});
}

}  // namespace

Work campaign_work(const Fields& arguments) { return campaign::work(arguments, scenario_from); }

Command add_campaign(CLI::App& app) {
    const auto arguments = std::make_shared<CampaignArguments>();
    campaign::Request& request = arguments->request;
    CLI::App& command = *app.add_subcommand("campaign", "Run one scenario many times, and group its failures by cause");
    command.add_option("scenario", arguments->scenario, "A scenario file")->type_name("FILE");
    add_json_flag(command, arguments->json);

    const char* group = "What varies (every combination is run)";
    add_option(command, "--seeds", request.seeds, "N", "How many seeds; or a range such as 100..199, or a list", group);
    add_option(command, "--vary", request.vary, "PART.PARAM=VALUES",
               "A list such as 4MHz,8MHz, or a range FROM..TO:STEP", group);
    add_option(command, "--tolerance", request.tolerances, "[NAME=]PERCENT",
               "Of every R, L and C, those of a part, or one PART.PARAM; drawn by seed", group);
    CLI::Option* faults = add_option(command, "--faults", request.faults, "FILE",
                                     "A list of faults; or all, for those that diagnose sweeps", group);
    add_option(command, "--near", request.near, "PARTS", "Of all faults, only those of these parts and their nets",
               group)
        ->needs(faults);
    arguments->runner.add_to(command, "Keep finished runs there, resume from them, and write CSV, JSON and HTML");
    arguments->add_to(command);
    command.get_option("--firmware")
        ->take_last()
        ->description("An image or a built-in program; repeat it to try several");
    return {&command, [&command, arguments] { return start_campaign(command, *arguments); }};
}

}  // namespace boardtwin::cli

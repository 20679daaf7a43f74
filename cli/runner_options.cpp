#include "cli/runner_options.hpp"

#include "formats/quantity.hpp"
#include "formats/text.hpp"

namespace boardtwin::cli {

void RunnerArguments::add_to(CLI::App& command, const char* help_for_out) {
    const char* group = "Where the runs are made and kept";
    add_option(command, "-j,--jobs", jobs, "N", "How many runs go at once on this machine; by default one a core",
               group)
        ->check(CLI::Range(1, 128).description(""));
    CLI::Option* cluster =
        add_option(command, "--scheduler", scheduler, "ADDRESS", "Use this Dask cluster instead", group);
    add_option(command, "--wait", wait, "TIME", "How long to wait for it, or for workers; by default 30s", group)
        ->needs(cluster);
    add_option(command, "--out", out, "DIR", help_for_out, group);
}

RunnerOptions RunnerArguments::options() const {
    RunnerOptions chosen{.at_once = jobs, .folder = out};
    if (wait) chosen.patience = parse_time(*wait, {"--wait"});
    if (chosen.patience < seconds(1)) throw InputError({"--wait"}, "no cluster answers that soon", "give 1s or more");
    if (!scheduler) return chosen;
    const std::string address(trim(*scheduler));
    const std::size_t colon = address.find_last_not_of("0123456789");
    const std::string port =
        colon == std::string::npos || colon == 0 || address[colon] != ':' ? "" : address.substr(colon + 1);
    if (port.empty() || port.size() > 5 || std::stoi(port) > 65535) {
        throw InputError({"--scheduler"}, excerpt(address) + " is not a host and a port",
                         "give the address that `dask scheduler` prints, such as tcp://HOST:8786");
    }
    chosen.scheduler = address;
    return chosen;
}

Fields options_given(const CLI::App& command, const CLI::App& wanted) {
    Fields words;
    for (const CLI::Option* option : wanted.get_options()) {
        const std::string name = option->get_name();
        for (const std::string& value : command.get_option(name)->results()) words.insert(words.end(), {name, value});
    }
    return words;
}

std::string path_argument(const std::string& path) { return path.starts_with('-') ? "./" + path : path; }

void parse_arguments(CLI::App& parser, const Fields& arguments) {
    parser.parse(Fields(arguments.rbegin(), arguments.rend()));
}

}  // namespace boardtwin::cli

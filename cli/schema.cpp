// `boardtwin schema`.
#include "cli/commands.hpp"
#include "harness/scenario/scenario.hpp"
#include "harness/schema/schemas.hpp"
#include "models/catalogue.hpp"

namespace boardtwin::cli {

Command add_schema(CLI::App& app) {
    const auto kind = std::make_shared<std::string>();
    CLI::App& command = *app.add_subcommand("schema", "Print the JSON Schema of a kind of file, for editors");
    command.add_option("kind", *kind, "The kind of file")->type_name("board|scenario|bench")->required();
    return {&command, [kind] {
                const std::size_t chosen =
                    parse_choice(*kind, {"board", "scenario", "bench"}, "kind of file", {"boardtwin schema"});
                const Json json = chosen == 0   ? schema::of_board(catalogue())
                                  : chosen == 1 ? schema::of_scenario()
                                                : schema::of_bench();
                fmt::print("{}\n", json.text());
                return Exit::passed;
            }};
}

}  // namespace boardtwin::cli

// The public functions that need no live board.
#include "api/caller.hpp"
#include "formats/output_group.hpp"
#include "formats/quantity.hpp"
#include "harness/run/batch.hpp"
#include "harness/run/run.hpp"
#include "harness/run/run_files.hpp"

namespace boardtwin::api {

std::string version() { return BOARDTWIN_VERSION; }

Time parse_time(std::string_view text) {
    return with_public_errors([&] { return to_public(boardtwin::parse_time(text, {})); });
}

Result run_scenario(const std::filesystem::path& file, const Options& options, const std::filesystem::path& out) {
    Caller caller;
    return caller.call([&] {
        Scenario scenario = read_scenario(file);
        caller.apply(options, scenario);
        RunOptions how{.progress = [&](boardtwin::Time, boardtwin::Time) { return !caller.interrupted(); }};
        if (!out.empty()) how.folder = out;
        OutputGroup files;
        const RunResult result = boardtwin::run_scenario(scenario, how);
        if (!out.empty()) write_json_file(result, out);
        files.commit();
        return to_public(result);
    });
}

std::vector<std::filesystem::path> find_scenarios(const std::filesystem::path& path) {
    return with_public_errors([&] { return boardtwin::find_scenarios({path.string()}); });
}

std::vector<std::string> boards() {
    return with_public_errors([] {
        std::vector<std::string> names;
        for (const std::filesystem::path& file : built_in_boards()) names.push_back(file.stem());
        return names;
    });
}

}  // namespace boardtwin::api

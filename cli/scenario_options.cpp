#include "cli/scenario_options.hpp"

#include <algorithm>

#include "formats/quantity.hpp"
#include "harness/scenario/playback.hpp"
#include "harness/scenario/wait_step.hpp"

namespace boardtwin::cli {
namespace {

Node scalar(const char* key, const std::string& text, const Location& where) {
    return {Node::Kind::scalar, where, key, text};
}
Node map(const char* key, std::vector<Node> entries) {
    Location where = entries.front().where;
    return {Node::Kind::map, std::move(where), key, "", std::move(entries)};
}

std::vector<Node> direct_steps(const ScenarioOptions& arguments) {
    constexpr Time ring_out = milliseconds(200);
    const Time start = arguments.play_at ? parse_time(*arguments.play_at, {"--play-at"}) : Time{};
    std::vector<Node> steps{wait_step(start, {"--for"})};
    Time end;
    const auto play = [&](const std::string& text, const Location& option, const char* key, const char* example) {
        const auto [part, value] = split_at_equals(text, option, example);
        steps.push_back(map("", {map("play", {scalar("into", part, option), scalar(key, value, option)})}));
        return FileName{value, option};
    };
    for (const std::string& text : arguments.tone) play(text, {"--tone"}, "tone", "mic=220Hz");
    for (const std::string& text : arguments.play) {
        const FileName file = play(text, {"--play"}, "file", "mic=voice.wav");
        if (!arguments.duration) end = std::max(end, start + playing_time(file) + ring_out);
    }
    if (arguments.duration) end = parse_time(*arguments.duration, {"--for"});
    if (end < start) throw InputError({"--play-at"}, "the run ends before that", "give a longer --for");
    steps.push_back(wait_step(end - start, {"--for"}));
    return steps;
}

}  // namespace

void ScenarioOptions::add_to(CLI::App& command) {
    BoardOptions::add_to(command);
    const char* group = "With no scenario";
    add_option(command, "--for", duration, "TIME", "How long to run; by default, to the end of --play", group);
    add_option(command, "--play", play, "PART=FILE",
               "Play a recording into mic, or a MIDI file or capture into midi_in", group);
    add_option(command, "--tone", tone, "PART=FREQUENCY", "Play a sine wave", group);
    add_option(command, "--play-at", play_at, "TIME", "When they start; by default, at power-on", group);
}

void ScenarioOptions::check(bool has_file, const char* command) const {
    if (has_file) {
        if (!duration && !play_at && play.empty() && tone.empty()) return;
        throw InputError({command}, "--for, --play and --tone cannot go with a scenario",
                         "put them in the scenario as `wait`, `play` and `tone` steps");
    }
    if (!board)
        throw InputError({command}, "there is nothing to run", "name a scenario, or give --board BOARD --for TIME");
    if (!duration && play.empty())
        throw InputError({command}, "the run has no length", "add --for TIME, such as --for 5s");
}

std::string ScenarioOptions::direct_name() const { return std::filesystem::path(board.value_or("")).stem(); }

Scenario ScenarioOptions::direct_scenario() const { return {.name = direct_name(), .steps = direct_steps(*this)}; }

}  // namespace boardtwin::cli

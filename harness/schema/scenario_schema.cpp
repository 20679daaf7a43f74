#include "harness/diagnose/behaviour.hpp"
#include "harness/faults/emulator.hpp"
#include "harness/scenario/vocabulary.hpp"
#include "harness/schema/builder.hpp"
#include "harness/schema/schemas.hpp"
#include "sim/findings.hpp"

namespace boardtwin::schema {
namespace {

using KeyList = std::vector<Key>;

KeyList operator+(KeyList first, const KeyList& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

KeyList limit_keys() {
    return {{"equals", "text", "The value that is wanted"},
            {"tolerance", "text", "How far it may be from `equals`: a value or a percentage"},
            {"above", "text", "The lower limit"},
            {"below", "text", "The upper limit"}};
}

KeyList gauge_subjects() {
    return {
        {"pitch", "text", "The speaker whose fundamental is judged", "equals tolerance above below"},
        {"level", "text", "The speaker whose RMS level is judged", "equals tolerance above below"},
        {"harmonic", "text", "The speaker whose harmonic `number` is judged", "number equals tolerance above below"},
        {"distortion", "text", "The speaker whose distortion is judged", "equals tolerance above below"},
        {"latency", "text", "The speaker whose delay after the last stimulus is judged",
         "to equals tolerance above below"},
        {"number", "integer", "Which harmonic"}};
}

Json condition() {
    const KeyList subjects{
        {"from", "text", "The instrument that is to receive something",
         "text bytes message note_on note_off poly_pressure control_change program_change channel_pressure pitch_bend "
         "velocity value channel"},
        {"net", "names", "A net that `is` in a state, or nets that hold a number", "is equals tolerance above below"},
        {"voltage", "text", "The net whose voltage is judged", "equals tolerance above below"},
        {"frequency", "text", "The net whose frequency is judged", "equals tolerance above below"},
        {"memory", "text", "The address or symbol whose value is judged", "size equals tolerance above below"},
        {"reaches", "text", "The address or symbol of an instruction", "register equals tolerance above below"},
        {"finding", "finding", "A kind of finding that is to be reported", "at"},
        {"sound", "text", "The speaker that is to sound", ""},
        {"silence", "text", "The speaker that is to be silent", ""},
        {"note", "text", "The speaker that is to play a note", "lasts gap equals tolerance above below"},
    };
    const KeyList details{
        {"within", "time", "When the window closes, from the step's start"},
        {"after", "time", "When the window opens"},
        {"for", "time", "In `expect`, how long a state must last; in `never`, the window's length"},
        {"text", "text", "Characters that arrive"},
        {"bytes", "names", "Bytes that arrive, as in \"90 3C 7F\""},
        {"message", "message", "A type of MIDI message"},
        {"note_on", "text", "A note such as A3, or any"},
        {"note_off", "text", "A note such as A3, or any"},
        {"poly_pressure", "text", "A note such as A3, or any"},
        {"control_change", "text", "A controller's number, or any"},
        {"program_change", "text", "A program's number as sent, or any"},
        {"channel_pressure", "text", "A number, or any"},
        {"pitch_bend", "text", "0 to 16383, or any"},
        {"velocity", "integer", "0 to 127"},
        {"value", "integer", "The second byte of a control change or poly pressure"},
        {"channel", "integer", "1 to 16"},
        {"is", "state", "The state of the net"},
        {"size", "size", "By default byte"},
        {"register", "text", "The register that is judged there"},
        {"at", "text", "The address or symbol of the finding"},
        {"to", "text", "sound, or silence"},
        {"lasts", "time_limits", "The note's length"},
        {"gap", "time_limits", "The rest before the note"},
    };
    return record(subjects + gauge_subjects() + details + limit_keys());
}

Json measure_step() {
    const KeyList keys{
        {"from", "text", "The instruction from which CPU clocks are counted", "to count equals tolerance above below"},
        {"to", "text", "The instruction up to which they are counted; of a latency, sound or silence"},
        {"count", "integer", "How many passes"},
        {"name", "text", "Its name in the result"},
        {"within", "time", "How long to wait; by default 1s"},
        {"for", "time", "Measures all this time"},
    };
    return record(keys + gauge_subjects() + limit_keys());
}

void define_signal_steps(Json& definitions) {
    const KeyList signal{{"into", "text", "A microphone, an analog net or a MIDI source; by default mic"},
                         {"for", "time", "Ends it after this time"},
                         {"wait", "flag", "Stays in this step until the signal ends"}};
    const Key peak{"level", "ratio", "The peak: volts, dB, or a fraction of full scale"};
    const KeyList play{{"file", "text", "A recording, a MIDI file or a capture"},
                       {"tone", "text", "A frequency or a note"},
                       {"channel", "text", "The MIDI line of a capture"},
                       peak};
    const KeyList tone{{"frequency", "text", "Such as 220Hz", ""}, {"note", "text", "Such as A3", ""}, peak};
    definitions.add("play", record(play + signal))
        .add("tone", record(tone + signal))
        .add("level", record(KeyList{{"voltage", "ratio", "The level to hold"}} + signal, {"voltage"}));
}

Json send_step() {
    return record({{"to", "text", "The instrument that sends it"},
                   {"text", "text", "Characters", ""},
                   {"bytes", "names", "Bytes, as in \"0D 0A\"", ""},
                   {"file", "text", "A file whose bytes are sent", ""},
                   {"note", "names", "MIDI notes to start and then end", "velocity channel for"},
                   {"note_on", "names", "MIDI notes to start", "velocity channel"},
                   {"note_off", "names", "MIDI notes to end", "velocity channel"},
                   {"velocity", "integer", "0 to 127"},
                   {"channel", "integer", "1 to 16"},
                   {"for", "time", "The length of the notes; by default 100ms"}},
                  {"to"});
}

void define_steps(Json& definitions) {
    KeyList known{
        {"wait", "time", "Lets time pass"},
        {"play", "play", "Starts a recording, a MIDI file or a capture"},
        {"tone", "tone", "Starts a sine"},
        {"level", "level", "Holds a steady level"},
        {"send", "send", "Queues text, bytes or MIDI notes"},
        {"press", "press", "Holds buttons down for a time"},
        {"hold", "keys", "Presses keys, and leaves them down"},
        {"release", "keys", "Lets keys go"},
        {"set", "settings", "Changes parameters: PART.PARAMETER: VALUE"},
        {"write", "write", "Changes RAM or ROM"},
        {"reset", "pause", "Presses the button named reset; by default for 10ms"},
        {"power_cycle", "pause", "Turns the board off; by default for 1s"},
        {"expect", "condition", "Waits for a condition, and fails if it is not met in time"},
        {"never", "condition", "Fails if a condition is met"},
        {"measure", "measure", "Counts CPU clocks between two instructions, or measures a sound"},
        {"fault", "fault", "Starts a fault"},
    };
    KeyList steps;
    for (const std::string& name : step_names()) steps.push_back(key_named(known, name));
    const Json named = record(steps).add("minProperties", 1).add("maxProperties", 1);
    const Json step = any_of({named, choice({"reset", "power_cycle"})});

    const Key key{"key", "names", "A button or key, or a list of them"};
    const Key length{"for", "time", "How long"};
    const Json usual = Json::object({{"enum", Json::array({Json(), true})}});
    define_signal_steps(definitions);
    definitions.add("steps", Json::object({{"type", "array"}, {"minItems", 1}, {"items", step}}))
        .add("send", send_step())
        .add("press", any_of({refer_to("names"), record({key, length}, {"key"})}))
        .add("keys", any_of({refer_to("names"), record({key}, {"key"})}))
        .add("pause", any_of({refer_to("time"), record({length}), usual}))
        .add("write", record({{"memory", "text", "An address or a symbol"},
                              {"size", "size", "By default byte"},
                              {"value", "integer", "What is written"}},
                             {"memory", "value"}))
        .add("condition", condition())
        .add("measure", measure_step())
        .add("message", choice(midi_types()))
        .add("state", choice(net_state_names()))
        .add("size", choice({"byte", "word", "long"}))
        .add("time_limits", any_of({refer_to("time"), record(limit_keys())}));
}

void define_set_up(Json& definitions) {
    const Json files = record({{"file", "text", "The image", ""},
                               {"even", "text", "The image of the even bytes", "odd"},
                               {"odd", "text", "The image of the odd bytes"},
                               {"base", "integer", "Where a raw binary, or the halves, start"},
                               {"symbols", "text", "An ELF file, a map or a listing"}});
    const Json window = record({{"nets", "names", "The nets, or all"},
                                {"from", "time", "When the trace begins"},
                                {"until", "time", "When it ends"}},
                               {"nets"});
    const KeyList search{{"vary", "text", "The PART.PARAMETER whose limit is to be found"},
                         {"from", "text", "A value at which the steps pass"},
                         {"to", "text", "A value at which they fail"},
                         {"resolution", "text", "By default a thousandth of the range"}};
    const Json results = record({{"stand_alone", "symptom", "What the real board did by itself"},
                                 {"emulator", "symptom", "What it did under the emulator"},
                                 {"probes", "probes", "Nets, and what a logic probe showed on them"}});
    const Json switches = matching(fmt::format(R"(^({}([\s,]+|$))+$)", any_spelling(difference_names())),
                                   fmt::format("The switches are {}", fmt::join(difference_names(), ", ")));
    definitions.add("board", board_name())
        .add("firmware", any_of({refer_to("text"), files}))
        .add("fill", any_of({choice({"random"}), refer_to("integer"), matching("^[0-9A-Fa-f]{2}$", "Give a byte")}))
        .add("fidelity", choice({"transaction", "pin"}))
        .add("finding", choice(finding_kind_names()))
        .add("findings", one_or_list_of(refer_to("finding")))
        .add("trace", any_of({refer_to("names"), window}))
        .add("emulator", any_of({choice({"all", "none", "true", "false", "yes", "no", "on", "off"}), switches,
                                 list_of(choice(difference_names()))}))
        .add("symptom", choice(symptom_names()))
        .add("probes", map_of(choice(reading_names())))
        .add("observed", any_of({refer_to("symptom"), results}))
        .add("searches", one_or_list_of(record(search + limit_keys(), {"vary", "from", "to"})));
}

}  // namespace

Json of_scenario() {
    Json definitions = basic_definitions();
    define_changes(definitions);
    define_steps(definitions);
    define_set_up(definitions);
    const Json root = record({{"format", "format", "The version of this file's format"},
                              {"name", "text", "By default the file's name"},
                              {"description", "text", "What the scenario shows"},
                              {"board", "board", "A built-in board, or a board file"},
                              {"firmware", "firmware", "A file, a built-in program, or none; by default the board's"},
                              {"fill", "fill", "What RAM holds at power-on: random, or a byte"},
                              {"seed", "integer", "A run depends only on its inputs and this"},
                              {"fidelity", "fidelity", "pin drives every bus cycle over the nets"},
                              {"set", "settings", "PART.PARAMETER: VALUE pairs"},
                              {"allow", "findings", "Kinds of finding that do not end the run"},
                              {"trace", "trace", "Nets for trace.vcd"},
                              {"faults", "faults", "Faults, whose times count from power-on"},
                              {"emulator", "emulator", "Runs under an in-circuit emulator: all, or some switches"},
                              {"observed", "observed", "What the real board did, for `boardtwin diagnose`"},
                              {"search", "searches", "Parameters whose limits are to be found"},
                              {"steps", "steps", "What happens, from power-on"}},
                             {"steps"});
    return document("boardtwin scenario", root, definitions);
}

}  // namespace boardtwin::schema

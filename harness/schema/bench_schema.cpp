#include <set>

#include "harness/schema/builder.hpp"
#include "harness/schema/schemas.hpp"
#include "hil/kinds.hpp"

namespace boardtwin::schema {
namespace {

/// That each adapter takes the common keys and its own.
Json adapter_rules(const std::vector<Key>& common, std::vector<Key> all) {
    return Json::lines(hil::adapter_kinds(), [&](const hil::AdapterKind& kind) {
        std::set<std::string> allowed;
        for (const Key& key : common) allowed.emplace(key.name);
        for (const std::string& name : kind.keys) allowed.emplace(key_named(all, name).name);
        const Json names = Json::object({{"enum", Names(allowed.begin(), allowed.end())}});
        return Json::object({{"if", Json::object({{"properties", Json::object({{"adapter", choice({kind.name})}})}})},
                             {"then", Json::object({{"propertyNames", names}})}});
    });
}

}  // namespace

Json of_bench() {
    Names adapters;
    std::string adapter_help = "What the real parts are wired to";
    for (const hil::AdapterKind& kind : hil::adapter_kinds()) {
        adapters.push_back(kind.name);
        adapter_help += fmt::format("\n{}: {}", kind.name, kind.summary);
    }
    const std::vector<Key> common{
        {"format", "format", "The version of this file's format"},
        {"description", "text", "What is on the bench"},
        {"adapter", "adapter", adapter_help},
        {"board", "board", "For `hil wiring` with no scenario"},
        {"parts", "names", "The real parts, by their names on the board"},
        {"pins", "wires", "A pin, PART.PIN or net, and the adapter's pins, voltage or clock that it gets"},
        {"ranges", "ranges", "What the adapter's span stands for on an analog pin, as in amp.IN: [-1V, 1V]"},
        {"timing", "timing", "Whether simulated time waits for the adapter"},
        {"latency", "time", "How late the real outputs reach the board"},
        {"sample_rate", "frequency", "Of analog wires, or of a logic analyser"},
        {"supply", "voltage", "Of the real parts"},
        {"level_shifter", "voltage", "The supply on the parts' side of one"},
        {"shadow", "shadow", "Compares the real parts with their models: true, or the tolerances"},
        {"virtual", "virtual", "What is wrong with the parts on the virtual bench"},
    };
    std::vector<Key> all{
        {"port", "text", "The device, such as /dev/ttyACM0"},
        {"serial", "text", "The serial number of the FTDI chip"},
        {"link", "link", "A fault of the link to the virtual pod"},
        {"baud", "baud", "By default 9600"},
        {"frame", "text", "By default 8N1"},
        {"input", "text", "A MIDI device or named pipe to read"},
        {"output", "text", "A MIDI device or named pipe to write"},
        {"file", "text", "A .sr or VCD capture, in place of a live analyser"},
        {"driver", "text", "As sigrok-cli's --driver takes it"},
        {"channels", "channels", "The analyser's channels"},
    };
    all.insert(all.begin(), common.begin(), common.end());

    const Json tolerances = record({{"time", "time", "How far an edge may be off"},
                                    {"counts", "integer", "How far a number that is read may be off"},
                                    {"analog", "ratio", "How far an analog wire may be off, of its range"},
                                    {"from", "time", "When the comparison begins"}});
    Json definitions = basic_definitions();
    define_changes(definitions);
    definitions.add("adapter", choice(adapters))
        .add("board", board_name())
        .add("wires", map_of(refer_to("names")))
        .add("ranges", map_of(list_of(refer_to("ratio")).add("minItems", 2).add("maxItems", 2)))
        .add("timing", choice({"stepped", "realtime"}))
        .add("shadow", any_of({refer_to("flag"), tolerances}))
        .add("virtual", record({{"faults", "faults", "Timed by the pod's clock"},
                                {"set", "settings", "PART.PARAMETER: VALUE pairs"}}))
        .add("link_fault", choice({"unplugged", "silent", "corrupt-reply", "corrupt-request", "wrong-version"}))
        .add("link", record({{"fault", "link_fault", "What goes wrong"}, {"after", "integer", "How many round trips"}},
                            {"fault"}))
        .add("channels", list_of(refer_to("text")));
    return document("boardtwin bench", record(all, {"adapter"}).add("allOf", adapter_rules(common, all)), definitions);
}

}  // namespace boardtwin::schema

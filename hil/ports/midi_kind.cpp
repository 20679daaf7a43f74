// The adapter `midi`: a raw MIDI device of ALSA, or two pipes.
#include <fcntl.h>
#include <fmt/format.h>

#include <cstdio>
#include <fstream>

#include "hil/ports/byte_adapter.hpp"

namespace boardtwin::hil {
namespace {

constexpr int midi_in_pin = 1;

/// `port` stands for both directions.
const Node* midi_port_key(const Node& keys, const char* direction) {
    const Node* both = keys.find("port");
    const Node* one = keys.find(direction);
    if (both != nullptr && one != nullptr) {
        throw InputError(one->where, fmt::format("`{}` cannot go with `port`", direction), "give `input` and `output`");
    }
    return both != nullptr ? both : one;
}

Capabilities describe_midi(const Request& request) {
    const bool sends = midi_port_key(request.keys, "output") != nullptr;
    const bool receives = midi_port_key(request.keys, "input") != nullptr;
    if (!sends && !receives) {
        throw InputError(request.keys.where, "the bench names no MIDI port",
                         "add a line such as `port: /dev/snd/midiC1D0`; `boardtwin hil list` shows the ports");
    }
    return {.name = "MIDI port",
            .pins = {{.name = "OUT", .drives = sends, .senses = false},
                     {.name = "IN", .drives = false, .senses = receives}},
            .timings = {Timing::realtime},
            .serial = SerialChannel{31250},
            .round_trip = milliseconds(2)};
}

std::unique_ptr<Adapter> open_midi(const Request& request, const Setup& setup) {
    const auto port = [&](const char* key, int access) -> std::shared_ptr<Port> {
        const Node* node = request.keys.find(key);
        if (node == nullptr) return nullptr;
        const std::string path = request.folder / node->text();
        return std::make_shared<Port>(path, access, "the MIDI port " + path);
    };
    if (const auto both = port("port", O_RDWR)) {
        return std::make_unique<ByteAdapter>(both, both, midi_in_pin, setup.latency);
    }
    const auto input = port("input", O_RDONLY);
    return std::make_unique<ByteAdapter>(input, port("output", O_WRONLY), midi_in_pin, setup.latency);
}

std::vector<Found> find_midi_ports() {
    return find_ports("/dev/snd", "/dev/snd", [](const std::filesystem::path& entry) -> std::string {
        unsigned card = 0, device = 0;
        if (std::sscanf(entry.filename().c_str(), "midiC%3uD%3u", &card, &device) != 2) return "";
        std::string name;
        std::getline(std::ifstream(fmt::format("/proc/asound/card{}/midi{}", card, device)), name);
        return name.empty() ? "MIDI port" : name;
    });
}

}  // namespace

AdapterKind midi_kind() {
    return {"midi", "a USB MIDI port", {"port", "input", "output"}, describe_midi, open_midi, find_midi_ports};
}

}  // namespace boardtwin::hil

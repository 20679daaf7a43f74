#include "api/step_needs.hpp"

#include "formats/scan.hpp"
#include "harness/audio/sound_steps.hpp"
#include "harness/scenario/step.hpp"
#include "harness/scenario/vocabulary.hpp"

namespace boardtwin {

StepNeeds::StepNeeds(const Node& step) {
    const Node body = body_of_step(step);
    const std::vector<std::string> names = step_names();
    const std::string& name = names[parse_choice(body.key, names, "step", body.where)];
    const auto key = [&](std::string_view word) { return body.kind == Node::Kind::map ? body.find(word) : nullptr; };

    if (formats::is_one_of(name, "expect never measure") && body.kind == Node::Kind::map && is_about_sound(body)) {
        hearing = key("note") != nullptr ? Hearing::notes : Hearing::sound;
    }
    if (name == "fault") fault = parse_fault(body);
    if (const Node* file = key("file"); file != nullptr && name == "play") played_file = file->text();
    restarts = formats::is_one_of(name, "reset power_cycle");
    fits_a_lockup = restarts || formats::is_one_of(name, "set write hold release") ||
                    (name == "expect" && key("finding") != nullptr);
}

bool StepNeeds::lacks_room_in(const Netlist& netlist) const {
    if (!fault) return false;
    Netlist wider = netlist;
    make_room_for(*fault, wider);
    for (std::size_t part = 0; part < netlist.parts.size(); ++part) {
        for (std::size_t pin = 0; pin < netlist.parts[part].pins.size(); ++pin) {
            if (wider.parts[part].pins[pin].separable != netlist.parts[part].pins[pin].separable) return true;
        }
    }
    return false;
}

}  // namespace boardtwin

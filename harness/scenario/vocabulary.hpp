// The words that steps are written in, for the schema.
#pragma once

#include <string>
#include <vector>

namespace boardtwin {

std::vector<std::string> step_names();
const std::vector<std::string>& net_state_names();
/// In the order of MidiMessage::Type.
const std::vector<std::string>& midi_types();

}  // namespace boardtwin

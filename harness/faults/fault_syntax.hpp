// The keys of each kind of fault.
#pragma once

#include <array>

namespace boardtwin {

struct FaultSyntax {
    const char* key;
    const char* other_keys;
    bool on_nets = false;
};

/// In the order of Fault::Kind.
inline constexpr std::array fault_syntax{FaultSyntax{"open", "for every width", true},
                                         FaultSyntax{"stuck", "level for every width", true},
                                         FaultSyntax{"short", "for every width", true},
                                         FaultSyntax{"delay", "by for every width", true},
                                         FaultSyntax{"glitch", "level for every width", true},
                                         FaultSyntax{"flip", "bit bytes for every"},
                                         FaultSyntax{"ramp", ""},
                                         FaultSyntax{"brown_out", "for every width"},
                                         FaultSyntax{"clock", "error for every width"},
                                         FaultSyntax{"value", "error for every width"},
                                         FaultSyntax{"tolerance", "of for"}};

}  // namespace boardtwin

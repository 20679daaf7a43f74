// Carries a property of single bits, such as being undefined, from a flow's sources to its result.
#pragma once

#include <algorithm>
#include <cstdint>

#include "sim/effect.hpp"

namespace boardtwin {

struct Tainted {
    std::uint32_t result = 0;
    std::uint32_t flags = 0;
};

/// `first` and `second` are the tainted bits of the sources.
inline Tainted spread_taint(const Flow& flow, std::uint32_t first, std::uint32_t second) {
    using enum Flow::Spread;
    first &= flow.matters[0] & flow.from[0].all_bits();
    second &= flow.matters[1] & flow.from[1].all_bits();
    const std::uint32_t both = first | second;
    if (both == 0) return {};

    const unsigned width = 8 * std::max<unsigned>(flow.to.size, 1);  // Nowhere has no size.
    const std::uint64_t wide = first;
    std::uint32_t bits = both;
    switch (flow.spread) {
        case same_bit: break;
        case shift:
            bits = second != 0 ? ~0U : flow.distance >= 0 ? wide << flow.distance : wide >> -flow.distance;
            break;
        case rotate: bits = second != 0 ? ~0U : wide << flow.distance | wide >> (width - flow.distance); break;
        case extend: bits |= first >> (8 * flow.from[0].size - 1) != 0 ? ~flow.from[0].all_bits() : 0; break;
        case upward:
        case step: bits |= -both; break;
        case everywhere:
        case compare: bits = ~0U;
    }
    bits &= flow.to.all_bits();
    if (flow.spread >= upward) return {bits, flag::all};
    return {bits, (bits != 0 ? flag::zero : 0) | (bits >> (width - 1) != 0 ? flag::negative : 0) |
                      ((first & flow.carry_from) != 0 ? flag::carry : 0)};
}

/// Replaces the bits of a register's word that the place covers.
inline void set_taint(std::uint32_t& word, const Place& place, std::uint32_t bits) {
    word = (word & ~place.all_bits()) | (bits & place.all_bits());
}

}  // namespace boardtwin

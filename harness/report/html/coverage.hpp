// The firmware's code, with what ran and what did not.
#pragma once

#include <map>

#include "formats/json.hpp"
#include "formats/symbols/symbols.hpp"
#include "sim/roles.hpp"

namespace boardtwin::html {

struct Site {
    Processor::Instruction instruction;  ///< As it was when it first ran.
    std::int64_t runs = 0;
    std::int64_t cycles = 0;
};
using Sites = std::map<std::uint32_t, Site>;

constexpr std::size_t most_sites = 30'000;

/// An image does not say which of its bytes are code. To the instructions that ran, this adds those that they can reach
/// and the routines at code labels, and groups them all by label, or by routine where there is none. A line is
/// [address, text, runs, cycles, the symbol that it jumps to].
Json coverage_json(Sites sites, Processor& processor, const SymbolTable& symbols);

}  // namespace boardtwin::html

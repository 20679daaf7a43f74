// Addresses as users write and read them, on a CPU with one memory or several.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "sim/board/board.hpp"

namespace boardtwin {

/// "$00061C", or "D:$30" outside the code of a CPU with several memories.
std::string address_text(const Board& board, std::uint32_t address);
/// The name of the CPU's own register at this address; empty if there is none.
std::string register_name(const Board& board, std::uint32_t address);

/// A number, with the prefix of a memory or without; or else a symbol or a register of the CPU, with an optional
/// +offset.
std::uint32_t find_address(const Board& board, std::string_view text, const Location& where);
/// The same, but refuses a bare number where that could be in any of several memories.
std::uint32_t find_data_address(const Board& board, std::string_view text, const Location& where);

/// Whether Processor::poke() would take a byte there. Unlike a poke, this leaves the byte unwritten to the monitors.
bool can_poke(Processor& cpu, std::uint32_t address);

}  // namespace boardtwin

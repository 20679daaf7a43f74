// A CPU with separate memories for code and data still has one range of addresses here. Code starts at 0, and the top
// byte of any other address says which memory is meant.
#pragma once

#include <cstdint>

namespace boardtwin::space {

constexpr std::uint32_t data = 0x01000000;      ///< An 8051's internal RAM; a PIC's file registers.
constexpr std::uint32_t special = 0x02000000;   ///< An 8051's special function registers, from $80.
constexpr std::uint32_t external = 0x03000000;  ///< What MOVX reaches.
constexpr std::uint32_t eeprom = 0x04000000;

constexpr std::uint32_t pic_eeprom_in_image = 0xF00000;  ///< Where a PIC18's tools put `eeprom`.

constexpr std::uint32_t offset_of(std::uint32_t address) { return address & 0xFFFFFF; }

}  // namespace boardtwin::space

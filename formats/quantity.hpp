// Numbers as people type them: 250ms, 8 MHz, 4.7k, 4k7, 47µF, $8000. Every parser throws InputError at `where`.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "formats/error.hpp"
#include "formats/units.hpp"

namespace boardtwin {

/// Time, frequency, voltage, current, capacitance and inductance need their unit, except for a plain 0.
/// A ratio is a plain number, a percentage, or an amplitude in dB or dBFS.
enum class Unit { ratio, second, hertz, volt, ampere, ohm, farad, henry, baud };

/// The finite value in base units.
double parse_quantity(std::string_view text, Unit unit, const Location& where);
/// From 0 to longest_time; "min" and "h" are units too.
Time parse_time(std::string_view text, const Location& where);
/// Decimal (also with leading zeros), 0x1F, $1F, 0b101 or %101; sizes may end in K, KB, KiB, M, MB or MiB (all binary).
std::int64_t parse_integer(std::string_view text, const Location& where);
/// true, yes, on, 1 or false, no, off, 0.
bool parse_flag(std::string_view text, const Location& where);

/// Four significant digits with an SI prefix, which parse_quantity reads back: "33.76 ms", "8 MHz", "4.7 kΩ".
std::string format_quantity(double value, Unit unit);
std::string format_time(Time time);
/// In base units and to twelve digits, for parse_quantity to read back: "0.0337612 s".
std::string format_in_full(double value, Unit unit);

}  // namespace boardtwin

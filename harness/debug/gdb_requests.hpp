// Answers what GDB asks while the board stands still. It knows neither the socket nor the simulation.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/symbols/symbols.hpp"
#include "harness/debug/stop_points.hpp"

namespace boardtwin::gdb {

/// Registers have GDB's numbers.
class Debuggee {
public:
    virtual ~Debuggee() = default;

    /// GDB's target.xml.
    virtual std::string description() const = 0;
    virtual bool big_endian() const = 0;
    virtual const SymbolTable& symbols() const = 0;
    /// The answer to `monitor time`.
    virtual std::string time_text() const = 0;
    virtual std::vector<std::uint32_t> registers() const = 0;
    virtual std::optional<std::uint8_t> peek(std::uint32_t address) const = 0;
    virtual bool write_register(std::size_t number, std::uint32_t value) = 0;
    virtual bool write_memory(std::uint32_t address, const std::string& bytes) = 0;
};

/// Empty for a request that leaves the board where it is.
std::optional<Motion> motion_of(std::string_view request);

class Responder {
public:
    Responder(Debuggee& debuggee, StopPoints& points) : debuggee_(debuggee), points_(points) {}

    std::string answer(std::string_view request);

private:
    std::string read_description(std::string_view request) const;
    std::string serve_symbol_file(std::string_view request);
    std::string read_registers() const;
    std::string write_register(std::string_view request);
    std::string read_memory(std::string_view request) const;
    std::string write_memory(std::string_view request);
    std::string set_point(std::string_view request, bool insert);
    std::string monitor(std::string_view command) const;

    Debuggee& debuggee_;
    StopPoints& points_;
    std::string symbol_file_;
};

}  // namespace boardtwin::gdb

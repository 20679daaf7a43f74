#include "harness/debug/gdb_requests.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/byte_order.hpp"
#include "harness/debug/gdb_fields.hpp"
#include "harness/debug/gdb_packets.hpp"
#include "harness/debug/symbol_file.hpp"

namespace boardtwin::gdb {
namespace {

constexpr const char* refused = "E01";
constexpr std::string_view symbol_file_name = "/firmware-symbols";
constexpr std::size_t most_breakpoints = 4096, most_watchpoints = 256;

}  // namespace

std::optional<Motion> motion_of(std::string_view request) {
    // A board has no use for the signal that C and S pass on.
    if (request == "c" || (request.size() == 3 && request[0] == 'C')) return Motion::run;
    if (request == "s" || (request.size() == 3 && request[0] == 'S')) return Motion::step;
    if (request == "bc") return Motion::run_back;
    if (request == "bs") return Motion::step_back;
    if (request == "k") return Motion::quit;
    return std::nullopt;
}

std::string Responder::answer(std::string_view request) {
    try {
        if (request == "?") return "T05";
        if (request == "g") return read_registers();
        if (take_prefix(request, "P")) return write_register(request);
        if (take_prefix(request, "m")) return read_memory(request);
        if (take_prefix(request, "M")) return write_memory(request);
        if (take_prefix(request, "Z")) return set_point(request, true);
        if (take_prefix(request, "z")) return set_point(request, false);
        if (take_prefix(request, "qXfer:features:read:target.xml:")) return read_description(request);
        if (request.starts_with("qXfer:exec-file:read:")) return fmt::format("l{}", symbol_file_name);
        if (take_prefix(request, "vFile:")) return serve_symbol_file(request);
        if (take_prefix(request, "qRcmd,")) return to_hex(monitor(from_hex(request)));
    } catch (const Malformed&) {
        return refused;
    }
    if (request.starts_with("qSupported")) {
        return fmt::format(
            "PacketSize={:x};QStartNoAckMode+;qXfer:features:read+;qXfer:exec-file:read+;"
            "swbreak+;hwbreak+;ReverseStep+;ReverseContinue+",
            longest_payload);
    }
    // The program counts as started by GDB, so leaving GDB ends the server.
    if (request == "qAttached") return "0";
    return request == "QStartNoAckMode" || request.starts_with("H") ? "OK" : "";
}

std::string Responder::read_description(std::string_view request) const {
    const std::string xml = debuggee_.description();
    const std::size_t offset = std::min<std::size_t>(take_number(request, ","), xml.size());
    const std::size_t length = take_number(request);
    return (offset + length < xml.size() ? "m" : "l") + xml.substr(offset, length);
}

/// The one file that exists, and only in memory. The host's files are never touched.
std::string Responder::serve_symbol_file(std::string_view request) {
    if (take_prefix(request, "open:")) {
        if (!request.starts_with(to_hex(symbol_file_name) + ",")) return "F-1,2";
        symbol_file_ = symbol_file(debuggee_.symbols(), debuggee_.big_endian());
        return "F1";
    }
    if (!take_prefix(request, "pread:1,")) return request.starts_with("close:") ? "F0" : "";
    const std::size_t length = std::min<std::size_t>(take_number(request, ","), longest_payload / 4);
    const std::string bytes =
        symbol_file_.substr(std::min<std::size_t>(take_number(request), symbol_file_.size()), length);
    return fmt::format("F{:x};{}", bytes.size(), escaped(bytes));
}

std::string Responder::read_registers() const {
    const auto bytes_of = debuggee_.big_endian() ? formats::big_endian_bytes : formats::little_endian_bytes;
    std::string bytes;
    for (const std::uint32_t value : debuggee_.registers()) bytes += bytes_of(value, 4);
    return to_hex(bytes);
}

std::string Responder::write_register(std::string_view request) {
    const std::size_t number = take_number(request, "=");
    const std::string bytes = from_hex(request);
    if (number >= debuggee_.registers().size() || bytes.size() != 4) return refused;
    const auto order = debuggee_.big_endian() ? formats::ByteOrder::big : formats::ByteOrder::little;
    return debuggee_.write_register(number, formats::to_number(bytes, order)) ? "OK" : refused;
}

std::string Responder::read_memory(std::string_view request) const {
    const std::uint32_t address = take_number(request, ",");
    const std::size_t length = std::min<std::size_t>(take_number(request), longest_payload / 2);
    std::string bytes;
    while (bytes.size() < length) {
        const std::optional<std::uint8_t> byte = debuggee_.peek(address + bytes.size());
        if (!byte) break;
        bytes += static_cast<char>(*byte);
    }
    return bytes.empty() ? refused : to_hex(bytes);
}

std::string Responder::write_memory(std::string_view request) {
    const std::uint32_t address = take_number(request, ",");
    const std::size_t length = take_number(request, ":");
    const std::string bytes = from_hex(request);
    return bytes.size() == length && debuggee_.write_memory(address, bytes) ? "OK" : refused;
}

std::string Responder::set_point(std::string_view request, bool insert) {
    enum Type : std::uint8_t { software, hardware, write, read, access };
    const std::uint32_t type = take_number(request, ",");
    const std::uint32_t address = take_number(request, ",");
    const std::uint32_t length = take_number(request);
    if (type > access) return "";
    if (type <= hardware) {
        points_.breakpoints.erase(address);
        if (points_.breakpoints.size() >= most_breakpoints && insert) return refused;
        if (insert) points_.breakpoints.insert(address);
    } else {
        const Watchpoint watch{address, length, type != write, type != read};
        std::erase(points_.watchpoints, watch);
        if (points_.watchpoints.size() >= most_watchpoints && insert) return refused;
        if (insert) points_.watchpoints.push_back(watch);
    }
    return "OK";
}

std::string Responder::monitor(std::string_view command) const {
    return command == "time" ? debuggee_.time_text() : "monitor time: the simulated time and the CPU's clock count\n";
}

}  // namespace boardtwin::gdb

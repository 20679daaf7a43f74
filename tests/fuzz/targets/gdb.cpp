// The input is read as what a GDB client sends. Each of its lines is also a request, which needs no checksum.
#include "formats/scan.hpp"
#include "harness/debug/gdb_packets.hpp"
#include "harness/debug/gdb_requests.hpp"
#include "tests/fuzz/targets.hpp"

namespace boardtwin::fuzz {
namespace {

/// 256 bytes of memory, and four registers.
class SmallDebuggee : public gdb::Debuggee {
public:
    std::string description() const override { return "<target/>"; }
    bool big_endian() const override { return true; }
    const SymbolTable& symbols() const override { return symbols_; }
    std::string time_text() const override { return "now\n"; }
    std::vector<std::uint32_t> registers() const override { return registers_; }
    std::optional<std::uint8_t> peek(std::uint32_t address) const override {
        return address < memory_.size() ? std::optional<std::uint8_t>(memory_[address]) : std::nullopt;
    }
    bool write_register(std::size_t number, std::uint32_t value) override {
        registers_.at(number) = value;
        return true;
    }
    bool write_memory(std::uint32_t address, const std::string& bytes) override {
        if (address + bytes.size() > memory_.size()) return false;
        memory_.replace(address, bytes.size(), bytes);
        return true;
    }

private:
    SymbolTable symbols_{{{"start#$}*", 0x2324}, {"size", 7, Symbol::Kind::constant}}};
    std::vector<std::uint32_t> registers_{1, 2, 3, 4};
    std::string memory_ = std::string(256, '\0');
};

std::vector<std::string> payloads_in(std::string_view bytes) {
    gdb::PacketReader reader;
    std::vector<std::string> payloads;
    for (const char byte : bytes) {
        if (reader.feed(byte) == gdb::PacketReader::Event::packet) payloads.push_back(reader.payload());
    }
    return payloads;
}

}  // namespace

void gdb_packets(std::string_view input) {
    std::vector<std::string> requests = payloads_in(input);
    for (formats::LineReader lines(input); lines.next();) requests.emplace_back(lines.line());
    SmallDebuggee debuggee;
    StopPoints points;
    gdb::Responder responder(debuggee, points);
    for (const std::string& request : requests) {
        if (gdb::motion_of(request)) continue;
        const std::string answer = responder.answer(request);
        require(payloads_in(gdb::packet_of(answer)) == std::vector{answer}, "an answer makes one sound packet");
    }
}

}  // namespace boardtwin::fuzz

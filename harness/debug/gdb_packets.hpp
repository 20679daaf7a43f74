// The framing of GDB's remote protocol: $, the payload, # and a checksum.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace boardtwin::gdb {

constexpr std::size_t longest_payload = 16384;

std::string packet_of(std::string_view payload);

class PacketReader {
public:
    enum class Event : std::uint8_t { none, packet, damaged_packet, request_to_repeat };

    Event feed(char byte);
    /// After Event::packet.
    const std::string& payload() const { return payload_; }

private:
    std::string packet_;  ///< From its $ to its checksum.
    std::string payload_;
};

}  // namespace boardtwin::gdb

#include "harness/debug/gdb_packets.hpp"

#include <fmt/core.h>

#include <numeric>
#include <utility>

#include "formats/text.hpp"

namespace boardtwin::gdb {

std::string packet_of(std::string_view payload) {
    return fmt::format("${}#{:02x}", payload, std::accumulate(payload.begin(), payload.end(), 0U) & 0xFF);
}

PacketReader::Event PacketReader::feed(char byte) {
    if (byte == '$') packet_.clear();
    if (packet_.empty() && byte != '$') return byte == '-' ? Event::request_to_repeat : Event::none;
    packet_ += byte;
    const bool whole = packet_.size() >= 4 && packet_[packet_.size() - 3] == '#';
    if (!whole && packet_.size() < longest_payload + 4) return Event::none;
    payload_ = packet_.substr(1, packet_.size() - 4);
    return same_name(packet_of(payload_), std::exchange(packet_, "")) ? Event::packet : Event::damaged_packet;
}

}  // namespace boardtwin::gdb

#include "hil/pod/frame.hpp"

#include "formats/byte_order.hpp"
#include "hil/pod/firmware/protocol.h"

namespace boardtwin::hil::pod {

std::uint16_t crc_of(std::string_view bytes) {
    unsigned crc = 0xFFFF;
    for (const unsigned char byte : bytes) {
        crc ^= byte;
        for (int bit = 0; bit < 8; ++bit) crc = crc >> 1 ^ (crc & 1) * 0x8408;
    }
    return crc;
}

std::string frame_of(std::string_view content) {
    std::string plain(content);
    plain += formats::little_endian_bytes(crc_of(content), 2);
    std::string frame;
    for (const unsigned char byte : plain) {
        if (byte == POD_END || byte == POD_ESCAPE) frame += static_cast<char>(POD_ESCAPE);
        frame += static_cast<char>(byte == POD_END      ? POD_ESCAPED_END
                                   : byte == POD_ESCAPE ? POD_ESCAPED_ESCAPE
                                                        : int{byte});
    }
    return frame + static_cast<char>(POD_END);
}

std::optional<std::string> content_of(std::string_view frame) {
    std::string plain;
    for (std::size_t i = 0; i < frame.size(); ++i) {
        unsigned char byte = frame[i];
        if (byte == POD_ESCAPE) {
            const unsigned char escaped = ++i < frame.size() ? frame[i] : 0;
            if (escaped != POD_ESCAPED_END && escaped != POD_ESCAPED_ESCAPE) return std::nullopt;
            byte = escaped == POD_ESCAPED_END ? POD_END : POD_ESCAPE;
        }
        plain += static_cast<char>(byte);
    }
    if (plain.size() < 2 || crc_of(plain) != 0) return std::nullopt;
    plain.resize(plain.size() - 2);
    return plain;
}

std::optional<std::string> take_frame(std::string& stream) {
    constexpr auto end_mark = static_cast<char>(POD_END);
    stream.erase(0, stream.find_first_not_of(end_mark));
    const std::size_t end = stream.find(end_mark);
    if (end == std::string::npos) return std::nullopt;
    std::string frame = stream.substr(0, end);
    stream.erase(0, end + 1);
    return frame;
}

}  // namespace boardtwin::hil::pod

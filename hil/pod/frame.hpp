// The frames of firmware/protocol.h, on the host's side.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace boardtwin::hil::pod {

std::uint16_t crc_of(std::string_view bytes);
/// With its CRC, escaped, and ended.
std::string frame_of(std::string_view content);
/// Of a frame without its end mark. Empty if it is damaged.
std::optional<std::string> content_of(std::string_view frame);
/// Removes the first frame that is whole and not empty, and gives it without its end mark.
std::optional<std::string> take_frame(std::string& stream);

}  // namespace boardtwin::hil::pod

// Unsigned numbers as up to eight bytes.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace boardtwin::formats {

enum class ByteOrder { little, big };

constexpr std::uint64_t to_number(std::string_view bytes, ByteOrder order) {
    std::uint64_t value = 0;
    for (std::size_t i = 0; i < bytes.size(); ++i) {
        value = value << 8 | static_cast<unsigned char>(bytes[order == ByteOrder::big ? i : bytes.size() - 1 - i]);
    }
    return value;
}

inline std::string little_endian_bytes(std::uint64_t value, int size) {
    std::string bytes;
    for (int i = 0; i < size; ++i) bytes += static_cast<char>(value >> 8 * i);
    return bytes;
}

inline std::string big_endian_bytes(std::uint64_t value, int size) {
    const std::string bytes = little_endian_bytes(value, size);
    return {bytes.rbegin(), bytes.rend()};
}

}  // namespace boardtwin::formats

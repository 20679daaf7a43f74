// What every image format shares: limits, address order and the check of overlaps. Internal to formats/.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "formats/image/image.hpp"
#include "formats/scan.hpp"

namespace boardtwin::formats {

constexpr std::size_t largest_image_file = 64 * mebibyte;
constexpr std::uint64_t address_space = std::uint64_t{1} << 32;

class ImageBuilder {
public:
    ImageBuilder(ImageFormat format, const std::string& file) : image_{.format = format, .file = file} {}

    void add(std::uint64_t address, std::span<const std::uint8_t> bytes, const Location& where);
    void add(std::uint64_t address, std::string_view bytes, const Location& where);
    void set_entry(std::uint32_t entry) { image_.entry = entry; }
    void set_cpu(std::string_view cpu) { image_.cpu = cpu; }
    void set_unended(const Location& last_line) { image_.unended = last_line; }

    /// Refuses an image with no data, or with two values for one address.
    Image finish();

private:
    Image image_;
    std::size_t total_bytes_ = 0;
};

}  // namespace boardtwin::formats

// A regular file, open for reading at any offset. Internal to formats/.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

#include "formats/error.hpp"

namespace boardtwin::formats {

class InputFile {
public:
    /// Refuses anything but a regular file: a device may never end, and a pipe may never start.
    explicit InputFile(const std::filesystem::path& path);
    InputFile(const InputFile&) = delete;
    InputFile& operator=(const InputFile&) = delete;
    ~InputFile();

    const Location& where() const { return where_; }
    std::uint64_t size() const { return size_; }

    /// The number of bytes read, which is short only at the end of the file; -1 with errno set on failure.
    std::int64_t read_into(char* bytes, std::uint64_t offset, std::size_t count) const noexcept;
    /// Up to `count` bytes; throws on failure.
    std::string read(std::uint64_t offset, std::size_t count) const;

private:
    Location where_;
    int descriptor_ = -1;
    std::uint64_t size_ = 0;
};

}  // namespace boardtwin::formats

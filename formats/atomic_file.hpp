// A file that appears whole or not at all.
#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <string_view>

namespace boardtwin {

/// Writes beside `path` and renames on commit(); without it, any earlier file stays. Failures throw OutputError.
/// A device or pipe is not replaced: it is sent the whole content on commit(). See also OutputGroup.
class AtomicFile {
public:
    explicit AtomicFile(std::filesystem::path path);
    AtomicFile(const AtomicFile&) = delete;
    AtomicFile& operator=(const AtomicFile&) = delete;
    ~AtomicFile();

    void write(std::string_view bytes);
    /// Replaces bytes already written, for a length field.
    void overwrite(std::uint64_t offset, std::string_view bytes);
    void commit();

private:
    void open_temporary();
    void copy_to_stream();
    [[noreturn]] void fail(int error);

    std::filesystem::path path_;
    std::filesystem::path target_;     ///< `path_` with its symbolic links followed.
    std::filesystem::path temporary_;  ///< Empty when the target is a device or pipe.
    std::FILE* file_ = nullptr;
};

void write_file(const std::filesystem::path& path, std::string_view bytes);

}  // namespace boardtwin

#include "formats/atomic_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <utility>

#include "formats/output_group.hpp"
#include "formats/text.hpp"

namespace boardtwin {
namespace {

namespace fs = std::filesystem;

/// N for /dev/fd/N and its other names, else -1.
int own_descriptor(const fs::path& path) {
    std::error_code error;
    if (!fs::is_symlink(path, error) || !fs::equivalent(path.parent_path(), "/proc/self/fd", error)) return -1;
    return std::atoi(path.filename().c_str());
}

// Stops at a descriptor: /dev/stdout may lead on to a regular file, which the shell has open.
fs::path follow_links(fs::path path) {
    constexpr int most_links = 40;
    for (int i = 0; i < most_links && own_descriptor(path) < 0; ++i) {
        std::error_code not_a_link;
        const fs::path next = fs::read_symlink(path, not_a_link);
        if (not_a_link) break;
        path = path.parent_path() / next;
    }
    return path;
}

int open_stream(const fs::path& path) {
    if (const int own = own_descriptor(path); own >= 0) {
        std::fflush(stdout);
        return ::dup(own);
    }
    // Without O_NONBLOCK, a pipe that nobody reads would wait for ever.
    const int descriptor = ::open(path.c_str(), O_WRONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
    if (descriptor >= 0) ::fcntl(descriptor, F_SETFL, 0);
    return descriptor;
}

}  // namespace

AtomicFile::AtomicFile(fs::path path) : path_(std::move(path)), target_(follow_links(path_)) {
    if (path_.empty()) fail(ENOENT);
    struct stat earlier {};
    const bool exists = ::stat(target_.c_str(), &earlier) == 0;
    if (!exists && errno != ENOENT) fail(errno);
    if (exists && S_ISDIR(earlier.st_mode)) fail(EISDIR);
    if (exists && (!S_ISREG(earlier.st_mode) || own_descriptor(target_) >= 0)) {
        // A stream cannot seek, so overwrite() needs the content kept aside.
        file_ = std::tmpfile();
        if (file_ == nullptr) fail(errno);
        return;
    }
    // Renaming would get round a write-protected file.
    if (exists && ::access(target_.c_str(), W_OK) != 0) fail(errno);
    open_temporary();
    if (exists) ::fchmod(fileno(file_), earlier.st_mode & 0777);
}

AtomicFile::~AtomicFile() {
    if (file_ != nullptr) std::fclose(file_);
    if (!temporary_.empty()) ::unlink(temporary_.c_str());
}

void AtomicFile::open_temporary() {
    static std::atomic<unsigned> serial;
    while (file_ == nullptr) {
        const fs::path name = target_.parent_path() / fmt::format(".boardtwin-{}-{}.tmp", ::getpid(), serial++);
        file_ = std::fopen(name.c_str(), "wbxe");
        if (file_ == nullptr && errno != EEXIST) fail(errno);
        if (file_ != nullptr) temporary_ = name;
    }
}

void AtomicFile::write(std::string_view bytes) {
    if (file_ == nullptr) fail(EBADF);
    if (!bytes.empty() && std::fwrite(bytes.data(), 1, bytes.size(), file_) != bytes.size()) fail(errno);
}

void AtomicFile::overwrite(std::uint64_t offset, std::string_view bytes) {
    if (file_ == nullptr) fail(EBADF);
    if (::fseeko(file_, static_cast<off_t>(offset), SEEK_SET) != 0) fail(errno);
    write(bytes);
    if (::fseeko(file_, 0, SEEK_END) != 0) fail(errno);
}

void AtomicFile::commit() {
    if (file_ == nullptr) fail(EBADF);
    if (std::fflush(file_) != 0) fail(errno);
    if (temporary_.empty()) copy_to_stream();
    if (std::fclose(std::exchange(file_, nullptr)) != 0) fail(errno);
    if (!temporary_.empty()) OutputGroup::put_in_place({path_, temporary_, target_});
    temporary_.clear();
}

void AtomicFile::copy_to_stream() {
    const int stream = open_stream(target_);
    if (stream < 0) fail(errno);
    std::rewind(file_);
    std::array<char, 16384> block;
    int error = 0;
    while (error == 0 && std::feof(file_) == 0) {
        const std::size_t size = std::fread(block.data(), 1, block.size(), file_);
        if (std::ferror(file_) != 0) error = EIO;
        for (std::size_t done = 0; error == 0 && done < size;) {
            const ssize_t sent = ::write(stream, block.data() + done, size - done);
            if (sent >= 0) done += sent;
            if (sent < 0 && errno != EINTR) error = errno;
        }
    }
    ::close(stream);
    if (error != 0) fail(error);
}

// Closes the file, so that a caller who carries on cannot commit one with a hole in it.
void AtomicFile::fail(int error) {
    if (file_ != nullptr) std::fclose(std::exchange(file_, nullptr));
    OutputGroup::fail(fmt::format("cannot write {}: {}", printable(path_.native()), std::strerror(error)));
}

void write_file(const fs::path& path, std::string_view bytes) {
    AtomicFile file(path);
    file.write(bytes);
    file.commit();
}

}  // namespace boardtwin

#include "harness/spool.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "formats/output_group.hpp"

namespace boardtwin {
namespace {

constexpr std::size_t block = 1 << 16;

std::string temporary_folder() {
    const char* folder = std::getenv("TMPDIR");
    return folder != nullptr && *folder != '\0' ? folder : "/tmp";
}

[[noreturn]] void fail() {
    OutputGroup::fail(fmt::format("cannot use a temporary file in {}: {}", temporary_folder(), std::strerror(errno)));
}

}  // namespace

int open_nameless_file() {
    std::string name = temporary_folder() + "/boardtwin-XXXXXX";
    const int file = mkostemp(name.data(), O_CLOEXEC);
    if (file < 0) fail();
    unlink(name.c_str());
    return file;
}

Spool::Spool() : file_(open_nameless_file()) {}

Spool::~Spool() { close(file_); }

void Spool::write(std::string_view bytes) {
    buffer_ += bytes;
    if (buffer_.size() >= block) flush();
}

void Spool::flush() {
    while (!buffer_.empty()) {
        const ssize_t written = ::write(file_, buffer_.data(), buffer_.size());
        if (written < 0 && errno != EINTR) fail();
        if (written > 0) buffer_.erase(0, written);
    }
}

std::string Spool::read(std::uint64_t offset, std::size_t most) const {
    struct stat status {};
    if (fstat(file_, &status) != 0) fail();
    const auto flushed = static_cast<std::uint64_t>(status.st_size);
    std::string bytes(offset < flushed ? std::min<std::uint64_t>(most, flushed - offset) : 0, '\0');
    if (pread(file_, bytes.data(), bytes.size(), static_cast<off_t>(offset)) != std::ssize(bytes)) fail();
    const std::uint64_t next = offset + bytes.size();
    if (next >= flushed && next - flushed < buffer_.size())
        bytes += buffer_.substr(next - flushed, most - bytes.size());
    return bytes;
}

void Spool::copy_to(const Writer& out) const {
    for (std::uint64_t offset = 0;; offset += block) {
        const std::string bytes = read(offset, block);
        if (bytes.empty()) return;
        out(bytes);
    }
}

}  // namespace boardtwin

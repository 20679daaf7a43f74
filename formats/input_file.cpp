#include "formats/input_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "formats/input_source.hpp"
#include "formats/scan.hpp"
#include "formats/text.hpp"

namespace boardtwin::formats {
namespace {

namespace fs = std::filesystem;

std::string hint_for_missing(const fs::path& path) {
    constexpr std::size_t most_names = 2000;
    if (contains(path.native(), "\\")) return "separate folders with /, not \\";
    const fs::path folder = path.has_parent_path() ? path.parent_path() : ".";
    std::error_code error;
    if (!fs::is_directory(folder, error)) return "there is no folder " + folder.string();
    std::vector<std::string> names;
    for (fs::directory_iterator entry(folder, error), end; entry != end && names.size() < most_names;
         entry.increment(error)) {
        names.push_back(entry->path().filename());
    }
    std::sort(names.begin(), names.end());
    const std::string hint = suggest(path.filename().native(), names);
    return hint.starts_with("did you mean") ? hint : "check the name; a path in a file is relative to that file";
}

[[noreturn]] void refuse(const Location& where, int error) {
    if (error == ENOENT) throw InputError(where, "no such file", hint_for_missing(where.file));
    throw InputError(where, fmt::format("cannot read the file: {}", std::strerror(error)),
                     "check the path and its permissions");
}

}  // namespace

InputFile::InputFile(const fs::path& path) : where_{path.string()} {
    if (path.empty()) throw InputError(where_, "the file name is empty", "give the path of a file");
    const fs::path source = readable_path(path);
    // Asked before opening, since merely opening a serial port can reset the board on it.
    struct stat status {};
    if (::stat(source.c_str(), &status) != 0) refuse(where_, errno);
    if (S_ISDIR(status.st_mode)) throw InputError(where_, "this is a folder, not a file", "name a file inside it");
    if (!S_ISREG(status.st_mode)) {
        throw InputError(where_, "this is a device or a pipe, not a regular file", "save the data to a file first");
    }
    size_ = status.st_size;
    descriptor_ = ::open(source.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor_ < 0) refuse(where_, errno);
}

InputFile::~InputFile() { ::close(descriptor_); }

std::int64_t InputFile::read_into(char* bytes, std::uint64_t offset, std::size_t count) const noexcept {
    if (offset >= size_) return 0;
    std::size_t done = 0;
    while (done < count) {
        const ssize_t got = ::pread(descriptor_, bytes + done, count - done, static_cast<off_t>(offset + done));
        if (got == 0) break;
        if (got > 0) done += got;
        if (got < 0 && errno != EINTR) return -1;
    }
    return static_cast<std::int64_t>(done);
}

std::string InputFile::read(std::uint64_t offset, std::size_t count) const {
    std::string bytes(count, '\0');
    const std::int64_t got = read_into(bytes.data(), offset, count);
    if (got < 0) refuse(where_, errno);
    bytes.resize(got);
    return bytes;
}

}  // namespace boardtwin::formats

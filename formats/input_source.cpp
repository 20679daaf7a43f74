#include "formats/input_source.hpp"

#include <fmt/core.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <memory>
#include <set>

#include "formats/text.hpp"

namespace boardtwin {
namespace {

std::set<std::string>* files_opened = nullptr;
const FileCopies* held_copies = nullptr;

/// Libraries want a path, so a copy becomes a file in memory when it is first opened.
std::filesystem::path file_in_memory(const std::string& name, std::string_view content) {
    static std::map<std::string, std::filesystem::path> made;
    if (const auto found = made.find(name); found != made.end()) return found->second;
    const int file = memfd_create("input", MFD_CLOEXEC);
    do {
        const ssize_t written = file < 0 ? -1 : ::write(file, content.data(), content.size());
        if (written < 0) throw OutputError(fmt::format("cannot copy {}: {}", printable(name), std::strerror(errno)));
        content.remove_prefix(written);
    } while (!content.empty());
    return made[name] = fmt::format("/proc/self/fd/{}", file);
}

}  // namespace

FileCopies copy_files_read_by(const std::function<void()>& read) {
    std::set<std::string> names;
    {
        const std::shared_ptr<void> stop_noting(nullptr, [](void*) { files_opened = nullptr; });
        files_opened = &names;
        read();
    }
    std::size_t room = std::size_t{1} << 30;
    FileCopies copies;
    for (const std::string& name : names) {
        std::error_code unreadable;
        if (std::filesystem::file_size(name, unreadable) > room && !unreadable) {
            throw InputError({name}, "with this file, the inputs come to more than 1 GiB",
                             "they are held in memory; use fewer files, or shorter ones");
        }
        room -= (copies[name] = read_file(name, room)).size();
    }
    return copies;
}

void read_only_from(const FileCopies& files) { held_copies = &files; }

std::filesystem::path readable_path(const std::filesystem::path& path) {
    if (files_opened != nullptr) files_opened->insert(path);
    if (held_copies == nullptr) return path;
    const auto copy = held_copies->find(path);
    return copy != held_copies->end() ? file_in_memory(copy->first, copy->second) : std::filesystem::path();
}

bool is_input_file(const std::filesystem::path& path) {
    if (held_copies != nullptr) return held_copies->contains(path);
    std::error_code unreadable;
    return std::filesystem::is_regular_file(path, unreadable);
}

std::vector<std::filesystem::path> inputs_in(const std::filesystem::path& folder, std::error_code& error) {
    std::vector<std::filesystem::path> paths;
    error.clear();
    if (held_copies != nullptr) {
        for (const auto& copy : *held_copies) {
            const std::filesystem::path path = folder / std::filesystem::path(copy.first).filename();
            if (path.native() == copy.first) paths.push_back(path);
        }
    } else {
        for (std::filesystem::directory_iterator entry(folder.empty() ? "." : folder, error), end;
             !error && entry != end; entry.increment(error)) {
            paths.push_back(folder / entry->path().filename());
        }
    }
    std::sort(paths.begin(), paths.end());
    return paths;
}

}  // namespace boardtwin

// Where input files come from: the disk, or copies that are held in memory. Whatever looks for input asks here.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <system_error>
#include <vector>

namespace boardtwin {

/// Contents, by their paths exactly as they were asked for.
using FileCopies = std::map<std::string, std::string>;

/// Calls `read`, and gives the files that it opened. Refuses more than 1 GiB in all.
FileCopies copy_files_read_by(const std::function<void()>& read);
/// From now on these are the only input files that this process sees. They must outlive its last read.
void read_only_from(const FileCopies& files);

/// A path at which the file's content can be opened; empty if there is no copy of it.
std::filesystem::path readable_path(const std::filesystem::path& path);
/// Whether it is a regular file.
bool is_input_file(const std::filesystem::path& path);
/// Each as `folder / NAME`, sorted.
std::vector<std::filesystem::path> inputs_in(const std::filesystem::path& folder, std::error_code& error);

}  // namespace boardtwin

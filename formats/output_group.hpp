// Files that replace their earlier versions together or not at all.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace boardtwin {

/// While a group lives, each AtomicFile that this thread commits waits beside its target for the group's commit().
/// So a disk that fills half-way through a run leaves no mix of old and new results.
class OutputGroup {
public:
    OutputGroup();
    OutputGroup(const OutputGroup&) = delete;
    OutputGroup& operator=(const OutputGroup&) = delete;
    ~OutputGroup();

    /// Throws OutputError if any write has failed since the group began.
    void check() const;
    /// Checks first. A group inside another hands its files on to that.
    void commit();
    /// The same, but only the files under `folder` are handed on. The others take their places now.
    void commit_beyond(const std::filesystem::path& folder);

    /// The files that `write` writes belong to no group, and their failure spoils none.
    static void apart(const std::function<void()>& write);

    struct File {
        std::filesystem::path name, temporary;
        std::filesystem::path target;  ///< `name` with its symbolic links followed.
    };
    /// Takes over a finished file, and renames it at once if there is no group.
    static void put_in_place(const File& file);
    /// Where what was last written to `name` can be read now.
    static std::filesystem::path place_of(const std::filesystem::path& name);
    /// Throws OutputError, and spoils the groups even if that is caught.
    [[noreturn]] static void fail(const std::string& message);

private:
    static void hand_to(OutputGroup* group, const File& file);

    OutputGroup* outer_;
    std::vector<File> waiting_;
    std::optional<std::string> failure_;
};

}  // namespace boardtwin

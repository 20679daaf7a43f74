// The answers of finished jobs, in a file that only grows.
//
// The first line has the format's name and number, and then what the answers depend on. Each other line has a checksum
// of its rest, the number of the job's fields, the job, and the answer.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <unordered_map>

#include "harness/descriptor.hpp"
#include "harness/runner/fields.hpp"

namespace boardtwin {

/// All that the answers depend on besides their jobs. A key is how a message names that thing.
using Identity = std::map<std::string, std::string>;

class Journal {
public:
    /// A nameless one, which is gone with the process.
    Journal();
    /// Takes up what the file holds, less torn and damaged lines. Refuses a file that another process has in use, is
    /// no journal or has another identity, and leaves it as it is.
    Journal(std::filesystem::path file, const Identity& identity);

    std::size_t size() const { return places_.size(); }
    bool has(const Fields& job) const { return places_.contains(digest(join_fields(job))); }
    std::optional<Fields> find(const Fields& job) const;
    /// Throws OutputError. What was added before stays.
    void add(const Fields& job, const Fields& answer);

private:
    /// Without its end; nothing if it has none.
    std::optional<std::string> line_at(std::uint64_t offset) const;
    void check_heading(const Fields& heading, const Identity& identity) const;
    void append(const std::string& line);
    [[noreturn]] void refuse_foreign() const;
    [[noreturn]] void fail(int error) const;

    std::filesystem::path path_;
    Descriptor file_;
    std::uint64_t end_ = 0;
    std::unordered_map<std::uint64_t, std::uint64_t> places_;  // From a job's digest to the offset of its line.
};

}  // namespace boardtwin

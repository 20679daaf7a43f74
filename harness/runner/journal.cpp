#include "harness/runner/journal.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "formats/text.hpp"
#include "harness/spool.hpp"

namespace boardtwin {
namespace {

constexpr const char* journal_name = "boardtwin journal";
constexpr const char* journal_format = "1";
constexpr const char* start_afresh = "give another --out, or delete this file to start again";

struct JournalEntry {
    Fields job;
    Fields answer;
};

std::optional<JournalEntry> parse_entry(std::string_view line) {
    const std::size_t tab = line.find('\t');
    if (tab == std::string_view::npos || line.substr(0, tab) != digest_text(line.substr(tab + 1))) return std::nullopt;
    const Fields fields = split_fields(line.substr(tab + 1));
    const std::size_t count = fields.empty() ? 0 : std::strtoull(fields[0].c_str(), nullptr, 10);
    if (count >= fields.size()) return std::nullopt;
    const auto answer = fields.begin() + 1 + static_cast<std::ptrdiff_t>(count);
    return JournalEntry{{fields.begin() + 1, answer}, {answer, fields.end()}};
}

}  // namespace

Journal::Journal() : path_("a temporary file"), file_(open_nameless_file()) {}

Journal::Journal(std::filesystem::path file, const Identity& identity)
    : path_(std::move(file)), file_(::open(path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC | O_NOCTTY, 0666)) {
    if (!file_.is_open()) fail(errno);
    if (!std::filesystem::is_regular_file(path_)) refuse_foreign();
    // Children do not inherit this kind of lock, so it is free the moment that this process dies.
    struct flock whole {};
    whole.l_type = F_WRLCK;
    if (::fcntl(file_.get(), F_SETLK, &whole) != 0 && (errno == EAGAIN || errno == EACCES)) {
        throw InputError({path_}, "another boardtwin is using this journal", "wait for it, or give another --out");
    }

    Fields heading{journal_name, journal_format};
    for (const auto& [what, value] : identity) heading.insert(heading.end(), {what, value});
    const std::optional<std::string> first = line_at(0);
    if (first) {
        check_heading(split_fields(*first), identity);
        end_ = first->size() + 1;
    } else {
        // Only a heading that was torn may be written over.
        std::string start(std::strlen(journal_name), '\0');
        start.resize(std::max<ssize_t>(0, ::pread(file_.get(), start.data(), start.size(), 0)));
        if (!heading[0].starts_with(start)) refuse_foreign();
    }
    while (const std::optional<std::string> line = line_at(end_)) {
        if (const auto entry = parse_entry(*line)) places_.emplace(digest(join_fields(entry->job)), end_);
        end_ += line->size() + 1;
    }
    if (::ftruncate(file_.get(), static_cast<off_t>(end_)) != 0) fail(errno);
    if (!first) append(join_fields(heading));
}

void Journal::check_heading(const Fields& heading, const Identity& identity) const {
    if (heading.size() < 2 || heading[0] != journal_name) refuse_foreign();
    if (heading[1] != journal_format) {
        throw InputError({path_}, fmt::format("journal format {} is not known", excerpt(heading[1])),
                         "it needs a newer boardtwin; or give another --out");
    }
    Identity earlier;
    for (std::size_t i = 2; i + 1 < heading.size(); i += 2) earlier[heading[i]] = heading[i + 1];
    Identity both = identity;
    both.insert(earlier.begin(), earlier.end());
    for (const auto& [what, value] : both) {
        if (identity.contains(what) && earlier.contains(what) && earlier.at(what) == value) continue;
        throw InputError({path_}, fmt::format("the runs kept here had other inputs: {} has changed", what),
                         start_afresh);
    }
}

std::optional<Fields> Journal::find(const Fields& job) const {
    const auto place = places_.find(digest(join_fields(job)));
    if (place == places_.end()) return std::nullopt;
    std::optional<JournalEntry> entry = parse_entry(line_at(place->second).value_or(""));
    if (!entry || entry->job != job) throw OutputError(printable(path_.native()) + " was changed while in use");
    return std::move(entry->answer);
}

void Journal::add(const Fields& job, const Fields& answer) {
    const std::string text = join_fields({std::to_string(job.size())}) + join_fields(job) + join_fields(answer);
    const std::uint64_t place = end_;
    append(digest_text(text) + '\t' + text);
    places_.emplace(digest(join_fields(job)), place);
}

std::optional<std::string> Journal::line_at(std::uint64_t offset) const {
    constexpr std::size_t longest = std::size_t{256} << 20;
    std::array<char, 4096> block;
    for (std::string line; line.size() < longest;) {
        const ssize_t got = ::pread(file_.get(), block.data(), block.size(), static_cast<off_t>(offset + line.size()));
        if (got < 0) fail(errno);
        if (got == 0) return std::nullopt;
        const std::string_view text(block.data(), got);
        const std::size_t end = text.find('\n');
        line += text.substr(0, end);
        if (end != std::string_view::npos) return line;
    }
    refuse_foreign();
}

void Journal::append(const std::string& line) {
    const std::string whole = line + '\n';
    for (std::size_t done = 0; done < whole.size();) {
        const ssize_t written =
            ::pwrite(file_.get(), whole.data() + done, whole.size() - done, static_cast<off_t>(end_ + done));
        if (written < 0 && errno != EINTR) fail(errno);
        if (written > 0) done += written;
    }
    end_ += whole.size();
}

void Journal::refuse_foreign() const { throw InputError({path_}, "this is not a journal of boardtwin", start_afresh); }

void Journal::fail(int error) const {
    throw OutputError(fmt::format("cannot keep the runs in {}: {}", printable(path_.native()), std::strerror(error)));
}

}  // namespace boardtwin

// The recording of a bench run: each batch, and the adapter's reply to it.
//
// The file is the line `boardtwin recording 1`, then records: the bench file with its wiring table, one for each batch
// with its reply, and an empty one. Each has a 4-byte length and a CRC-16. Users keep these files.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>

#include "formats/error.hpp"
#include "hil/adapter.hpp"

namespace boardtwin::bench {

struct TapeHeading {
    std::string bench_file, bench_text;
    std::string wiring;  ///< As wiring_table() gives it.
};

struct TapeEntry {
    hil::Batch batch;
    hil::Reply reply;
};

/// The pieces of a recording, in their order.
std::string tape_heading(const TapeHeading& heading);
std::string tape_entry(const hil::Batch& batch, const hil::Reply& reply);
std::string tape_end();

/// Throws InputError if the file holds something other than a recording.
void check_replaceable(const std::filesystem::path& file);

/// Throws InputError for anything but a sound recording.
class TapeReader {
public:
    /// `source` gives up to so many bytes from an offset.
    using Source = std::function<std::string(std::uint64_t offset, std::size_t most)>;
    TapeReader(Source source, Location where);

    const TapeHeading& heading() const { return heading_; }
    /// Empty at the end.
    std::optional<TapeEntry> next();

private:
    std::string take(std::size_t count);
    std::string next_record();

    Source source_;
    Location where_;
    std::string buffer_;
    std::size_t used_ = 0;
    std::uint64_t offset_ = 0;  // Of the end of the buffer.
    TapeHeading heading_;
    bool ended_ = false;
};

}  // namespace boardtwin::bench

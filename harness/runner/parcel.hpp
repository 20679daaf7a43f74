// All that another machine needs, besides boardtwin, to do a command's jobs.
#pragma once

#include <string>

#include "formats/input_source.hpp"
#include "harness/runner/journal.hpp"

namespace boardtwin {

struct Parcel {
    std::string version;  ///< Of boardtwin.
    Fields command;       ///< Its name, and the arguments that all jobs share.
    FileCopies files;

    /// It does not depend on where boardtwin is installed.
    Identity identity() const;
    /// The key in that for one of the files.
    static std::string identity_key(const std::string& file);

    /// One line.
    std::string packed() const;
    /// Refuses one from another version.
    static Parcel unpack(std::string_view line, const std::string& own_version);
};

}  // namespace boardtwin

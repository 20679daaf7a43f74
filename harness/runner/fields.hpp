// A list of strings as one line, which is how jobs and answers are stored and sent.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace boardtwin {

using Fields = std::vector<std::string>;

/// Each field ends in a tab. Tabs, line ends and backslashes in it are escaped. The line's own end is left out.
std::string join_fields(const Fields& fields);
/// Drops a last field that has no tab.
Fields split_fields(std::string_view line);

/// FNV-1a. It finds accidents, not forgeries.
std::uint64_t digest(std::string_view bytes);
std::string digest_text(std::string_view bytes);

inline Fields concatenate(Fields first, const Fields& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

}  // namespace boardtwin

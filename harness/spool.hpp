// Output of any length, kept in a nameless temporary file.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

namespace boardtwin {

/// Takes text in pieces.
using Writer = std::function<void(std::string_view)>;

/// A descriptor, in TMPDIR. Throws OutputError.
int open_nameless_file();

/// A child process shares the file with its parent, who can read what the child has flushed.
class Spool {
public:
    Spool();
    Spool(const Spool&) = delete;
    Spool& operator=(const Spool&) = delete;
    ~Spool();

    void write(std::string_view bytes);
    Writer writer() {
        return [this](std::string_view bytes) { write(bytes); };
    }
    void flush();
    /// Empty at the end.
    std::string read(std::uint64_t offset, std::size_t most) const;
    void copy_to(const Writer& out) const;

private:
    int file_ = -1;
    std::string buffer_;
};

}  // namespace boardtwin

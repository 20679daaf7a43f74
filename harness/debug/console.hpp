// The user's end of the serial line: the standard streams, or a new pseudo-terminal.
#pragma once

#include <string>
#include <string_view>

#include "harness/descriptor.hpp"

namespace boardtwin {

class Console {
public:
    /// If standard input is a terminal, it is raw until the Console goes or a signal kills the process.
    explicit Console(bool pty);
    ~Console();

    /// Empty for the standard streams.
    const std::string& pty_path() const { return pty_path_; }
    /// Whether the input is the keyboard of the terminal that we run in.
    bool at_keyboard() const { return at_keyboard_; }
    bool input_ended() const { return input_ < 0; }

    /// Whatever has been typed, as soon as there is any, or nothing after the time-out.
    std::string read(int timeout_ms);
    /// What a pseudo-terminal has no room for is lost, as on a line that nobody listens to.
    void write(std::string_view text) const;

private:
    void open_pty();

    Descriptor master_, slave_;
    std::string pty_path_;
    int input_ = STDIN_FILENO;
    int output_ = STDOUT_FILENO;
    bool at_keyboard_ = false;
};

}  // namespace boardtwin

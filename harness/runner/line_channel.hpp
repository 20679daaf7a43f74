// Lines of text to and from a child process.
#pragma once

#include <optional>
#include <string>

#include "harness/descriptor.hpp"

namespace boardtwin {

class LineChannel {
public:
    /// Joins this end to that one.
    void connect(LineChannel& far);
    int descriptor() const { return socket_.get(); }

    /// Gives up after Ctrl-C, or if the other end is gone; receive() will then say so.
    void say(std::string line) const;
    /// Waits for some more. False if the other end is gone.
    bool receive();
    /// The next whole line of what has been received.
    std::optional<std::string> take_line();

private:
    Descriptor socket_;
    std::string heard_;
    std::size_t searched_ = 0;
};

}  // namespace boardtwin

#pragma once

#include <poll.h>
#include <unistd.h>

#include <utility>

namespace boardtwin {

/// Owns a file descriptor, or none.
class Descriptor {
public:
    explicit Descriptor(int number = -1) : number_(number) {}
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor() { reset(); }

    int get() const { return number_; }
    bool is_open() const { return number_ >= 0; }
    void reset(int number = -1) {
        if (const int old = std::exchange(number_, number); old >= 0) close(old);
    }

private:
    int number_;
};

/// Whether a read would return at once. A signal ends the wait, and a negative descriptor only waits.
inline bool await_input(int descriptor, int timeout_ms) {
    pollfd request{descriptor, POLLIN, 0};
    return poll(&request, 1, timeout_ms) > 0;
}

}  // namespace boardtwin

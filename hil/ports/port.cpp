#include "hil/ports/port.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>

#include "hil/adapter.hpp"

namespace boardtwin::hil {
namespace {

int open_port(const std::string& path, int access) {
    // A mistyped path must not get a user's file overwritten.
    struct stat status {};
    const bool no_port = stat(path.c_str(), &status) == 0 && !S_ISCHR(status.st_mode) && !S_ISFIFO(status.st_mode);
    const int descriptor = open(path.c_str(), access | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    const int error = descriptor < 0 ? errno : 0;
    if (descriptor >= 0 && !no_port && (access != O_RDWR || flock(descriptor, LOCK_EX | LOCK_NB) == 0)) {
        return descriptor;
    }
    if (descriptor >= 0) close(descriptor);
    if (error == EACCES || error == EPERM) {
        throw AdapterError("no permission to open " + path,
                           "join the group dialout, or audio for MIDI, or install the udev rules of docs/bench.md");
    }
    if (no_port) {
        throw AdapterError(path + " is not a serial port or a MIDI port", "`boardtwin hil list` shows the ports");
    }
    if (descriptor >= 0 || error == EBUSY) {
        throw AdapterError(path + " is in use", "end the other program that has it open");
    }
    throw AdapterError(fmt::format("cannot open {}: {}", path, std::strerror(error)),
                       S_ISFIFO(status.st_mode) ? "start the program that reads the pipe first"
                                                : "is it plugged in? `boardtwin hil list` shows what is");
}

/// A pipe whose reader has gone gives an error, not a signal.
ssize_t write_quietly(int descriptor, std::string_view bytes) {
    const auto handler = std::signal(SIGPIPE, SIG_IGN);
    const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
    std::signal(SIGPIPE, handler);
    return written;
}

}  // namespace

Port::Port(const std::string& path, int access, std::string name, Working working)
    : name_(std::move(name)), working_(std::move(working)), descriptor_(open_port(path, access)) {}

Port::~Port() {
    // close() would wait up to 30 s for bytes that a dead adapter never takes.
    if (int unsent = 0; ioctl(descriptor_, TIOCOUTQ, &unsent) == 0 && unsent > 0) tcflush(descriptor_, TCOFLUSH);
    close(descriptor_);
}

void Port::unplugged() const {
    throw AdapterError(name_ + " was unplugged", "check its USB cable, and that no pin is shorted to the supply");
}

bool Port::wait_for(short event, Deadline deadline) const {
    constexpr std::chrono::nanoseconds no_time{}, more_time = std::chrono::milliseconds(100);
    constexpr std::chrono::seconds most_time{60};
    for (;;) {
        const std::chrono::nanoseconds left = deadline - in({});
        const bool over = left <= no_time, working = over && -left < most_time && working_ && working_();
        // Also when the time is up: if it was the host that stalled, the answer is there.
        const std::int64_t ns = (working ? more_time : over ? no_time : left).count();
        const timespec wait{ns / 1'000'000'000, ns % 1'000'000'000};
        pollfd request{descriptor_, event, 0};
        const int ready = ppoll(&request, 1, &wait, nullptr);
        if (ready < 0 && errno != EINTR) unplugged();
        if (ready > 0 || (ready == 0 && over && !working)) return ready > 0;
    }
}

bool Port::write(std::string_view bytes, Deadline deadline) {
    while (!bytes.empty()) {
        const ssize_t written = write_quietly(descriptor_, bytes);
        if (written < 0 && errno != EAGAIN && errno != EINTR) unplugged();
        if (written > 0) {
            bytes.remove_prefix(written);
        } else if (!wait_for(POLLOUT, deadline)) {
            return false;
        }
    }
    return true;
}

std::string Port::read(Deadline deadline) {
    while (wait_for(POLLIN, deadline)) {
        std::array<char, 4096> block;
        const ssize_t count = ::read(descriptor_, block.data(), block.size());
        if (count > 0) return {block.data(), static_cast<std::size_t>(count)};
        if (count == 0 || (errno != EAGAIN && errno != EINTR)) unplugged();
    }
    return "";
}

std::vector<Found> find_ports(const std::filesystem::path& folder, const std::filesystem::path& devices,
                              const std::function<std::string(const std::filesystem::path& entry)>& describe) {
    std::vector<Found> found;
    std::error_code error;
    for (std::filesystem::directory_iterator entry(folder, error), end; entry != end; entry.increment(error)) {
        const std::string description = describe(entry->path());
        if (description.empty()) continue;
        const std::string device = devices / entry->path().filename();
        found.push_back(
            {description, "port: " + device, access(device.c_str(), R_OK | W_OK) == 0 ? "" : "no permission"});
    }
    std::sort(found.begin(), found.end(), [](const Found& a, const Found& b) { return a.keys < b.keys; });
    return found;
}

}  // namespace boardtwin::hil

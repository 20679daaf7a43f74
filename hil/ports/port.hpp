// A device or a pipe that carries bytes. Every wait has an end, and every failure is an AdapterError.
#pragma once

#include <chrono>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "hil/kinds.hpp"

namespace boardtwin::hil {

class Port {
public:
    using Deadline = std::chrono::steady_clock::time_point;
    static Deadline in(std::chrono::microseconds wait) { return std::chrono::steady_clock::now() + wait; }

    /// Says whether a simulated device is still computing. No deadline counts meanwhile, as the host may just be busy.
    using Working = std::function<bool()>;

    /// `name` begins its messages: "the serial port /dev/ttyUSB0". `access` is O_RDONLY, O_WRONLY or O_RDWR.
    Port(const std::string& path, int access, std::string name, Working working = {});
    Port(const Port&) = delete;
    Port& operator=(const Port&) = delete;
    ~Port();

    const std::string& name() const { return name_; }
    int descriptor() const { return descriptor_; }
    /// False if the deadline came first.
    bool write(std::string_view bytes, Deadline deadline);
    /// What has come, as soon as there is something. Empty if the deadline came first.
    std::string read(Deadline deadline);

private:
    bool wait_for(short event, Deadline deadline) const;
    [[noreturn]] void unplugged() const;

    std::string name_;
    Working working_;
    int descriptor_;
};

/// The ports that a folder of the kernel's lists, in order. For each entry, `describe` says what is plugged in there,
/// or nothing to leave it out. The device is the file of the same name in `devices`, and is not opened.
std::vector<Found> find_ports(const std::filesystem::path& folder, const std::filesystem::path& devices,
                              const std::function<std::string(const std::filesystem::path& entry)>& describe);

}  // namespace boardtwin::hil

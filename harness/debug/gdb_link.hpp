// The packets of GDB's remote protocol, on a loopback port. One client is served at a time.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "harness/descriptor.hpp"

namespace boardtwin {

class GdbLink {
public:
    /// Port 0 takes a free one.
    explicit GdbLink(std::uint16_t port);
    std::uint16_t port() const { return port_; }

    bool connected() const { return client_.is_open(); }
    /// Waits for a client. False if the process is interrupted first.
    bool accept_client();
    void hang_up() { client_.reset(); }

    /// Waits for a sound packet, and refuses others. Empty once the client has gone or the process is interrupted.
    std::optional<std::string> receive();
    void send(std::string_view payload);
    void stop_acknowledging() { acknowledges_ = false; }
    /// For while the board runs: whether the client has sent Ctrl-C, or has gone. Drops all else.
    bool interrupt_requested();

private:
    void read_more(int timeout_ms);
    std::optional<char> next_byte();
    void write_all(std::string_view bytes);

    Descriptor listener_;
    Descriptor client_;
    std::uint16_t port_ = 0;
    std::string input_;
    std::size_t taken_ = 0;
    std::string last_sent_;
    bool acknowledges_ = true;
};

}  // namespace boardtwin

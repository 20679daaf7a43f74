#include "harness/debug/gdb_link.hpp"

#include <fmt/format.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>

#include <cerrno>
#include <cstring>

#include "formats/error.hpp"
#include "harness/debug/gdb_packets.hpp"
#include "harness/run/process_pool.hpp"

namespace boardtwin {
namespace {

/// How often a wait looks whether the process has been interrupted.
constexpr int look_up_ms = 200;

}  // namespace

GdbLink::GdbLink(std::uint16_t port) : listener_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0)) {
    const int on = 1;
    setsockopt(listener_.get(), SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    sockaddr_in address{AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}};
    auto* generic = reinterpret_cast<sockaddr*>(&address);
    socklen_t size = sizeof address;
    if (bind(listener_.get(), generic, size) != 0 || listen(listener_.get(), 4) != 0 ||
        getsockname(listener_.get(), generic, &size) != 0) {
        throw InputError({"--port"}, fmt::format("cannot listen on 127.0.0.1:{}: {}", port, std::strerror(errno)),
                         "choose another port, or give --port 0 for a free one");
    }
    port_ = ntohs(address.sin_port);
}

bool GdbLink::accept_client() {
    while (!connected()) {
        if (interrupted()) return false;
        if (await_input(listener_.get(), look_up_ms))
            client_.reset(accept4(listener_.get(), nullptr, nullptr, SOCK_CLOEXEC));
    }
    const int on = 1;
    setsockopt(client_.get(), IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    // A client that never reads is dropped.
    const timeval patience{10, 0};
    setsockopt(client_.get(), SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
    input_.clear();
    last_sent_.clear();
    taken_ = 0;
    acknowledges_ = true;
    return true;
}

void GdbLink::read_more(int timeout_ms) {
    if (!connected() || !await_input(client_.get(), timeout_ms)) return;
    input_.resize(gdb::longest_payload);
    const ssize_t count = read(client_.get(), input_.data(), input_.size());
    if (count == 0 || (count < 0 && errno != EINTR)) hang_up();
    input_.resize(count > 0 ? count : 0);
    taken_ = 0;
}

std::optional<char> GdbLink::next_byte() {
    while (connected() && !interrupted()) {
        if (taken_ < input_.size()) return input_[taken_++];
        read_more(look_up_ms);
    }
    return std::nullopt;
}

std::optional<std::string> GdbLink::receive() {
    using Event = gdb::PacketReader::Event;
    gdb::PacketReader reader;
    while (const std::optional<char> byte = next_byte()) {
        const Event event = reader.feed(*byte);
        if (acknowledges_ && event != Event::none) {
            write_all(event == Event::request_to_repeat ? last_sent_ : event == Event::packet ? "+" : "-");
        }
        if (event == Event::packet) return reader.payload();
    }
    return std::nullopt;
}

void GdbLink::send(std::string_view payload) {
    last_sent_ = gdb::packet_of(payload);
    write_all(last_sent_);
}

void GdbLink::write_all(std::string_view bytes) {
    while (connected() && !bytes.empty()) {
        const ssize_t count = ::send(client_.get(), bytes.data(), bytes.size(), MSG_NOSIGNAL);
        if (count <= 0) return hang_up();
        bytes.remove_prefix(count);
    }
}

bool GdbLink::interrupt_requested() {
    if (taken_ >= input_.size()) read_more(0);
    return input_.find('\x03', std::exchange(taken_, input_.size())) != std::string::npos || !connected();
}

}  // namespace boardtwin

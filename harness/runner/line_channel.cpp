#include "harness/runner/line_channel.hpp"

#include <sys/socket.h>

#include <array>
#include <cerrno>
#include <system_error>

#include "harness/run/process_pool.hpp"

namespace boardtwin {

void LineChannel::connect(LineChannel& far) {
    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
        throw std::system_error(errno, std::generic_category(), "cannot make a socket");
    }
    socket_.reset(ends[0]);
    far.socket_.reset(ends[1]);
}

void LineChannel::say(std::string line) const {
    line += '\n';
    for (std::string_view rest = line; !rest.empty() && !interrupted();) {
        const ssize_t sent = send(socket_.get(), rest.data(), rest.size(), MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR) return;
        if (sent > 0) rest.remove_prefix(sent);
    }
}

bool LineChannel::receive() {
    std::array<char, 16384> block;
    const ssize_t got = recv(socket_.get(), block.data(), block.size(), 0);
    if (got > 0) heard_.append(block.data(), got);
    return got > 0 || (got < 0 && errno == EINTR);
}

std::optional<std::string> LineChannel::take_line() {
    const std::size_t end = heard_.find('\n', searched_);
    searched_ = end == std::string::npos ? heard_.size() : 0;
    if (end == std::string::npos) return std::nullopt;
    std::string line = heard_.substr(0, end);
    heard_.erase(0, end + 1);
    return line;
}

}  // namespace boardtwin

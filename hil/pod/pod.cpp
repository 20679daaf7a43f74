#include "hil/pod/pod.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>

#include "formats/byte_order.hpp"
#include "hil/kinds.hpp"
#include "hil/pod/frame.hpp"
#include "hil/pod/mega.hpp"

namespace boardtwin::hil {
namespace pod {
namespace {

using namespace std::chrono_literals;

constexpr const char* flash_hint = "flash share/boardtwin/pod/pod.hex to it, as docs/bench.md says";
constexpr const char* cable_hint = "try a shorter USB cable, with no hub";

std::string request_frame(std::string operations, std::int64_t awaited, PodRequest kind, std::uint64_t number) {
    operations += formats::little_endian_bytes(awaited, 3);
    operations += formats::little_endian_bytes(kind, 1);
    operations += formats::little_endian_bytes(number, 1);
    return frame_of(operations);
}

/// The version that it names.
std::optional<int> greeting_in(const std::optional<std::string>& content) {
    const std::string opening{static_cast<char>(POD_HELLO), 'p', 'o', 'd'};
    if (!content || content->size() <= opening.size() || !content->starts_with(opening)) return std::nullopt;
    return static_cast<unsigned char>((*content)[opening.size()]);
}

}  // namespace

Pod::Pod(const std::string& path, std::string name, const Setup& setup, Line::Working working)
    : setup_(setup), line_(path, std::move(name), std::move(working)), script_(setup) {
    // Opening the port restarts a Mega. Its bootloader then listens for most of a second, and must not be spoken to.
    const Line::Deadline end = Line::in(1750ms);
    const bool started = await_greeting(Line::in(1300ms));
    if (!reset(started ? Line::in(1400ms) : end)) fail("does not answer", flash_hint);
}

Pod::~Pod() {
    try {
        reset(Line::in(answers_ ? 300ms : 20ms));
    } catch (const AdapterError&) {
        // It lets go of its pins by itself.
    }
}

void Pod::fail(const std::string& what, const char* hint) const { throw AdapterError(line_.name() + " " + what, hint); }

void Pod::fail_with(int status) const {
    switch (status) {
        case POD_CORRUPT: fail("received a corrupt frame, and has let go of its pins", cable_hint);
        case POD_RELEASED:
            fail("let go of its pins, as the host was silent for a second", "was the command stopped? Run it again");
        case POD_OVERRUN:
            fail("cannot keep up: pins change faster than its link can carry",
                 "add what those pins lead to to `parts`, lower `sample_rate`, or use stepped timing");
        case POD_NO_CLOCK: fail("does not see its own clock on the pin", "is that pin shorted, or wired to an output?");
        default: fail("sent a reply that makes no sense", flash_hint);
    }
}

bool Pod::await_greeting(Line::Deadline deadline) {
    while (const std::optional<std::string> frame = line_.read_frame(deadline)) {
        const std::optional<int> version = greeting_in(content_of(*frame));
        if (version && *version != POD_VERSION) {
            fail(
                fmt::format("has firmware version {}, and this boardtwin needs version {}", *version, int{POD_VERSION}),
                flash_hint);
        }
        if (version) return true;
        if (Line::in({}) > deadline) break;
    }
    return false;
}

bool Pod::reset(Line::Deadline deadline) {
    // The end mark closes whatever was cut short before.
    return line_.write(static_cast<char>(POD_END) + request_frame("", 0, POD_RESET, 0), deadline) &&
           await_greeting(deadline);
}

std::string Pod::await_reply(Line::Deadline deadline) {
    for (int greetings = 0;; ++greetings) {
        const std::optional<std::string> frame = line_.read_frame(deadline);
        if (!frame) fail("has fallen silent", "check its cable and its supply, and that nothing holds its RESET low");
        const std::optional<std::string> content = content_of(*frame);
        if (!content) fail("sent a corrupt frame", cable_hint);
        if (!greeting_in(content)) return *content;
        // A pod that starts late greets twice.
        if (requests_ > 1 || greetings > 0) fail("has restarted", "does the bench draw too much from its supply?");
    }
}

void Pod::transact(Time awaited, Reply& reply) {
    const bool stepped = setup_.timing == Timing::stepped;
    const Time busy = stepped ? script_.duration() : setup_.latency;
    const Line::Deadline deadline = Line::in(1400ms + std::chrono::microseconds(busy.ps / microseconds(1).ps));
    const std::int64_t ticks = stepped ? 0 : ((awaited + setup_.latency).ps + Script::tick.ps - 1) / Script::tick.ps;
    answers_ = false;
    line_.write(request_frame(script_.operations(), ticks, stepped ? POD_STEPPED : POD_REALTIME, ++requests_),
                deadline);
    const std::string content = await_reply(deadline);
    answers_ = true;

    constexpr std::size_t tail = 3;
    const auto from_end = [&](std::size_t back) { return static_cast<unsigned char>(content[content.size() - back]); };
    if (content.size() < tail || from_end(3) != POD_DONE) fail_with(-1);
    if (from_end(2) != POD_OK) fail_with(from_end(2));
    if (from_end(1) != requests_ % 256) fail_with(-1);
    if (!script_.read(std::string_view(content).substr(0, content.size() - tail), reply)) fail_with(-1);
    ++reply.round_trips;
}

Reply Pod::exchange(const Batch& batch) {
    constexpr std::size_t full = POD_QUEUE_SIZE * 3 / 4;
    const bool stepped = setup_.timing == Timing::stepped;
    Reply reply{.round_trips = 0};
    for (const Action& action : batch.actions) {
        if (stepped && script_.operations().size() > full) transact({}, reply);
        script_.add(action);
    }
    script_.wait_until(batch.until);
    transact(batch.awaited, reply);
    if (stepped) {
        reply.through = batch.until;
    } else {
        reply.late = std::max(Time{}, script_.arrival() - batch.from);
    }
    return reply;
}

}  // namespace pod

namespace {

std::string first_word_of(const std::filesystem::path& file) {
    std::string word;
    std::ifstream(file) >> word;
    return word;
}

/// Tells a Mega by its USB identity alone, since opening its port would restart it.
std::vector<Found> find_megas() {
    return find_ports("/sys/class/tty", "/dev", [](const std::filesystem::path& entry) {
        const std::string vendor = first_word_of(entry / "device/../idVendor");
        const std::string product = first_word_of(entry / "device/../idProduct");
        const bool is_mega = (vendor == "2341" || vendor == "2a03") && (product == "0010" || product == "0042");
        return is_mega ? "Arduino Mega 2560" : "";
    });
}

std::string pod_port(const Request& request) {
    if (const Node* port = request.keys.find("port")) return request.folder / port->text();
    const std::vector<Found> found = find_megas();
    if (found.size() == 1) return found.front().keys.substr(found.front().keys.find('/'));
    throw AdapterError(found.empty() ? "no Arduino Mega 2560 is plugged in" : "several Megas are plugged in",
                       "name its `port` in the bench file, or try the bench with `adapter: virtual`");
}

}  // namespace

AdapterKind pod_kind() {
    return {.name = "pod",
            .summary = "an Arduino Mega 2560 with our firmware",
            .keys = {"port"},
            .describe = [](const Request&) { return pod::mega_capabilities(); },
            .open =
                [](const Request& request, const Setup& setup) {
                    const std::string port = pod_port(request);
                    return std::make_unique<pod::Pod>(port, "the pod on " + port, setup);
                },
            .find = find_megas};
}

}  // namespace boardtwin::hil

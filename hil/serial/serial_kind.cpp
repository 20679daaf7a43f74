// The adapter `serial`. libserialport only lists the ports: it opens no pty, and nothing under /dev/serial/by-id.
//
// A rate such as MIDI's needs the kernel's termios2, whose header clashes with <termios.h>. That is why this file is
// compiled alone.
#include <asm/termbits.h>
#include <fcntl.h>
#include <fmt/format.h>
#include <libserialport.h>
#include <sys/ioctl.h>

#include <cmath>
#include <filesystem>

#include "formats/quantity.hpp"
#include "formats/text.hpp"
#include "hil/ports/byte_adapter.hpp"

namespace boardtwin::hil {
namespace {

constexpr int rxd_pin = 1;

SerialChannel serial_channel(const Node& keys) {
    SerialChannel channel;
    if (const Node* baud = keys.find("baud")) {
        channel.baud = parse_quantity(baud->text(), Unit::baud, baud->where);
        if (channel.baud < 50 || channel.baud > 12e6) {
            throw InputError(baud->where, fmt::format("no port runs at {}", excerpt(baud->text())), "give 50 to 12M");
        }
    }
    if (const Node* frame = keys.find("frame")) {
        const std::string text = to_lower(trim(frame->text()));
        const auto has = [&](std::size_t at, std::string_view any) { return any.find(text[at]) != any.npos; };
        if (text.size() != 3 || !has(0, "78") || !has(1, "neo") || !has(2, "12")) {
            throw InputError(frame->where, fmt::format("{} is not a frame format", excerpt(frame->text())),
                             "write 7 or 8 data bits, the parity (N, E or O) and 1 or 2 stop bits: 8N1");
        }
        channel.format = {text[0], static_cast<char>(text[1] - 'a' + 'A'), text[2]};
    }
    return channel;
}

Capabilities describe_serial(const Request& request) {
    request.keys.at("port").text();
    return {.name = "serial port",
            .pins = {{.name = "TXD", .senses = false}, {.name = "RXD", .drives = false}},
            .timings = {Timing::realtime},
            .serial = serial_channel(request.keys),
            // An FTDI cable holds received bytes back for 16 ms.
            .round_trip = milliseconds(4)};
}

void set_line(const Port& port, const SerialChannel& channel) {
    termios2 mode{};
    if (ioctl(port.descriptor(), TCGETS2, &mode) != 0) {
        throw AdapterError(port.name() + " is not a serial port", "`boardtwin hil list` shows the ports");
    }
    const std::string& format = channel.format;
    mode = {};
    mode.c_iflag = IGNBRK;
    mode.c_cflag = BOTHER | CLOCAL | CREAD | HUPCL | (format[0] == '7' ? CS7 : CS8) | (format[1] != 'N' ? PARENB : 0) |
                   (format[1] == 'O' ? PARODD : 0) | (format[2] == '2' ? CSTOPB : 0);
    mode.c_cc[VMIN] = 1;
    mode.c_ispeed = mode.c_ospeed = std::lround(channel.baud);
    // A driver that cannot give the rate takes another, and says which.
    if (ioctl(port.descriptor(), TCSETS2, &mode) != 0 || ioctl(port.descriptor(), TCGETS2, &mode) != 0 ||
        std::abs(mode.c_ospeed / channel.baud - 1) > 0.02) {
        throw AdapterError(fmt::format("{} cannot run at {:g} baud", port.name(), channel.baud),
                           "use an adapter with a finer divider, such as an FT232R");
    }
    ioctl(port.descriptor(), TCFLSH, TCIFLUSH);
}

std::unique_ptr<Adapter> open_serial(const Request& request, const Setup& setup) {
    const std::string path = request.folder / request.keys.at("port").text();
    const auto port = std::make_shared<Port>(path, O_RDWR, "the port " + path);
    set_line(*port, serial_channel(request.keys));
    return std::make_unique<ByteAdapter>(port, port, rxd_pin, setup.latency);
}

/// sp_list_ports() would open each built-in port to probe it, which pulses DTR at whatever is wired there.
std::vector<Found> find_serial_ports() {
    return find_ports("/sys/class/tty", "/dev", [](const std::filesystem::path& entry) -> std::string {
        std::error_code unresolved;
        if (std::filesystem::canonical(entry, unresolved).string().find("/usb") == std::string::npos) return "";
        sp_port* port = nullptr;
        if (sp_get_port_by_name(("/dev" / entry.filename()).c_str(), &port) != SP_OK) return "";
        const char* own = sp_get_port_description(port);
        std::string description = own != nullptr && *own != '\0' ? own : "USB serial port";
        sp_free_port(port);
        return description;
    });
}

}  // namespace

AdapterKind serial_kind() {
    return {"serial", "a USB serial port", {"port", "baud", "frame"}, describe_serial, open_serial, find_serial_ports};
}

}  // namespace boardtwin::hil

#include "hil/ftdi/usb_channel.hpp"

#include <fmt/format.h>
#include <libftdi1/ftdi.h>

#include <array>
#include <chrono>

#include "formats/text.hpp"

namespace boardtwin::hil {
namespace {

using UsbClock = std::chrono::steady_clock;

constexpr int ftdi_vendor = 0x0403;
constexpr std::chrono::milliseconds usb_patience(1200);
constexpr int parting_patience_ms = 100;
constexpr int usb_timed_out = -7;  // LIBUSB_ERROR_TIMEOUT
constexpr const char* replug_hint = "plug it in again, straight into the computer rather than a hub";

/// The chips of one kind that are plugged in.
class ChipList {
public:
    struct Entry {
        libusb_device* device = nullptr;
        bool permitted = true;
        std::string product;
        std::string serial;
    };

    ChipList(ftdi_context* context, const FtdiChip& chip) {
        if (context == nullptr || ftdi_usb_find_all(context, &list_, ftdi_vendor, chip.product) < 0) return;
        for (const ftdi_device_list* item = list_; item != nullptr; item = item->next) {
            // Asked one by one, since a chip with a blank EEPROM has no serial number.
            constexpr int cannot_open = -4;
            std::array<char, 128> product{}, serial{};
            const int status = ftdi_usb_get_strings(context, item->dev, nullptr, 0, product.data(), 127, nullptr, 0);
            ftdi_usb_get_strings(context, item->dev, nullptr, 0, nullptr, 0, serial.data(), 127);
            entries.push_back({item->dev, status != cannot_open, product.data(), serial.data()});
        }
    }
    ChipList(const ChipList&) = delete;
    ChipList& operator=(const ChipList&) = delete;
    ~ChipList() { ftdi_list_free(&list_); }

    std::vector<Entry> entries;

private:
    ftdi_device_list* list_ = nullptr;
};

}  // namespace

std::vector<Found> find_ftdi_chips(const FtdiChip& chip) {
    const std::unique_ptr<ftdi_context, void (*)(ftdi_context*)> context(ftdi_new(), ftdi_free);
    const ChipList chips(context.get(), chip);
    std::vector<Found> found;
    found.reserve(chips.entries.size());
    for (const ChipList::Entry& entry : chips.entries) {
        found.push_back({entry.product.empty() ? chip.name : entry.product,
                         entry.serial.empty() ? "" : "serial: " + entry.serial,
                         entry.permitted ? "" : "no permission"});
    }
    return found;
}

UsbChannel::UsbChannel(const FtdiChip& chip, const std::string& serial, int channel)
    : name_(chip.name), context_(ftdi_new(), ftdi_free) {
    if (context_) {
        ftdi_set_interface(context_.get(), channel == 0 ? INTERFACE_A : INTERFACE_B);
        context_->usb_read_timeout = context_->usb_write_timeout = static_cast<int>(usb_patience.count());
    }
    open(chip, serial);
    // Replies are asked for at once; the timer only paces the empty packets that come while they are awaited.
    check(ftdi_set_latency_timer(context_.get(), 2));
    check(ftdi_set_bitmode(context_.get(), 0, BITMODE_RESET));
    check(ftdi_set_bitmode(context_.get(), 0, BITMODE_MPSSE));
    check(ftdi_tcioflush(context_.get()));
}

void UsbChannel::open(const FtdiChip& chip, const std::string& serial) {
    const ChipList chips(context_.get(), chip);
    std::vector<libusb_device*> fitting;
    bool forbidden = false;
    for (const ChipList::Entry& entry : chips.entries) {
        forbidden = forbidden || !entry.permitted;
        if (entry.permitted && (serial.empty() || same_name(entry.serial, serial))) fitting.push_back(entry.device);
    }
    if (fitting.empty() && forbidden) {
        throw AdapterError(fmt::format("no permission to open the {}", name_),
                           "add the udev rule from docs/bench.md, and plug it in again");
    }
    if (fitting.empty()) {
        const std::string which = serial.empty() ? "" : " with the serial number " + excerpt(serial);
        throw AdapterError(fmt::format("no {}{} is plugged in", name_, which), "`boardtwin hil list` shows what is");
    }
    if (fitting.size() > 1) {
        throw AdapterError(fmt::format("{} {}s are plugged in", fitting.size(), name_),
                           "choose one with `serial:`; `boardtwin hil list` shows their numbers");
    }
    constexpr int cannot_claim = -5;
    const int status = ftdi_usb_open_dev(context_.get(), fitting.front());
    if (status == cannot_claim) throw AdapterError(fmt::format("the {} is in use", name_), "close the other program");
    check(status);
    if (context_->type != TYPE_232H && context_->type != TYPE_2232H) {
        throw AdapterError(fmt::format("the chip is no {}, but an older one with its USB ID", name_),
                           "an FT2232C or FT2232D lacks commands that are needed");
    }
}

UsbChannel::~UsbChannel() {
    // Control requests also reach an engine that is busy or waits.
    context_->usb_write_timeout = parting_patience_ms;
    std::array<unsigned char, 6> release{SET_BITS_LOW, 0, 0, SET_BITS_HIGH, 0, 0};
    if (ftdi_set_bitmode(context_.get(), 0, BITMODE_MPSSE) == 0 && ftdi_tcioflush(context_.get()) == 0) {
        ftdi_write_data(context_.get(), release.data(), release.size());
    }
}

void UsbChannel::check(int status) const {
    if (status >= 0) return;
    throw AdapterError(
        fmt::format("the {} was unplugged, or does not answer ({})", name_, ftdi_get_error_string(context_.get())),
        replug_hint);
}

void UsbChannel::fail_silent(const char* hint) const {
    throw AdapterError(fmt::format("the {} has fallen silent", name_), hint != nullptr ? hint : replug_hint);
}

void UsbChannel::write(std::string_view commands) {
    check(ftdi_write_data(context_.get(), reinterpret_cast<const unsigned char*>(commands.data()),
                          static_cast<int>(commands.size())));
}

std::string UsbChannel::read(std::size_t count, const char* silence_hint) {
    std::string bytes(count, '\0');
    const UsbClock::time_point deadline = UsbClock::now() + usb_patience;
    for (std::size_t got = 0; got < count;) {
        const auto left = std::chrono::duration_cast<std::chrono::milliseconds>(deadline - UsbClock::now()).count();
        context_->usb_read_timeout = std::max(static_cast<int>(left), parting_patience_ms);
        const int more = ftdi_read_data(context_.get(), reinterpret_cast<unsigned char*>(&bytes[got]),
                                        static_cast<int>(count - got));
        if (more == usb_timed_out || (more == 0 && left < 0)) fail_silent(silence_hint);
        check(more);
        got += more;
    }
    return bytes;
}

}  // namespace boardtwin::hil

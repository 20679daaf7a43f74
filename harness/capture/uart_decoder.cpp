#include "harness/capture/uart_decoder.hpp"

#include <fmt/format.h>

#include <bit>
#include <cmath>
#include <utility>

#include "formats/quantity.hpp"
#include "formats/text.hpp"

namespace boardtwin {
namespace {

/// "8n1" and the like, whether or not it is valid.
bool looks_like_frame_format(std::string_view field) {
    const auto digit = [&](std::size_t at) { return field[at] >= '0' && field[at] <= '9'; };
    return field.size() >= 3 && digit(0) && field[1] >= 'a' && field[1] <= 'z' && field[1] != 'k' && digit(2);
}

}  // namespace

UartSetup parse_uart_setup(std::string_view text, const Location& where) {
    // From the right, since a channel's name may hold a colon.
    std::string_view rest = text;
    const auto take_last = [&] {
        const std::size_t colon = rest.rfind(':');
        if (colon == std::string_view::npos || colon == 0) {
            throw InputError(where, fmt::format("{} needs a channel and a baud rate", excerpt(text)),
                             "write CHANNEL:BAUD, such as RX:31250 or TX:115200:7E1");
        }
        return trim(std::exchange(rest, rest.substr(0, colon)).substr(colon + 1));
    };

    UartSetup setup;
    std::string_view field = take_last();
    setup.inverted = same_name(field, "inverted");
    if (setup.inverted) field = take_last();
    if (const std::string format = to_lower(field); looks_like_frame_format(format)) {
        const std::string stop = format.substr(2);
        setup.data_bits = format[0] - '0';
        setup.parity = format[1];
        if (setup.data_bits < 5 || std::string_view("neoms").find(setup.parity) == std::string_view::npos ||
            (stop != "1" && stop != "1.5" && stop != "2")) {
            throw InputError(where, fmt::format("{} is not a frame format", excerpt(field)),
                             "write 5 to 9 data bits, the parity (N, E, O, M or S) and 1, 1.5 or 2 stop bits: 8N1");
        }
        field = take_last();
    }
    setup.baud = parse_quantity(field, Unit::baud, where);
    if (setup.baud < 1 || setup.baud > 1e9) {
        throw InputError(where, fmt::format("{} is not a baud rate", excerpt(field)), "give 1 to 1000M; MIDI is 31250");
    }
    setup.channel = trim(rest);
    return setup;
}

UartDecoder::UartDecoder(const UartSetup& setup, std::optional<Frequency> sample_rate,
                         std::function<void(const UartFrame&)> deliver)
    : setup_(setup), sample_rate_(sample_rate), deliver_(std::move(deliver)) {}

/// From the start bit's edge.
Time UartDecoder::sample_time(int bit) const {
    if (!sample_rate_) return Time::from_seconds((bit + 0.5) / setup_.baud);
    // The true edge came half a sample before the first that shows it. Rounding up needs three samples a bit.
    const double width = sample_rate_->hertz / setup_.baud;
    const double middle = (width - 1) / 2 + bit * width;
    const double sample = width >= 3 ? std::ceil(middle - 1e-9) : std::round(middle);
    return Time::from_seconds((sample + 0.5) / sample_rate_->hertz);
}

void UartDecoder::sample_before(Time time) {
    while (start_ && *start_ + sample_time(sampled_) < time) {
        bits_ |= (mark_ ? 1U : 0U) << sampled_++;
        if (sampled_ == setup_.frame_bits() || (bits_ & 1) != 0) deliver();
    }
}

void UartDecoder::deliver() {
    const Time start = std::exchange(start_, std::nullopt).value_or(Time{});
    const int stop_bit = setup_.frame_bits() - 1;
    // A simulated line may leave x for low because it is in reset.
    if (std::exchange(guessed_start_, false) && (bits_ >> stop_bit & 1) == 0) return;
    if ((bits_ & 1) != 0) return deliver_({start + Time::from_seconds(0.5 / setup_.baud), std::nullopt, true});

    const auto data = static_cast<std::uint16_t>(bits_ >> 1 & ((1U << setup_.data_bits) - 1));
    const bool odd = std::popcount(data) % 2 == 1;
    const bool parity = setup_.parity == 'm' || (setup_.parity == 'e' && odd) || (setup_.parity == 'o' && !odd);
    const auto wrong = [&](int bit, bool right) { return bit < sampled_ && ((bits_ >> bit & 1) != 0) != right; };
    deliver_({start + Time::from_seconds((stop_bit + 0.5) / setup_.baud), data, wrong(stop_bit, true),
              setup_.parity != 'n' && wrong(stop_bit - 1, parity), bits_ == 0 && stop_bit < sampled_});
}

void UartDecoder::change(Time time, char level) {
    if (level == 'x') return;
    sample_before(time);
    const bool mark = level == 'z' || (level == '1') != setup_.inverted;
    if (!std::exchange(last_change_, time) && time > Time{} && !mark) mark_ = guessed_start_ = true;
    if (std::exchange(mark_, mark) && !mark && !start_) {
        start_ = time;
        sampled_ = 0;
        bits_ = 0;
    }
}

void UartDecoder::finish(Time end) {
    sample_before(mark_ && last_change_ == end ? Time::never() : end);
    if (start_ && sampled_ > setup_.data_bits) deliver();
}

}  // namespace boardtwin

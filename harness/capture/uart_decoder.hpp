// Characters from the edges of a serial line. It samples where sigrok's decoder does, so the two agree on bad lines
// too.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "formats/error.hpp"
#include "formats/units.hpp"

namespace boardtwin {

struct UartSetup {
    std::string channel;
    double baud = 0;
    int data_bits = 8;
    char parity = 'n';  ///< n, e, o, m or s.
    bool inverted = false;

    /// Up to the first stop bit, the only one that a receiver looks at.
    int frame_bits() const { return data_bits + (parity == 'n' ? 2 : 3); }
    Time frame_time() const { return Time::from_seconds(frame_bits() / baud); }
};

/// CHANNEL:BAUD[:8N1][:inverted]
UartSetup parse_uart_setup(std::string_view text, const Location& where);

struct UartFrame {
    Time time;                          ///< The middle of the stop bit, or of a false start bit.
    std::optional<std::uint16_t> data;  ///< Empty after a false start bit.
    bool framing_error = false;
    bool parity_error = false;
    bool is_break = false;  ///< No bit was a mark.
};

class UartDecoder {
public:
    UartDecoder(const UartSetup& setup, std::optional<Frequency> sample_rate,
                std::function<void(const UartFrame&)> deliver);

    /// A floating line is idle, and an unknown level is the one before it. A line that is unknown at first and then
    /// falls has begun a character, if a sound one follows.
    void change(Time time, char level);
    /// A character that lacks only its parity or stop bit is still delivered. So is one whose last bits are marks,
    /// if the capture ends on the edge before them, as it does from a tool that writes nothing but changes.
    void finish(Time end);

private:
    Time sample_time(int bit) const;
    void sample_before(Time time);
    void deliver();

    UartSetup setup_;
    std::optional<Frequency> sample_rate_;
    std::function<void(const UartFrame&)> deliver_;
    bool mark_ = false;
    std::optional<Time> last_change_;
    bool guessed_start_ = false;
    std::optional<Time> start_;
    int sampled_ = 0;
    unsigned bits_ = 0;
};

}  // namespace boardtwin

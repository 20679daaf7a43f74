// The MC6850 ACIA, bit by bit. Its owner divides the clocks and calls it once a bit.
//
//   RS  read           write
//   0   status         control
//   1   receive data   transmit data
//
// Known inaccuracies: a new word length applies from the next character, not at once; DCD is seen at once, not on the
// receive clock. The datasheet does not say what becomes of data written in reset; here it is lost.
#pragma once

#include <cstdint>

#include "models/digital/serial_format.hpp"

namespace boardtwin {

class Mc6850 {
public:
    struct Status {
        static constexpr std::uint8_t rdrf = 1, tdre = 2, dcd = 4, cts = 8, fe = 16, ovrn = 32, pe = 64, irq = 128;
    };
    /// What went wrong, if anything.
    enum class Mishap { none, never_reset, data_in_reset, data_overwritten, reset_while_sending, overrun };

    std::uint8_t peek(bool rs) const { return rs ? receive_data_ : status(); }
    void finish_read(bool rs);
    /// Whether finish_read() would change nothing.
    bool ignores_read(bool rs) const;
    Mishap write(bool rs, std::uint8_t value);

    /// Pin levels.
    void set_modem_inputs(bool cts, bool dcd);
    bool txd() const { return in_reset() || (transmit_control() != 3 && txd_); }
    bool rts() const { return stage_ != Stage::programmed || transmit_control() == 2; }
    bool irq() const { return (status() & Status::irq) == 0; }

    bool in_reset() const { return stage_ != Stage::programmed || (control_ & 3) == 3; }
    bool was_ever_reset() const { return stage_ != Stage::powered; }
    bool interrupts_enabled() const { return (control_ & 0x80) != 0 || transmit_control() == 1; }
    /// Clocks to a bit.
    int divisor() const;

    /// Whether the next transmit_bit() would do anything.
    bool transmitting() const { return bits_to_send_ > 0 || transmit_full_; }
    /// A bit time begins.
    void transmit_bit();

    bool can_receive() const { return !in_reset() && !dcd_; }
    bool receiving() const { return bits_received_ > 0; }
    /// The middle of a bit. The first call of a character is for its start bit.
    Mishap receive_bit(bool level);

private:
    /// The chip ignores everything until its first master reset.
    enum class Stage { powered, first_reset, programmed };
    /// An overrun shows only after the good character before it has been read.
    enum class Overrun { none, hidden, shown };
    /// A loss of carrier is cleared by reading the status and then the data.
    enum class CarrierLoss { none, latched, seen };

    std::uint8_t status() const;
    int transmit_control() const { return control_ >> 5 & 3; }
    SerialFormat format() const;
    Mishap write_control(std::uint8_t value);

    Stage stage_ = Stage::powered;
    std::uint8_t control_ = 0;
    bool cts_ = false;
    bool dcd_ = false;
    CarrierLoss carrier_loss_ = CarrierLoss::none;

    std::uint8_t transmit_data_ = 0;
    bool transmit_full_ = false;
    std::uint32_t transmit_shift_ = 0;
    int bits_to_send_ = 0;
    bool txd_ = true;

    std::uint8_t receive_data_ = 0;
    bool receive_full_ = false;
    std::uint8_t receive_errors_ = 0;
    Overrun overrun_ = Overrun::none;
    SerialFormat receive_format_;
    std::uint32_t receive_shift_ = 0;
    int bits_received_ = 0;
};

}  // namespace boardtwin

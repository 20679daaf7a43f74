#include "models/digital/mc6850.hpp"

#include <array>

namespace boardtwin {

int Mc6850::divisor() const {
    static constexpr std::array divisors{1, 16, 64, 1};
    return divisors[control_ & 3];
}

SerialFormat Mc6850::format() const {
    static constexpr std::array<SerialFormat, 8> formats{{{7, Parity::even, 2},
                                                          {7, Parity::odd, 2},
                                                          {7, Parity::even, 1},
                                                          {7, Parity::odd, 1},
                                                          {8, Parity::none, 2},
                                                          {8, Parity::none, 1},
                                                          {8, Parity::even, 1},
                                                          {8, Parity::odd, 1}}};
    return formats[control_ >> 2 & 7];
}

std::uint8_t Mc6850::status() const {
    std::uint8_t bits = (cts_ ? Status::cts : 0) | (dcd_ || carrier_loss_ != CarrierLoss::none ? Status::dcd : 0);
    if (in_reset()) return bits;

    bits |= receive_errors_;
    if (receive_full_) bits |= Status::rdrf;
    if (overrun_ == Overrun::shown) bits |= Status::ovrn;
    if (!transmit_full_ && !cts_) bits |= Status::tdre;
    const bool receive_interrupt = (control_ & 0x80) != 0 && (receive_full_ || carrier_loss_ != CarrierLoss::none);
    const bool transmit_interrupt = transmit_control() == 1 && (bits & Status::tdre) != 0;
    return bits | (receive_interrupt || transmit_interrupt ? Status::irq : 0);
}

void Mc6850::finish_read(bool rs) {
    if (!rs) {
        if (carrier_loss_ == CarrierLoss::latched) carrier_loss_ = CarrierLoss::seen;
        return;
    }
    if (carrier_loss_ == CarrierLoss::seen) carrier_loss_ = CarrierLoss::none;
    // RDRF stays set until the overrun is cleared, by one more read.
    overrun_ = overrun_ == Overrun::hidden ? Overrun::shown : Overrun::none;
    receive_full_ = overrun_ == Overrun::shown;
}

bool Mc6850::ignores_read(bool rs) const {
    if (!rs) return carrier_loss_ != CarrierLoss::latched;
    return carrier_loss_ != CarrierLoss::seen && overrun_ == Overrun::none && !receive_full_;
}

Mc6850::Mishap Mc6850::write(bool rs, std::uint8_t value) {
    if (!rs) return write_control(value);
    if (in_reset()) return stage_ == Stage::powered ? Mishap::never_reset : Mishap::data_in_reset;
    const bool overwritten = transmit_full_;
    transmit_data_ = value;
    transmit_full_ = true;
    return overwritten ? Mishap::data_overwritten : Mishap::none;
}

Mc6850::Mishap Mc6850::write_control(std::uint8_t value) {
    if ((value & 3) != 3) {
        if (stage_ == Stage::powered) return Mishap::never_reset;
        stage_ = Stage::programmed;
        control_ = value;
        return Mishap::none;
    }

    // Cutting only ones off the end of a character does not change what the line carries.
    const std::uint32_t unsent = ~transmit_shift_ & ((1U << bits_to_send_) - 1);
    const bool cut_short = transmit_full_ || unsent != 0 || !txd_;
    Mc6850 cleared;
    cleared.stage_ = stage_ == Stage::programmed ? Stage::programmed : Stage::first_reset;
    cleared.control_ = value;
    cleared.cts_ = cts_;
    cleared.dcd_ = dcd_;
    cleared.receive_data_ = receive_data_;
    *this = cleared;
    return cut_short ? Mishap::reset_while_sending : Mishap::none;
}

void Mc6850::set_modem_inputs(bool cts, bool dcd) {
    if (dcd && !dcd_ && !in_reset()) carrier_loss_ = CarrierLoss::latched;
    cts_ = cts;
    dcd_ = dcd;
    if (dcd) {
        bits_received_ = 0;
        receive_full_ = false;
        receive_errors_ = 0;
        overrun_ = Overrun::none;
    }
}

void Mc6850::transmit_bit() {
    if (bits_to_send_ == 0) {
        if (!transmit_full_) return;
        transmit_shift_ = format().encode(transmit_data_);
        bits_to_send_ = format().sent_bits();
        transmit_full_ = false;
    }
    txd_ = (transmit_shift_ & 1) != 0;
    transmit_shift_ >>= 1;
    --bits_to_send_;
}

Mc6850::Mishap Mc6850::receive_bit(bool level) {
    if (!can_receive() || (!receiving() && level)) return Mishap::none;
    if (!receiving()) {
        receive_format_ = format();
        receive_shift_ = 0;
    }
    receive_shift_ |= static_cast<std::uint32_t>(level) << bits_received_;
    if (++bits_received_ < receive_format_.received_bits()) return Mishap::none;

    bits_received_ = 0;
    if (receive_full_) {
        if (overrun_ == Overrun::none) overrun_ = Overrun::hidden;
        return Mishap::overrun;
    }
    const SerialCharacter character = receive_format_.decode(receive_shift_);
    receive_data_ = character.data;
    receive_errors_ = (character.framing_error ? Status::fe : 0) | (character.parity_error ? Status::pe : 0);
    receive_full_ = true;
    return Mishap::none;
}

}  // namespace boardtwin

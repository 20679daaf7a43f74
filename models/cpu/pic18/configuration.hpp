// The configuration words (datasheet, section 23.1).
#pragma once

#include <array>
#include <cstdint>

namespace boardtwin::pic18 {

/// FOSC3..FOSC0. The codes above these repeat them.
enum class OscillatorMode : std::uint8_t { lp, xt, hs, rc, ec, ecio, hspll, rcio, intio2, intio1 };

struct Configuration {
    using Bytes = std::array<std::uint8_t, 14>;
    static constexpr Bytes erased{0, 0x07, 0x1F, 0x1F, 0, 0x83, 0x85, 0, 0x0F, 0xC0, 0x0F, 0xE0, 0x0F, 0x40};
    static constexpr Bytes implemented{0, 0xCF, 0x1F, 0x1F, 0, 0x87, 0xC5, 0, 0x0F, 0xC0, 0x0F, 0xE0, 0x0F, 0x40};
    enum Byte : std::uint8_t { config1h = 1, config2l, config2h, config3h = 5, config4l, config6l = 10, config6h };
    static constexpr unsigned config7l = 12;

    Bytes bytes = erased;
    unsigned given = 0;  ///< A bit for each byte that has been programmed.

    void program(unsigned index, unsigned value) {
        bytes[index] = value & implemented[index];
        given |= 1U << index;
    }
    bool is_given(Byte index) const { return (given >> index & 1) != 0; }
    /// A file with no word at all leaves them to the programmer's settings. Its author cannot have meant the erased
    /// watchdog or LVP, so those count as off.
    bool is_left_to_programmer() const { return given == 0; }
    bool bit(unsigned index, unsigned number) const { return (bytes[index] >> number & 1) != 0; }

    OscillatorMode oscillator() const {
        const unsigned code = bytes[config1h] & 0x0F;
        return code > 9 ? OscillatorMode::rc : static_cast<OscillatorMode>(code);
    }
    bool fail_safe_clock() const { return bit(config1h, 6); }
    bool power_up_timer() const { return !bit(config2l, 0); }
    unsigned boren() const { return bytes[config2l] >> 1 & 3; }
    bool watchdog() const { return bit(config2h, 0) && !is_left_to_programmer(); }
    unsigned watchdog_postscale() const { return 1U << (bytes[config2h] >> 1); }
    bool ccp2_on_rc1() const { return bit(config3h, 0); }
    bool pbaden() const { return bit(config3h, 1); }
    bool mclre() const { return bit(config3h, 7); }
    bool stvren() const { return bit(config4l, 0); }
    bool lvp() const { return bit(config4l, 2) && !is_left_to_programmer(); }
    bool xinst() const { return bit(config4l, 6); }
    bool protects_eeprom() const { return !bit(config6h, 7); }
    bool protects_itself() const { return !bit(config6h, 5); }

    /// The boot block is -1.
    static int block_of(std::uint32_t address) { return address < 0x800 ? -1 : static_cast<int>(address >> 13); }
    bool protects_from_writes(std::uint32_t address) const { return protects(config6l, address); }
    bool hides(std::uint32_t address, std::uint32_t reader) const {
        return protects(config7l, address) && block_of(address) != block_of(reader);
    }

private:
    bool protects(unsigned low_byte, std::uint32_t address) const {
        const int block = block_of(address);
        return block < 0 ? !bit(low_byte + 1, 6) : block < 4 && !bit(low_byte, block);
    }
};

}  // namespace boardtwin::pic18

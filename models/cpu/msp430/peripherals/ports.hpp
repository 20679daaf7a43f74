// The digital I/O ports (family guide, chapter 8). Each word has P1 in its lowest byte, then P2, then P3, which has
// registers but no pins in the 20-pin package.
#pragma once

#include <array>
#include <cstdint>
#include <utility>

namespace boardtwin::msp430 {

class Ports {
public:
    static constexpr std::uint16_t p1in = 0x20, p1out = 0x21, p2out = 0x29;
    enum Register : std::uint8_t { in, out, dir, ifg, ies, ie, sel, ren, sel2 };

    /// A reset leaves these two as they are.
    void power_on(std::uint32_t out_bits, std::uint32_t edge_bits) {
        bits_[out] = out_bits;
        bits_[ies] = edge_bits;
    }
    void reset() {
        for (const Register each : {dir, ifg, ie, ren, sel2}) bits_[each] = 0;
        bits_[sel] = 0xC000;
    }

    std::uint32_t operator[](Register name) const { return bits_[name]; }
    /// The pins that are given to their first, and to their second, peripheral function.
    std::uint32_t primary() const { return bits_[sel] & ~bits_[sel2]; }
    std::uint32_t secondary() const { return bits_[sel] & bits_[sel2]; }

    unsigned peek(std::uint16_t address) const {
        const auto [name, shift] = place_of(address);
        return bits_[name] >> shift & 0xFF;
    }
    void write(std::uint16_t address, std::uint8_t value) {
        const auto [name, shift] = place_of(address);
        if (name != in) change(name, (bits_[name] & ~(0xFFU << shift)) | value << shift);
    }
    void sense(std::uint32_t levels) { change(in, levels); }

private:
    static std::pair<Register, int> place_of(std::uint16_t address) {
        if (address > 0x40) return {sel2, 8 * (address - 0x41)};
        if (address >= p1in) return {static_cast<Register>(address % 8), address - p1in - address % 8};
        return {address == 0x10 ? ren : address == 0x1B ? sel : static_cast<Register>(address - 0x18), 16};
    }

    /// The detector sees PxIN through PxIES, which is why a write to that can set a flag (section 8.2.7.2).
    void change(Register name, std::uint32_t value) {
        const std::uint32_t before = bits_[in] ^ bits_[ies];
        bits_[name] = value;
        bits_[ifg] |= ~before & (bits_[in] ^ bits_[ies]) & ~bits_[sel] & 0xFFFF;
    }

    std::array<std::uint32_t, sel2 + 1> bits_{};
};

}  // namespace boardtwin::msp430

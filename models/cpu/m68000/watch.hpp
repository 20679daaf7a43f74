// Which instructions and accesses the host wants to hear of, in a form that costs a few host instructions to ask.
#pragma once

#include <cstdint>
#include <vector>

#include "models/cpu/m68000/zero_pages.hpp"

namespace boardtwin::m68000 {

class Watch {
public:
    /// A set of registers or parts of them, as the host numbers them: bit 0 and bits 32 to 63.
    using Lanes = std::uint64_t;
    /// Kinds of access. A write at or just below the stack pointer counts as a push.
    static constexpr unsigned read = 1, write = 2, push = 4;

    /// Until this, everything passes.
    void start();
    void watch(Lanes lanes) { watched_ = lanes | address_bits; }
    /// The instruction at `address` passes whenever none of the `lanes` that it touches is watched.
    void pass(std::uint32_t address, Lanes lanes);
    void recall(std::uint32_t address) { entries_.get()[slot(address + 2)] = 0; }
    void set_quiet(std::uint32_t address, unsigned accesses);
    /// Nothing passes or is quiet.
    void clear();

    /// `pc` is Registers::pc, two past the opcode.
    bool passes(std::uint32_t pc) const { return ((entries_.get()[slot(pc)] ^ pc) & watched_) == 0; }
    bool quiet_byte(std::uint32_t address, unsigned access) const {
        return (quiet_[address & quiet_mask_] & access) != 0;
    }
    bool quiet_word(std::uint32_t address, unsigned access) const { return quiet_byte(address, access << word_shift); }

private:
    /// An entry is its lanes XOR its PC, so that one test finds both another address and a watched lane.
    static constexpr std::uint64_t address_bits = 0xFFFFFFFE;
    static constexpr std::size_t slots = 0x8000, block_slots = slots / 64;
    static constexpr std::size_t slot(std::uint32_t pc) { return (pc & 0xFFFE) / 2; }
    /// An even byte also holds, this much higher, what goes for both bytes of its word.
    static constexpr unsigned word_shift = 4;
    static constexpr std::uint8_t all_quiet = 0xFF;

    ZeroPages<std::uint64_t> entries_ = zero_pages<std::uint64_t>(slots);
    std::uint64_t watched_ = 0;
    const std::uint8_t* quiet_ = &all_quiet;
    std::uint32_t quiet_mask_ = 0;

    ZeroPages<std::uint8_t> bytes_;
    std::vector<bool> page_in_use_;
    std::vector<std::uint32_t> pages_;
    std::uint64_t blocks_in_use_ = 0;  // Of the entries.
};

}  // namespace boardtwin::m68000

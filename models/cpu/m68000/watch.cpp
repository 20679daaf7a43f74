#include "models/cpu/m68000/watch.hpp"

#include <algorithm>
#include <bit>

namespace boardtwin::m68000 {

void Watch::start() {
    quiet_mask_ = 0xFFFFFF;
    bytes_ = zero_pages<std::uint8_t>(quiet_mask_ + 1);
    quiet_ = bytes_.get();
    page_in_use_.assign(0x10000, false);
    watch(0);
}

void Watch::pass(std::uint32_t address, Lanes lanes) {
    entries_.get()[slot(address + 2)] = lanes ^ (address + 2);
    blocks_in_use_ |= std::uint64_t{1} << slot(address + 2) / block_slots;
}

void Watch::set_quiet(std::uint32_t address, unsigned accesses) {
    address &= quiet_mask_;
    std::uint8_t* word = bytes_.get() + (address & ~1U);
    constexpr unsigned own = read | write | push;
    if ((word[address & 1] & own) == accesses) return;
    word[address & 1] = accesses;
    word[0] = (word[0] & own) | (word[0] & word[1]) << word_shift;
    if (page_in_use_[address >> 8]) return;
    page_in_use_[address >> 8] = true;
    pages_.push_back(address >> 8);
}

void Watch::clear() {
    for (; blocks_in_use_ != 0; blocks_in_use_ &= blocks_in_use_ - 1) {
        std::fill_n(entries_.get() + std::countr_zero(blocks_in_use_) * block_slots, block_slots, 0);
    }
    for (const std::uint32_t page : pages_) {
        std::fill_n(bytes_.get() + (page << 8), 256, 0);
        page_in_use_[page] = false;
    }
    pages_.clear();
}

}  // namespace boardtwin::m68000

// 4 GiB of address space in which a byte need only last until it is next read, so that one window serves it all.
#pragma once

#include <cstdint>

#include "models/cpu/m68000/zero_pages.hpp"
#include "models/cpu/unicorn/engine.hpp"

namespace boardtwin::m68000 {

class ScratchMemory {
public:
    void map_into(uc_engine* engine, std::uint32_t rights) const {
        for (std::uint64_t base = 0; base < std::uint64_t{1} << 32; base += window) {
            unicorn::require(unicorn::library().uc_mem_map_ptr(engine, base, window, rights, bytes_.get()));
        }
    }

    /// The highest byte first.
    void put(std::uint32_t address, unsigned bytes, std::uint32_t value) {
        for (; bytes > 0; ++address) bytes_.get()[address % window] = value >> 8 * --bytes;
    }

private:
    /// A smaller one takes longer to map. Only the pages that are touched cost memory.
    static constexpr std::uint32_t window = 64 << 20;

    ZeroPages<std::uint8_t> bytes_ = zero_pages<std::uint8_t>(window);
};

}  // namespace boardtwin::m68000

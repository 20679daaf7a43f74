// Which 256-byte pages the core may reach without asking its host.
#pragma once

#include <cstdint>
#include <vector>

#include "models/cpu/m68000/host.hpp"
#include "models/cpu/m68000/zero_pages.hpp"

namespace boardtwin::m68000 {

/// 128 bytes each of D15..D8 and D7..D0. Both are null where nothing is mapped.
struct Page {
    std::uint8_t* upper;
    std::uint8_t* lower;
};

class PageMap {
public:
    PageMap();

    void map(Space space, bool write, std::uint32_t address, Page page);
    void clear();
    /// Indexed by page_number(), and valid for the life of the map.
    const Page* table(Space space, bool write) const { return pages_.get() + first_page(space, write); }

    static constexpr std::uint32_t page_number(std::uint32_t address) { return address >> 8 & 0xFFFF; }
    static constexpr std::uint32_t plane_index(std::uint32_t address) { return (address & 0xFF) >> 1; }

private:
    static constexpr std::uint32_t first_page(Space space, bool write) {
        const auto code = static_cast<std::uint32_t>(space);  // FC2 and FC1 tell the four memory spaces apart.
        return ((code & 6) | (write ? 1 : 0)) << 16;
    }

    ZeroPages<Page> pages_;
    std::vector<std::uint32_t> mapped_;
};

}  // namespace boardtwin::m68000

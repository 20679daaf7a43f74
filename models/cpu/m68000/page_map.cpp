#include "models/cpu/m68000/page_map.hpp"

namespace boardtwin::m68000 {

PageMap::PageMap() : pages_(zero_pages<Page>(std::size_t{8} << 16)) {}

void PageMap::map(Space space, bool write, std::uint32_t address, Page page) {
    if (space == Space::interrupt_acknowledge) return;
    const std::uint32_t index = first_page(space, write) + page_number(address);
    Page& entry = pages_.get()[index];
    if (page.upper == nullptr || page.lower == nullptr) {
        entry = {};
        return;
    }
    if (entry.upper == nullptr) mapped_.push_back(index);
    entry = page;
}

void PageMap::clear() {
    for (const std::uint32_t index : mapped_) pages_.get()[index] = {};
    mapped_.clear();
}

}  // namespace boardtwin::m68000

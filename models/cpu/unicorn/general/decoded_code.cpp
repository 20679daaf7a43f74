// The instructions that have been decoded, and their end when memory changes.
#include <algorithm>
#include <utility>

#include "models/cpu/unicorn/general/core.hpp"

namespace boardtwin::unicorn {

const Instruction& Core::decoded(std::size_t slot, std::uint32_t address) {
    if (first_stale_page_ < pages_.size()) [[unlikely]] {
        forget_code();
    }
    const std::unique_ptr<Page>& page = pages_[slot / page_slots];
    if (!page || (*page)[slot % page_slots].kind == Instruction::Kind::undecoded) [[unlikely]] {
        decode_run(address);
    }
    return (*page)[slot % page_slots];
}

/// As far as Unicorn may run on from here, so that a write to anything it has translated is noticed.
void Core::decode_run(std::uint32_t first) {
    for (std::uint32_t address = first; const std::optional<std::size_t> slot = bus.code_slot(address);) {
        std::unique_ptr<Page>& page = pages_[*slot / page_slots];
        if (!page) page = std::make_unique<Page>();
        Instruction& op = (*page)[*slot % page_slots];
        if (op.kind != Instruction::Kind::undecoded) return;
        op = static_cast<const Instruction&>(decode_at(address));
        if (op.kind != Instruction::Kind::compute && op.kind != Instruction::Kind::load) return;
        address += op.length;
    }
}

void Core::forget_code() {
    for (; first_stale_page_ < pages_.size(); ++first_stale_page_) pages_[first_stale_page_].reset();
    translations_stale_ = true;
}

Decoded Core::decode_at(std::uint32_t address) const {
    const auto half = [&](std::uint32_t at) { return bus.code_slot(at) ? bus.peek(at, 2) : std::nullopt; };
    if (const auto first = half(address); first && address % 2 == 0) {
        const auto second = half(address + 2);
        Decoded op = decode(address, *first | second.value_or(0) << 16);
        if (second || op.length == 2) return op;
    }
    Decoded none;
    none.kind = Instruction::Kind::illegal;
    return none;
}

void Core::put(const Region& region, std::uint32_t address, unsigned length, std::uint32_t value) {
    bool changed = false;
    for (unsigned i = 0; i < length; ++i, value >>= 8) {
        waiting.note_write(region.bytes[address - region.base + i]);
        changed = std::exchange(region.bytes[address - region.base + i], value & 0xFF) != (value & 0xFF) || changed;
    }
    if (!changed || region.device != nullptr) return;
    const std::size_t first = (address - region.base + (&region == &bus.ram ? bus.flash.size : 0)) / 2;
    for (std::size_t slot = first - (first > 0 ? 1 : 0); slot <= first + (address % 2 + length - 1) / 2; ++slot) {
        const Page* page = pages_[slot / page_slots].get();
        if (page == nullptr) continue;
        const Instruction& op = (*page)[slot % page_slots];
        if (op.kind == Instruction::Kind::undecoded || (slot < first && op.length == 2)) continue;
        forget_code_in(region);
    }
}

void Core::forget_code_in(const Region& memory) {
    first_stale_page_ = std::min(first_stale_page_, &memory == &bus.ram ? bus.flash.size / 2 / page_slots : 0);
}

}  // namespace boardtwin::unicorn

#include "harness/diagnosis/monitors/shadow_memory.hpp"

#include "sim/bus/port.hpp"

namespace boardtwin {

void ShadowMemory::turn_to(Recent& recent, std::uint32_t page_number) {
    // A program that roams over every mirror must not fill the host's memory.
    constexpr std::size_t most_pages = 2048;
    if (pages_.size() > most_pages) forget_addresses();
    recent = {&pages_[page_number], page_number};
}

ShadowByte& ShadowMemory::locate(std::uint32_t address, bool write) {
    const ProgramProbe::Selection found = probe_.locate(address, write);
    if (found.port == nullptr) return absent_;
    if (!found.port->is_memory()) return device_;
    ShadowByte& byte = chips_[{found.port, found.offset / page_size}][found.offset % page_size];
    if (byte.kind != ShadowByte::Kind::unseen) return byte;

    const PortSpec& spec = *found.port;
    const bool kept = !power_was_lost_ || spec.retention != Retention::while_powered;
    const std::uint8_t value = spec.storage[found.offset];
    byte.kind = spec.retention == Retention::read_only ? ShadowByte::Kind::rom : ShadowByte::Kind::ram;
    byte.image = kept && found.loaded;
    byte.padding = value == 0 || value == 0xFF;
    byte.blank = !byte.image && !(kept && spec.preloaded);
    byte.undefined = byte.blank && byte.kind == ShadowByte::Kind::ram ? 0xFF : 0;
    byte.alias = address;
    return byte;
}

void ShadowMemory::publish(std::uint32_t address) {
    // A program that runs through a device's mirrors would otherwise have each one described.
    constexpr int longest_run = 16, ahead = 64;
    const bool fresh = entry(address).quiet == unpublished && !read(address).is_memory();
    publish_one(address);
    if (!fresh) return;
    run_ = address == std::exchange(after_run_, address + 1) ? run_ + 1 : 0;
    if (run_ < longest_run) return;
    for (; after_run_ % ahead != 0 && !read(after_run_).is_memory(); ++after_run_) publish_one(after_run_);
}

void ShadowMemory::publish_one(std::uint32_t address) {
    ShadowByte& source = read(address);
    ShadowByte& target = written(address);
    for (ShadowByte* byte : {&source, &target}) {
        if (byte->is_memory() && byte->alias != address) set_quiet(std::exchange(byte->alias, address), 0);
    }
    if (source.watched) return set_quiet(address, 0);
    const bool plain = target.undefined == 0 && !target.blank && !target.image && !target.executed;
    const bool stack = target.kind == ShadowByte::Kind::ram && !target.vector && (!target.variable || target.trampled);
    set_quiet(address, (source.undefined == 0 && !source.trampled ? quiet::read : 0) |
                           (plain && !target.trampled ? quiet::write : 0) | (plain && stack ? quiet::push : 0));
}

void ShadowMemory::forget_addresses() {
    pages_.clear();
    recent_ = {};
}

void ShadowMemory::lose_power() {
    power_was_lost_ = true;
    forget_addresses();
    std::erase_if(chips_, [](const auto& chip) { return chip.first.first->retention == Retention::while_powered; });
}

}  // namespace boardtwin

// The chip as the loader, scenarios and monitors see it.
#include <algorithm>
#include <utility>

#include "models/cpu/unicorn/general/cpu_part.hpp"

namespace boardtwin::unicorn {

ProgramProbe::Selection CpuPart::locate(std::uint32_t address, bool /*write*/) {
    const unicorn::Region* region = core_->bus.find(address);
    if (region == nullptr) return {};
    const std::uint32_t offset = address - region->base;
    if (region->device == nullptr) return (region == &core_->bus.ram ? ram_ : flash_).select(offset);
    const Attachment& attachment = attachments_.at(region->device);
    return {attachment.part, &attachment.port, offset};
}

void CpuPart::load(const Image& image) {
    const SystemBus& bus = core_->bus;
    const std::string hint = fmt::format(
        "it has ${:X} bytes of flash from ${:08X} and ${:X} of RAM from ${:08X}; link the program for those, or set "
        "{}.flash_base, flash_size, ram_base and ram_size",
        bus.flash.size, bus.flash.base, bus.ram.size, bus.ram.base, name());
    mcu::load_image(*this, image, core_->traits().machine, hint, [&](std::uint32_t address, std::uint8_t value) {
        const unicorn::Region* region = bus.find(address);
        if (region == nullptr || region->device != nullptr) return false;
        (region == &bus.ram ? ram_ : flash_).load(address - region->base, value);
        return true;
    });
    core_->forget_code_in(bus.flash);
    const std::uint32_t start = bus.boot_memory().base;
    if (!locate(start, false).loaded) {
        throw InputError({image.file},
                         fmt::format("the image has nothing at ${:08X}, where the {} starts", start, type().name),
                         hint);
    }
}

bool CpuPart::poke(std::uint32_t address, std::uint8_t value) {
    const unicorn::Region* region = core_->bus.find(address);
    if (region == nullptr || region->bytes == nullptr) return false;
    core_->put(*region, address, 1, value);
    altered(Place::in_memory(address, 1));
    return true;
}

void CpuPart::set_register(std::size_t index, std::uint32_t value) {
    core_->set_register(index, value);
    const std::string changed = registers()[index].name;
    for (std::uint32_t i = 0; i < register_set().size(); ++i) {
        if (register_set()[i].name == changed) altered(Place::in_register(i, 4));
    }
}

std::vector<Processor::Region> CpuPart::memory_map() {
    std::vector<Processor::Region> map;
    const auto add = [&](const unicorn::Region& region) {
        const bool own = region.device == nullptr || attachments_.at(region.device).part == this;
        if (region.size == 0) return;
        map.push_back({region.base, region.base + region.size - 1, own ? name() + " " + region.name : region.name,
                       region.bytes != nullptr});
    };
    add(core_->bus.flash);
    add(core_->bus.ram);
    std::for_each(core_->bus.devices.begin(), core_->bus.devices.end(), add);
    std::sort(map.begin(), map.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
    return map;
}

Processor::Instruction CpuPart::instruction_at(std::uint32_t address) {
    using Kind = unicorn::Instruction::Kind;
    Decoded op = core_->decode_at(address);
    Processor::Instruction seen{std::move(op.text), op.kind == Kind::illegal ? 0 : op.length};
    seen.calls = op.calls();
    seen.ends_handler = core_->ends_handler(op);
    const bool leaves = op.kind == Kind::jump || (op.kind == Kind::branch && op.when == When::always) || op.loads_pc();
    seen.continues = op.kind != Kind::illegal && !seen.ends_handler && (seen.calls || !leaves);
    if (op.kind == Kind::branch) seen.target = op.value;
    return seen;
}

}  // namespace boardtwin::unicorn

// What scenarios and debuggers do to the CPU from outside: load, look, change and watch.
#include <fmt/format.h>

#include <utility>

#include "models/cpu/m68000/disassembler.hpp"
#include "models/cpu/m68000/encoding.hpp"
#include "models/cpu/m68000/part/cpu_part.hpp"
#include "models/cpu/m68000/part/loader.hpp"

namespace boardtwin::m68000 {

Subscription CpuPart::watch_instructions(std::optional<std::uint32_t> address,
                                         std::function<void(std::uint32_t)> observer) {
    watching_ = true;
    if (!address) {
        maybe_watched_.set();
        return instructions_.subscribe(std::move(observer));
    }
    maybe_watched_.set(*address / 2 % maybe_watched_.size());
    return instructions_.subscribe([at = *address & address_mask, observer = std::move(observer)](std::uint32_t pc) {
        if (pc == at) observer(pc);
    });
}

Subscription CpuPart::watch_accesses(bool writes_only, std::function<void(const Access&)> observer) {
    ever_watched_ = true;
    core_.unmap_all();
    return std::make_shared<std::pair<Subscription, Subscription>>(writes_.subscribe(observer),
                                                                   writes_only ? nullptr : reads_.subscribe(observer));
}

void CpuPart::load(const Image& image) { probe_->note_image(load_image(image, *router_, circuit())); }

std::optional<std::uint8_t> CpuPart::peek(std::uint32_t address) {
    const std::optional<Cell> cell = router_->locate(address);
    return cell ? router_->interconnect().debug_read(cell->port, cell->address) : std::nullopt;
}

bool CpuPart::poke(std::uint32_t address, std::uint8_t value) {
    const std::optional<Cell> cell = router_->locate(address);
    if (!cell || !router_->interconnect().debug_write(cell->port, cell->address, value)) return false;
    probe_->altered(Place::in_memory(address & address_mask, 1));
    return true;
}

std::optional<std::uint32_t> CpuPart::pc() const {
    return started_ ? std::optional(core_.instruction_address() & address_mask) : std::nullopt;
}

std::vector<Processor::Register> CpuPart::registers() const {
    std::vector<Register> all;
    all.reserve(20);
    for (int i = 0; i < 8; ++i) all.push_back({fmt::format("D{}", i), core_.registers().d[i]});
    for (int i = 0; i < 8; ++i) all.push_back({fmt::format("A{}", i), core_.registers().a[i]});
    all.insert(all.end(), {{"USP", core_.usp()}, {"SSP", core_.ssp()}, {"SR", core_.sr()}, {"PC", pc().value_or(0)}});
    return all;
}

void CpuPart::set_register(std::size_t index, std::uint32_t value) {
    Registers& r = core_.registers();
    const std::string name = registers().at(index).name;
    if (name == "PC") {
        r.start = value;
        r.pc = value + 2;
        r.ir = peek_word(value);
        r.irc = peek_word(value + 2);
        redirected_ = true;
    } else if (name == "SR") {
        core_.set_sr(value);
    } else if (index >= 16) {
        ((name == "SSP") == r.supervisor ? r.a[7] : r.other_sp) = value;
    } else {
        (index < 8 ? r.d : r.a)[index % 8] = value;
        probe_->altered(Place::in_register(index, 4));
    }
}

std::uint16_t CpuPart::peek_word(std::uint32_t address) {
    return peek(address).value_or(0xFF) << 8 | peek(address + 1).value_or(0xFF);
}

Processor::Instruction CpuPart::instruction_at(std::uint32_t address) {
    if (address % 2 != 0 || !peek(address)) return {};
    const auto [text, length] = m68000::disassemble(address, [this](std::uint32_t at) { return peek_word(at); });
    const m68000::Instruction in = decode(peek_word(address));
    if (!in.valid()) return {text};

    using enum Operation;
    const Operation does = in.operation;
    const bool calls = does == bsr || does == jsr;
    std::optional<std::uint32_t> target;
    const auto extension = static_cast<std::int16_t>(peek_word(address + 2));
    const auto displacement = static_cast<std::int8_t>(in.opcode);
    if (does == bcc || does == bsr || does == dbcc) {
        target = address + 2 + (does == dbcc || displacement == 0 ? extension : displacement);
    } else if (does == jmp || does == jsr) {
        if (in.mode == Mode::pc_displacement) target = address + 2 + extension;
        if (in.mode == Mode::absolute_short) target = extension;
        if (in.mode == Mode::absolute_long)
            target = std::uint32_t{peek_word(address + 2)} << 16 | peek_word(address + 4);
    }
    if (target) *target &= address_mask;
    return {text, static_cast<int>(length), calls || !always_jumps(in), calls, does == rte, target};
}

}  // namespace boardtwin::m68000

// The chip as the loader, scenarios and monitors see it.
#include <fmt/format.h>

#include "formats/address_space.hpp"
#include "models/cpu/mcs51/disassembler.hpp"
#include "models/cpu/mcs51/part/cpu_part.hpp"
#include "models/cpu/mcs51/part/effects.hpp"

namespace boardtwin::mcs51 {
namespace {

/// R0 to R7 come first, then these, then DPTR and PC.
constexpr std::array<std::pair<const char*, unsigned>, 4> shown_sfrs{
    {{"A", sfr::acc}, {"B", sfr::b}, {"PSW", sfr::psw}, {"SP", sfr::sp}}};

bool is_in(std::uint32_t memory, std::uint32_t size, std::uint32_t address) { return address - memory < size; }

}  // namespace

std::optional<Router::Cell> CpuPart::external_cell(std::uint32_t address, bool write) {
    if (is_in(space::external, 0x10000, address))
        return bus_->router().locate(write ? Strobe::wr : Strobe::rd, address);
    if (address > 0xFFFF || !bus_->is_external(address)) return std::nullopt;
    return bus_->router().locate(Strobe::psen, address);
}

ProgramProbe::Selection CpuPart::locate(std::uint32_t address, bool write) {
    const std::uint32_t offset = space::offset_of(address);
    if (address <= 0xFFFF && !bus_->is_external(address)) return flash_.select(address);
    if (is_in(space::data, variant_.ram_size, address)) return ram_.select(offset);
    if (is_in(space::special, has_sfr_.size(), address) && has_sfr_[offset]) return {this, &sfr_port_, offset};
    const std::optional<Router::Cell> cell = external_cell(address, write);
    if (!cell) return {};
    const BusPort& port = *circuit().ports[cell->port];
    const std::vector<bool>& loaded = loaded_[cell->port];
    return {&port.part(), &port.spec(), cell->address, !loaded.empty() && loaded[cell->address]};
}

std::optional<std::uint8_t> CpuPart::peek(std::uint32_t address) {
    const Selection found = locate(address, false);
    if (found.port == nullptr) return std::nullopt;
    return found.port->is_memory() ? found.port->storage[found.offset] : found.port->peek(found.offset);
}

bool CpuPart::poke(std::uint32_t address, std::uint8_t value) {
    const Selection found = locate(address, false);
    if (found.port == &sfr_port_ && !in_reset()) {
        store_sfr(found.offset, value, present());
        disturb();
        circuit().settle();
        return true;
    }
    if (found.port == nullptr || !found.port->is_memory()) return false;
    found.port->storage[found.offset] = value;
    altered(Place::in_memory(address, 1));
    return true;
}

void CpuPart::load(const Image& image) {
    bus_->choose_code(pin("EA").high());
    const std::string where_it_fits = fmt::format(
        "{}, and other code needs a memory on PSEN, behind a 74x373 or 74x573 on ALE; is the image for this board?",
        bus_->is_external(0) ? "EA is low, so the flash is not used"
                             : fmt::format("its flash ends at ${:04X}", variant_.flash_size - 1));
    mcu::load_image(*this, image, "8051", where_it_fits, [&](std::uint32_t address, std::uint8_t value) {
        if (address <= 0xFFFF && !bus_->is_external(address)) {
            flash_.load(address, value);
            return true;
        }
        const std::optional<Router::Cell> cell = address <= 0xFFFF ? external_cell(address, false) : std::nullopt;
        if (!cell || !circuit().ports[cell->port]->is_memory()) return false;
        const BusPort& chip = *circuit().ports[cell->port];
        std::vector<bool>& loaded = loaded_[cell->port];
        loaded.resize(chip.spec().storage.size());
        if (loaded[cell->address] && chip.byte(cell->address) != value) {
            throw InputError(
                {image.file},
                fmt::format("address ${:04X} is a mirror of one that the image fills differently", address),
                fmt::format("both select the same byte of {}", chip.part().name()));
        }
        chip.byte(cell->address) = value;
        loaded[cell->address] = true;
        return true;
    });
}

std::vector<Processor::Region> CpuPart::memory_map() {
    if (in_reset()) bus_->choose_code(pin("EA").high());
    std::vector<Region> regions;
    const auto add = [&](std::uint32_t first, std::uint32_t size) {
        for (std::uint32_t address = first; address != first + size; ++address) {
            Selection found = locate(address, false);
            if (found.port == nullptr) found = locate(address, true);
            if (found.port == nullptr) continue;
            if (!regions.empty() && regions.back().last + 1 == address && regions.back().parts == found.part->name()) {
                regions.back().last = address;
            } else {
                regions.push_back({address, address, found.part->name(), found.port->is_memory()});
            }
        }
    };
    add(0, 0x10000);
    add(space::data, variant_.ram_size);
    regions.push_back({space::special + 0x80, space::special + 0xFF, name(), false});
    add(space::external, 0x10000);
    return regions;
}

std::vector<Processor::Register> CpuPart::registers() const {
    std::vector<Processor::Register> all;
    for (unsigned n = 0; n < 8; ++n) all.push_back({fmt::format("R{}", n), core_.ram[core_.bank() + n]});
    for (const auto& [label, address] : shown_sfrs) all.push_back({label, core_.own_register(address)});
    all.push_back({"DPTR", core_.dptr()});
    all.push_back({"PC", core_.pc});
    return all;
}

void CpuPart::set_register(std::size_t index, std::uint32_t value) {
    if (index < 8) {
        poke(space::data + core_.bank() + index, value);
    } else if (index < 8 + shown_sfrs.size()) {
        core_.sfrs[shown_sfrs[index - 8].second] = value;
    } else if (index == 8 + shown_sfrs.size()) {
        core_.sfrs[core_.dptr_at()] = value;
        core_.sfrs[core_.dptr_at() + 1] = value >> 8;
    } else {
        core_.pc = value & 0xFFFF;
    }
}

Bytes CpuPart::bytes_at(std::uint32_t address) {
    Bytes bytes{};
    for (unsigned i = 0; i < forms[bytes[0]].length(); ++i) {
        const std::uint16_t at = address + i;
        const std::uint8_t* page = core_.code[at / Core::page_size];
        bytes[i] = page != nullptr ? page[at % Core::page_size] : peek(at).value_or(0xFF);
    }
    return bytes;
}

Processor::Instruction CpuPart::instruction_at(std::uint32_t address) {
    if (address > 0xFFFF || !peek(address)) return {};
    const Bytes bytes = bytes_at(address);
    const Form& form = forms[bytes[0]];
    const Op op = form.op;
    return {mcs51::disassemble(bytes, address),
            op == Op::reserved ? 0 : static_cast<int>(form.length()),
            !(op >= Op::ajmp && op <= Op::jmp) && op != Op::ret && op != Op::reti && op != Op::reserved,
            op == Op::acall || op == Op::lcall,
            op == Op::reti,
            form.has_target() ? std::optional<std::uint32_t>(target_of(form, bytes, address + form.length()))
                              : std::nullopt};
}

const std::vector<ProgramProbe::Register>& CpuPart::register_set() const { return followed_registers(); }

void CpuPart::read_registers(RegisterWords& values) const { read_followed_registers(core_, values); }

RegisterBanks::Banks CpuPart::register_banks() const { return {space::data, std::span(core_.ram).first(most_bytes)}; }

void CpuPart::describe(Effect& told) {
    const Bytes bytes = told.is_instruction() ? bytes_at(told.pc) : Bytes{};
    told.is_instruction() ? describe_instruction(core_, bytes, told) : describe_exception(core_, told);
    // A byte of flags often keeps unused bits from power-on, and so never becomes quiet. One bit has no more to teach
    // once it has been set or tested, until the whole byte is written.
    const auto bits_at = [&](const Place& place) {
        const bool in_ram = place.is_memory() && is_in(space::data, core_.quiet_bits.size(), place.at);
        return in_ram ? &core_.quiet_bits[space::offset_of(place.at)] : nullptr;
    };
    const Form& form = forms[bytes[0]];
    // JBC writes only if it jumps. SDCC makes `while (!TI); TI = 0;` of it, which must count as a loop that only reads.
    if (form.op == Op::jbc) {
        const unsigned bit = bytes[1], byte = byte_of_bit(bit);
        const bool is_flag = bit >= 0x80 && has_sfr_[byte] && !sfr::is_port(byte) && !sfr::is_in_core(byte);
        if (is_flag && (sfr_value(byte, 0xFF, present()) >> bit % 8 & 1) == 0) told.flows.clear();
    }
    if (form.modes[0] != Mode::bit || writes_watched_) {
        for (const Flow& flow : told.flows) {
            if (std::uint8_t* bits = bits_at(flow.to)) *bits = 0;
        }
    } else if (const unsigned bit = bytes[1]; bit < 0x80 && form.op != Op::cpl) {
        core_.quiet_bits[byte_of_bit(bit)] |= 1U << bit % 8;
    }
}

void CpuPart::watch_writes(const Place& place) {
    writes_watched_ = true;
    core_.quiet_bits = {};
    Microcontroller::watch_writes(place);
}

/// Where code and data overlap, a write to external RAM may change the instruction of the same address.
std::optional<std::size_t> CpuPart::code_slot(std::uint32_t address) const {
    return Microcontroller::code_slot(is_in(space::external, 0x10000, address) ? space::offset_of(address) : address);
}

}  // namespace boardtwin::mcs51

// The chip as the loader, scenarios and monitors see it.
#include <fmt/format.h>

#include "formats/address_space.hpp"
#include "models/cpu/pic18/disassembler.hpp"
#include "models/cpu/pic18/part/effects.hpp"
#include "models/cpu/pic18/part/pic_part.hpp"

namespace boardtwin::pic18 {
namespace {

/// Of the file registers that exist.
std::optional<unsigned> file_address(std::uint32_t address) {
    const std::uint32_t offset = address - space::data;
    const bool exists = offset < ram_size || (offset < file_size && !sfr_at(offset).name.empty());
    return exists ? std::optional(offset) : std::nullopt;
}

}  // namespace

void PicPart::load(const Image& image) {
    // A programmer's read-back has the device ID too, which cannot be written.
    const auto store = [this](std::uint32_t address, std::uint8_t value) {
        if (address - space::pic_eeprom_in_image < Nonvolatile::eeprom_size) {
            return nonvolatile_.program(address - space::pic_eeprom_in_image + space::eeprom, value);
        }
        return address - ProgramMemory::device_id_base < 2 ||
               (address < space::data && nonvolatile_.program(address, value));
    };
    mcu::load_image(*this, image, "pic",
                    "it has flash to $7FFF, ID words at $200000-$200007, configuration words at $300000-$30000D and "
                    "EEPROM at $F00000-$F000FF; build the program for this device",
                    store);
    if (!powered()) return;
    start_up();
    reset();
}

std::optional<std::uint8_t> PicPart::peek(std::uint32_t address) {
    const std::optional<unsigned> at = file_address(address);
    if (!at) return nonvolatile_.peek(address);
    if (*at >= PORTA && *at <= PORTE) return ports_.read(*at).value;
    if (!Timers::has(*at)) return core_.peek(*at);
    // Nothing falls due on the way, so this changes no flag that is not already set.
    advance_timers(timebase().cycle_at(now()));
    return timers_.peek(*at);
}

bool PicPart::poke(std::uint32_t address, std::uint8_t value) {
    const std::optional<unsigned> at = file_address(address);
    if (!at) {
        if (!nonvolatile_.program(address, value)) return false;
    } else if (*at < ram_size) {
        file_[*at] = value;
    } else {
        const auto* found = std::find(cpu_registers.begin(), cpu_registers.end(), *at);
        if (found == cpu_registers.end()) return false;
        set_register(found - cpu_registers.begin(), value);
    }
    altered(Place::in_memory(address, 1));
    return true;
}

std::vector<Processor::Region> PicPart::memory_map() {
    const auto region = [&](std::uint32_t first, std::uint32_t size, const char* what, bool memory) {
        return Region{first, first + size - 1, name() + what, memory};
    };
    return {region(0, ProgramMemory::flash_size, " (flash)", true), region(space::data, ram_size, " (RAM)", true),
            region(space::data + first_sfr, file_size - first_sfr, " (special function registers)", false),
            region(space::eeprom, Nonvolatile::eeprom_size, " (EEPROM)", true)};
}

std::vector<Processor::Register> PicPart::registers() const {
    std::vector<Processor::Register> all;
    all.reserve(cpu_registers.size() + 1);
    for (const unsigned address : cpu_registers) all.push_back({std::string(sfr_at(address).name), file_[address]});
    all.push_back({"PC", core_.pc});
    return all;
}

void PicPart::set_register(std::size_t index, std::uint32_t value) {
    if (index >= cpu_registers.size()) {
        core_.pc = value & pc_mask;
        return;
    }
    file_[cpu_registers[index]] = merged(file_, cpu_registers[index], value);
    altered(Place::in_register(index, 1));
}

Processor::Instruction PicPart::instruction_at(std::uint32_t address) {
    using enum Opcode;
    if (address >= ProgramMemory::flash_size || address % 2 != 0) return {};
    const Op& op = core_.program.op_at(address);
    const bool returns = op.code == ret || op.code == retlw || op.code == retfie || op.code == Opcode::reset;
    const bool computed = op.f == PCL && (op.access & writes) != 0;
    Instruction instruction{pic18::disassemble(op), op.code == unassigned ? 0 : op.size};
    instruction.continues = !returns && !computed && op.code != bra && op.code != go_to;
    instruction.calls = op.code == call || op.code == rcall;
    instruction.ends_handler = op.code == retfie;
    if (op.code >= branch_if_set && op.code <= rcall) instruction.target = op.target;
    if (is_skip(op.code)) instruction.target = address + 2 + op.skipped;
    return instruction;
}

const std::vector<ProgramProbe::Register>& PicPart::register_set() const { return monitored_registers(); }

void PicPart::read_registers(RegisterWords& values) const {
    auto* next = values.begin();
    for (const unsigned address : cpu_registers) *next++ = file_[address];
    std::copy(core_.shadows.begin(), core_.shadows.end(), next);
}

ProgramProbe::Selection PicPart::locate(std::uint32_t address, bool /*write*/) {
    const std::optional<unsigned> at = file_address(address);
    if (!at) return nonvolatile_.locate(address);
    return *at < ram_size ? ram_.select(*at) : Selection{this, &sfrs_, *at};
}

std::string PicPart::exception_name(int vector) const {
    return fmt::format("{} interrupt", Interrupts::names.at(vector));
}

/// The monitors follow the CPU's own registers by instruction, and never by address.
void PicPart::start() {
    Microcontroller::start();
    for (const unsigned address : cpu_registers) set_quiet(space::data + address, quiet::read | quiet::write);
    set_quiet(space::data + PCL, quiet::read | quiet::write);
}

void PicPart::watch_writes(const Place& place) {
    Microcontroller::watch_writes(place);
    writes_are_watched_ = true;
    core_.known_bits = {};
}

/// Whatever could bring noise into a byte is described, so the bits that BCF and BSF have set are known until then.
void PicPart::describe(Effect& told) {
    describe_effect(core_, told);
    // The first of the million NOPs beyond the flash says all that there is to say about them.
    if (told.is_instruction() && told.pc >= ProgramMemory::flash_size) pass_instruction();
    const Op& op = core_.program.op_at(told.pc);
    const bool sets_bit = !writes_are_watched_ && (op.code == Opcode::bcf || op.code == Opcode::bsf);
    for (const Flow& flow : told.flows) {
        if (!flow.to.is_memory() || op.code == Opcode::btg) continue;
        std::uint8_t& known = core_.known_bits[space::offset_of(flow.to.at)];
        known = sets_bit ? known | op.k : 0;
    }
}

std::optional<std::size_t> PicPart::code_slot(std::uint32_t address) const {
    return address <= pc_mask ? std::optional(ProgramMemory::slot_of(address)) : std::nullopt;
}

std::optional<std::size_t> PicPart::data_slot(std::uint32_t address) const {
    return address - space::data < file_size ? std::optional<std::size_t>(address - space::data) : std::nullopt;
}

}  // namespace boardtwin::pic18

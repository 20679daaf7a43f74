#include "models/cpu/pic18/part/nonvolatile.hpp"

#include "formats/address_space.hpp"

namespace boardtwin::pic18 {
namespace {

/// The datasheet wants its five instructions exactly. This leaves room for a MOVFF or a change of bank between them.
constexpr std::int64_t longest_key_gap = 4;
constexpr std::uint32_t erase_block = 64;

}  // namespace

Nonvolatile::Nonvolatile(mcu::Microcontroller& chip, Core& core, std::function<void()> done)
    : chip_(chip),
      core_(core),
      file_(core.file),
      flash_(chip, core.program.flash(), Retention::read_only),
      eeprom_(chip, eeprom_bytes_, Retention::read_only),
      timer_(chip.kernel(), [this, done = std::move(done)] {
          finish_();
          WR.clear(file_);
          EEIF.set(file_);
          done();
      }) {}

bool Nonvolatile::program(std::uint32_t address, std::uint8_t value) {
    if (address - space::eeprom < eeprom_size) {
        eeprom_.load(address - space::eeprom, value);
        return true;
    }
    if (address < flash_.size()) flash_.load(address, value);
    return core_.program.program(address, value);
}

std::optional<std::uint8_t> Nonvolatile::peek(std::uint32_t address) const {
    return address - space::eeprom < eeprom_size ? eeprom_bytes_[address - space::eeprom] : core_.program.read(address);
}

ProgramProbe::Selection Nonvolatile::locate(std::uint32_t address) const {
    if (address - space::eeprom < eeprom_size) return eeprom_.select(address - space::eeprom);
    return address < flash_.size() ? flash_.select(address) : ProgramProbe::Selection{};
}

void Nonvolatile::reset() {
    if (timer_.pending()) WRERR.set(file_);
    timer_.cancel();
    keys_ = 0;
}

void Nonvolatile::write_key(std::uint8_t value) {
    const bool follows = keys_ == 1 && core_.cycle - last_key_ <= longest_key_gap;
    keys_ = value == 0x55 ? 1 : value == 0xAA && follows ? 2 : 0;
    last_key_ = core_.cycle;
}

void Nonvolatile::refuse(const std::string& why) const {
    chip_.warn(FindingKind::chip_misuse, why, chip_.name() + " ignores the setting of WR in EECON1: " + why);
}

void Nonvolatile::write_control(std::uint8_t value) {
    const bool was_enabled = WREN(file_);
    file_[EECON1] = merged(file_, EECON1, value);
    if ((value & RD.mask()) != 0 && !EEPGD(file_) && !CFGS(file_)) file_[EEDATA] = eeprom_bytes_[file_[EEADR]];
    if ((value & WR.mask()) == 0 || WR(file_)) return;
    if (std::exchange(keys_, 0) != 2 || core_.cycle - last_key_ > longest_key_gap) {
        return refuse("$55 and $AA were not written to EECON2 just before it");
    }
    if (!was_enabled) return refuse("WREN was not set before it");
    start_write();
}

/// Parameters D122 and D133A.
void Nonvolatile::start_write() {
    WR.set(file_);
    stalls_ = EEPGD(file_) || CFGS(file_);
    timer_.after(milliseconds(stalls_ ? 2 : 4));
    if (stalls_) {
        finish_ = [this] { write_program_memory(); };
        return chip_.disturb();
    }
    finish_ = [this, address = file_[EEADR], value = file_[EEDATA]] {
        if (!core_.configuration.protects_eeprom()) eeprom_.load(address, value);
    };
}

void Nonvolatile::rewrite(std::uint32_t address, std::uint8_t value) {
    if (!program(address, value) || address >= flash_.size()) return;
    chip_.altered(Place::in_memory(address, 1));
}

void Nonvolatile::write_program_memory() {
    const std::uint32_t pointer = table_pointer(file_);
    const std::uint32_t block = core_.holding.size();
    if (CFGS(file_) != (pointer >= ProgramMemory::configuration_base)) {
        refuse("CFGS must be set for the configuration words, and only for them");
    } else if (CFGS(file_)) {
        if (!core_.configuration.protects_itself()) program(pointer, core_.holding[pointer % block]);
    } else if (core_.configuration.protects_from_writes(pointer)) {
        refuse("the configuration words protect that block from writes");
    } else if (FREE(file_)) {
        for (std::uint32_t i = 0; i < erase_block; ++i) rewrite(pointer / erase_block * erase_block + i, 0xFF);
    } else {
        // Only an erase can set a bit.
        for (std::uint32_t i = 0, at = pointer / block * block; i < block; ++i, ++at) {
            rewrite(at, core_.program.read(at).value_or(0) & core_.holding[i]);
        }
    }
    if (!FREE(file_)) core_.holding.fill(0xFF);
    FREE.clear(file_);
}

}  // namespace boardtwin::pic18

// How an instruction reaches each kind of operand.
#pragma once

#include "formats/address_space.hpp"
#include "models/cpu/mcs51/core.hpp"

namespace boardtwin::mcs51 {

using mcu::pushes, mcu::reads, mcu::writes;

inline bool minds(Core& core, std::uint32_t memory, unsigned address, unsigned accesses) {
    return core.attention.minds(mcu::Attention::slot_of(memory) + address, accesses);
}

/// Its address is fixed as the instruction begins. A bit's value is 0 or 1.
template <Mode mode>
class Operand {
public:
    Operand(Core& core, const Bytes& bytes, unsigned offset) : core_(core), read_cycle_(core.cycle + 1) {
        if constexpr (mode == Mode::rn) {
            at_ = core.bank() + (bytes[0] & 7);
        } else if constexpr (has_pointer) {
            pointer_ = core.bank() + (bytes[0] & 1);
            at_ = core.ram[pointer_] | (mode == Mode::external_ri ? core.sfrs[sfr::p2] << 8 : 0);
        } else if constexpr (mode == Mode::external_dptr) {
            at_ = core.dptr();
        } else if constexpr (mode == Mode::a_dptr || mode == Mode::a_pc) {
            at_ = (core.sfrs[sfr::acc] + (mode == Mode::a_pc ? core.pc + 1 : core.dptr())) & 0xFFFF;
        } else if constexpr (is_bit) {
            at_ = byte_of_bit(bytes[offset]);
            mask_ = 1U << (bytes[offset] & 7);
        } else if constexpr (mode == Mode::direct || mode == Mode::data) {
            at_ = bytes[offset];
        }
    }

    unsigned address() const { return at_; }
    bool is_steady() const { return at_ < 0x80 || sfr::is_in_core(at_) || core_.host.is_steady(at_, mask_); }

    bool is_minded(unsigned accesses) const {
        if (has_pointer && minds(core_, space::data, pointer_, reads)) return true;
        if (is_external) return minds(core_, space::external, at_, accesses);
        if (is_code) return minds(core_, 0, at_, accesses);
        if (mode == Mode::rn || mode == Mode::at_ri) return minds(core_, space::data, at_, accesses);
        if (mode != Mode::direct && !is_bit) return false;
        if (is_bit && at_ < 0x80 && (core_.quiet_bits[at_] & mask_) != 0) return false;
        if (at_ < 0x80) return minds(core_, space::data, at_, accesses);
        return !sfr::is_in_core(at_) && minds(core_, space::special, at_, accesses);
    }

    unsigned get(bool latch = false) const {
        if constexpr (mode == Mode::a) {
            return core_.sfrs[sfr::acc];
        } else if constexpr (mode == Mode::c) {
            return core_.carry();
        } else if constexpr (mode == Mode::data) {
            return at_;
        } else if constexpr (mode == Mode::direct) {
            return read_direct(latch);
        } else if constexpr (is_bit) {
            return ((read_direct(latch) & mask_) != 0) == (mode == Mode::bit);
        } else if constexpr (is_external || is_code) {
            const std::uint8_t* page = (is_code ? core_.code : core_.readable)[at_ / Core::page_size];
            if (page != nullptr) return page[at_ % Core::page_size];
            return is_code ? core_.host.read_code(at_) : core_.host.read_external(at_);
        } else {
            if (mode == Mode::at_ri && at_ >= core_.ram_size) core_.host.report(Mishap::no_such_ram, at_);
            return core_.ram[at_];
        }
    }
    /// For a read-modify-write.
    unsigned latched() const { return get(true); }

    void set(unsigned value) const {
        if constexpr (mode == Mode::a) {
            core_.sfrs[sfr::acc] = value;
        } else if constexpr (mode == Mode::c) {
            core_.sfrs[sfr::psw] = (core_.sfrs[sfr::psw] & ~psw::cy) | (value & 1) << 7;
        } else if constexpr (mode == Mode::direct) {
            write_direct(value);
        } else if constexpr (is_bit) {
            write_direct((read_direct(true) & ~mask_) | ((value & 1) != 0 ? mask_ : 0));
        } else if constexpr (is_external) {
            std::uint8_t* page = core_.writable[at_ / Core::page_size];
            if (page == nullptr) return core_.host.write_external(at_, value);
            core_.waiting.note_write(page[at_ % Core::page_size]);
            page[at_ % Core::page_size] = value;
        } else if constexpr (mode == Mode::at_ri) {
            core_.store(at_, value);
        } else {
            core_.ram[at_] = value;
        }
    }

private:
    static constexpr bool has_pointer = mode == Mode::at_ri || mode == Mode::external_ri;
    static constexpr bool is_bit = mode == Mode::bit || mode == Mode::not_bit;
    static constexpr bool is_external = mode == Mode::external_ri || mode == Mode::external_dptr;
    static constexpr bool is_code = mode == Mode::a_dptr || mode == Mode::a_pc;

    std::uint8_t read_direct(bool latch) const {
        if (at_ < 0x80) return core_.ram[at_];
        if (sfr::is_in_core(at_)) return core_.own_register(at_);
        return latch ? core_.host.read_latch(at_) : core_.host.read_sfr(at_, mask_, read_cycle_);
    }
    void write_direct(std::uint8_t value) const {
        if (at_ < 0x80) {
            core_.ram[at_] = value;
        } else if (sfr::is_in_core(at_)) {
            core_.sfrs[at_] = value;
        } else {
            core_.host.write_sfr(at_, value);
        }
    }

    Core& core_;
    std::int64_t read_cycle_;
    unsigned at_ = 0;
    unsigned pointer_ = 0;
    unsigned mask_ = 0xFF;
};

}  // namespace boardtwin::mcs51

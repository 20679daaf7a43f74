// Which interrupt the CPU takes, and when (datasheet, section 9).
#pragma once

#include <algorithm>
#include <bit>
#include <utility>

#include "models/cpu/mcu/core_state.hpp"
#include "models/cpu/pic18/registers.hpp"

namespace boardtwin::pic18 {

class Interrupts {
public:
    /// By the numbers that source() gives.
    static constexpr std::array names{
        "port B change", "INT0", "Timer0",          "INT1",           "INT2", "Timer1",     "Timer2",
        "CCP1",          "MSSP", "EUSART transmit", "EUSART receive", "A/D",  "PSP",        "CCP2",
        "Timer3",        "HLVD", "bus collision",   "EEPROM",         "",     "comparator", "oscillator failure"};

    explicit Interrupts(const File& file) : file_(file) {}

    /// After any change of a flag or an enable. `cycle` is the first that sees it.
    void update(std::int64_t cycle) {
        constexpr unsigned of_core = 0x1F;
        const unsigned intcon = file_[INTCON];
        const unsigned intcon3 = file_[INTCON3];
        unsigned pending = (intcon & intcon >> 3 & 7) | (intcon3 & intcon3 >> 3 & 3) << 3 |
                           (file_[PIR1] & file_[PIE1]) << 5 | (file_[PIR2] & file_[PIE2]) << 13;
        const bool requested = pending != 0;
        unsigned high = ~0U;
        if (IPEN(file_)) {
            high = (file_[INTCON2] & 5) | INT0IF.mask() | intcon3 >> 6 << 3 | file_[IPR1] << 5 | file_[IPR2] << 13;
        } else if (!GIEL(file_)) {
            pending &= of_core;
        }
        wakes_ = pending != 0;
        is_high_ = (pending & high) != 0;
        admitted_ = !GIEH(file_) ? 0 : is_high_ ? pending & high : GIEL(file_) ? pending : 0;
        since_ = admitted_ != 0 ? std::min(since_, cycle) : mcu::no_cycle;
        masked_ = requested && admitted_ == 0;
        stood_masked_ = stood_masked_ && masked_;
    }
    /// The CPU wakes, and so sees a request only now.
    void restart(std::int64_t cycle) {
        since_ = mcu::no_cycle;
        update(cycle);
    }

    /// How many sources have their own enable set.
    int enabled() const {
        return std::popcount((file_[INTCON] & 0x38U) | (file_[INTCON3] & 0x18U) << 3 | file_[PIE1] << 8 |
                             file_[PIE2] << 16);
    }
    bool can_come() const { return GIEH(file_) && enabled() > 0; }
    bool wakes() const { return wakes_; }
    /// The instruction that starts in the cycle of the request still runs.
    std::int64_t due() const { return admitted_ != 0 ? since_ + 1 : mcu::no_cycle; }
    /// Three cycles from the request, whether that instruction took one or two.
    std::int64_t handler_starts(std::int64_t taken) const { return std::max(since_ + 3, taken + 1); }
    bool is_high() const { return is_high_; }
    int source() const { return std::countr_zero(admitted_); }
    bool take_masked_request() { return std::exchange(stood_masked_, masked_); }

private:
    const File& file_;
    unsigned admitted_ = 0;
    std::int64_t since_ = mcu::no_cycle;
    bool is_high_ = false;
    bool wakes_ = false;
    bool masked_ = false;
    bool stood_masked_ = false;
};

}  // namespace boardtwin::pic18

// Which instructions and accesses someone wants to hear of, in a form that costs a core one load and one test to ask.
#pragma once

#include <cstdint>
#include <vector>

namespace boardtwin::mcu {

/// The kinds of access, with the same bits as in namespace `quiet`, which a core does not see.
constexpr unsigned reads = 1, writes = 2, pushes = 4;

/// A core that gets `true` from either question returns to its host at once, with the instruction not begun: nothing
/// changed, and the PC on it. The host then tells whoever asked, and runs that one instruction with both answers false.
class Attention {
public:
    /// The reasons to stop at an instruction. The bits above these stand for the registers that it touches.
    static constexpr std::uint32_t unseen = 1, breakpoint = 2, always = 4, writes_memory = 8;
    static constexpr std::uint32_t register_lane(std::uint32_t index) { return 16U << index % 28; }

    /// The usual slots: a code address itself, and these for the 64 KiB of each memory of formats/address_space.hpp.
    static constexpr std::size_t usual_code_slots = 0x10000, usual_data_slots = 0x50000;
    static constexpr std::size_t slot_of(std::uint32_t address) { return address >> 24 << 16 | (address & 0xFFFF); }

    explicit Attention(std::size_t code_slots = usual_code_slots, std::size_t data_slots = usual_data_slots)
        : code_(code_slots, always | unseen), data_(data_slots) {}

    bool wants(std::size_t code_slot) const { return (code_[code_slot] & reasons_) != 0; }
    bool minds(std::size_t data_slot, unsigned accesses) {
        if ((data_[data_slot] & accesses) == 0) [[likely]] {
            return false;
        }
        return raised_ = !excused_;
    }
    /// Whether every instruction is wanted, so that a core must not skip the rounds of a loop that only waits.
    bool wants_all() const { return stepping_ || (reasons_ & always) != 0; }

    // The rest is for the host.
    std::vector<std::uint32_t>& code() { return code_; }
    std::vector<std::uint8_t>& data() { return data_; }
    void look_for(std::uint32_t reasons) {
        reasons_ = reasons;
        stepping_ = excused_ = false;
    }
    /// Lets one instruction run. Unless it has been `described`, its accesses are still minded.
    void step(bool described) {
        reasons_ = 0;
        stepping_ = true;
        excused_ = described;
    }
    bool take_raised() {
        const bool raised = raised_;
        raised_ = false;
        return raised;
    }

private:
    std::vector<std::uint32_t> code_;
    std::vector<std::uint8_t> data_;  // The accesses that are not quiet.
    std::uint32_t reasons_ = 0;
    bool stepping_ = false;
    bool excused_ = false;
    bool raised_ = false;
};

}  // namespace boardtwin::mcu

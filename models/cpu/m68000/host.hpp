// What the 68000 core needs of whatever it is plugged into.
#pragma once

#include <cstdint>

namespace boardtwin::m68000 {

using Clocks = std::int64_t;

/// FC2..FC0.
enum class Space : std::uint8_t {
    user_data = 1,
    user_program = 2,
    supervisor_data = 5,
    supervisor_program = 6,
    interrupt_acknowledge = 7
};

struct BusCycle {
    std::uint32_t address = 0;  ///< A23..A1 in place; bit 0 is clear.
    std::uint16_t data = 0;     ///< D15..D0. A byte that is written is on both halves.
    Space space = Space::supervisor_data;
    bool write = false;
    bool upper = true;  ///< UDS
    bool lower = true;  ///< LDS
    /// Both halves of TAS's indivisible cycle: 4 clocks of read, 2 idle, 4 of write, with AS held throughout.
    bool read_modify_write = false;
};

enum class Termination : std::uint8_t { dtack, vpa, bus_error };

/// A read that the host has answered, and would answer alike with no consequence. Programs do scan and poll devices.
struct RepeatableRead {
    BusCycle cycle;
    std::uint32_t address_bits = 0;  ///< Those that matter.
    Clocks length = 0;
    Clocks last_start = -1;

    bool covers(const BusCycle& other, Clocks start) const {
        return start <= last_start && ((other.address ^ cycle.address) & address_bits) == 0 &&
               other.space == cycle.space && other.upper == cycle.upper && other.lower == cycle.lower && !other.write &&
               !other.read_modify_write;
    }
};

struct ExceptionEvent {
    int vector = 0;
    std::uint32_t pc = 0;       ///< Of the instruction that caused it, or that an interrupt comes before.
    std::uint32_t address = 0;  ///< For a bus or address error, the address of the access.
    bool write = false;
    Space space = Space::supervisor_data;
    std::uint16_t sr = 0;  ///< For an interrupt, as it was before.
};

/// Any of these may throw to abandon the instruction, as an external reset does; Core::reset() then starts afresh.
class Host {
public:
    virtual ~Host() = default;

    /// Runs a bus cycle that starts at Core::clock, and adds its length to Core::clock: 4, or more for waits and VPA.
    virtual Termination transfer(BusCycle& cycle) = 0;
    /// The RESET instruction pulls or releases the RESET pin at Core::clock.
    virtual void drive_reset(bool asserted) = 0;

    /// Exception processing begins; for an interrupt, once the vector is known. Also for the fault that halts the CPU.
    virtual void on_exception(const ExceptionEvent& /*event*/) {}
    /// A misaligned access that never asserts AS. The core counts its clocks.
    virtual void on_aborted_cycle(const BusCycle& /*cycle*/) {}
    /// Before each instruction, while Core::observed is set.
    virtual void on_instruction(std::uint32_t /*pc*/) {}
    /// At most once for an instruction that Core::watch does not pass: before it, with the address of the one before,
    /// or before its first access that is not quiet, with its own. Core::a_moved says what has changed by then.
    virtual void on_watched(std::uint32_t /*previous*/) {}
};

}  // namespace boardtwin::m68000

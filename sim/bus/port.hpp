// A chip's bus interface. The chip says once when it is selected and what a read or write does; the port serves that
// both over the pins and as transactions.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>

#include "sim/logic_cell.hpp"
#include "sim/part.hpp"

namespace boardtwin {

/// What a select function returns.
struct Access {
    static constexpr std::uint64_t none = 0, read = 1, write = 2;
};

/// A bit of a device's register that will keep its value until the CPU writes to the device.
struct FrozenBit {
    std::string name;  ///< "TDRE"
    std::string reason;
    const Pin* pin = nullptr;  ///< The input that is to blame, if one is.
};

enum class Retention : std::uint8_t { while_powered, battery, read_only };

struct PortSpec {
    Pins control;
    LogicFunction select;  ///< From the control pins to an Access.
    Pins address;
    Pins data;  ///< Eight, or none for a bare strobe.
    /// An edge-triggered latch takes a write as the selection begins. Other chips act as it ends.
    bool acts_on_select = false;

    std::function<std::uint8_t(std::uint32_t address)> peek;  ///< What a read gives; has no side effects.
    std::function<void(std::uint32_t address)> after_read;
    std::function<void(std::uint32_t address, std::uint8_t data)> write;

    /// A plain memory gives this in place of the three functions. It can then be loaded, and reached directly. Its size
    /// is a power of two.
    std::span<std::uint8_t> storage;
    bool preloaded = false;  ///< The storage already holds a program.
    Retention retention = Retention::while_powered;

    /// Optional. Empty for a bit that may yet change, by itself or through something outside the board.
    std::function<std::optional<FrozenBit>(std::uint32_t address, int bit)> frozen;

    /// Optional. Whether this read or write would change nothing, and a read give the same until some Timer has run.
    /// A loop is skipped only if all its accesses are such.
    std::function<bool(std::uint32_t address, std::optional<std::uint8_t> written)> ignores;

    bool is_memory() const { return !storage.empty(); }
};

class BusPort {
public:
    BusPort(Part& part, PortSpec spec);

    const Part& part() const { return part_; }
    const PortSpec& spec() const { return spec_; }
    bool is_memory() const { return spec_.is_memory(); }
    std::uint8_t& byte(std::uint32_t address) const { return spec_.storage[address & (spec_.storage.size() - 1)]; }

    std::uint8_t peek(std::uint32_t address) const;
    void finish_read(std::uint32_t address) const;
    void write(std::uint32_t address, std::uint8_t data) const;
    /// Call when what peek() gives has changed.
    void refresh();

private:
    void update();

    Part& part_;
    PortSpec spec_;
    Listener listener_;
    Timer next_edge_;
    std::uint64_t access_ = Access::none;
};

}  // namespace boardtwin

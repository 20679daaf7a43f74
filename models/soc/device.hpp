// What answers on a 32-bit on-chip bus. The bus carries whole transactions, and is little-endian.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "sim/bus/port.hpp"
#include "sim/endpoint.hpp"

namespace boardtwin::soc {

/// One access, within one word.
class Transfer {
public:
    std::uint32_t offset = 0;  ///< Of the word.
    std::uint32_t lanes = 0;   ///< Its bits that are read or written.
    std::uint32_t value = 0;   ///< Of a write; 0 outside the lanes.

    std::uint32_t merged_into(std::uint32_t old) const { return (old & ~lanes) | value; }
    /// Holds the master for this many of its clocks. Time passes, and the nets settle first.
    virtual void wait(int cycles) = 0;

protected:
    ~Transfer() = default;
};

class Device {
public:
    virtual ~Device() = default;

    /// What a read of the word would give. Empty where that cannot be known without reading it.
    virtual std::optional<std::uint32_t> peek(std::uint32_t offset) const = 0;
    virtual std::uint32_t read(Transfer& transfer) { return peek(transfer.offset).value_or(0); }
    virtual void write(Transfer& transfer) = 0;
    /// Whether a read would change nothing, and give the same again until some Timer has run.
    virtual bool steady(std::uint32_t /*offset*/) const { return true; }
    /// Whether the write would change nothing.
    virtual bool ignores(const Transfer& /*write*/) const { return false; }
    virtual std::optional<FrozenBit> frozen(std::uint32_t /*offset*/, int /*bit*/) const { return std::nullopt; }
    /// Of RAM, which the monitors follow.
    virtual std::span<std::uint8_t> storage() { return {}; }
};

/// A part with a pin BUS and a parameter `base`.
class BusSlave : public Part, public Device {
public:
    std::uint32_t base() const { return base_; }
    std::uint32_t size() const { return size_; }

    /// Another master than the CPU has written the byte of storage() at this offset.
    Notifier<std::uint32_t> altered;

protected:
    /// `size` is rounded up to whole words.
    BusSlave(const PartContext& context, std::int64_t size);

private:
    std::uint32_t base_;
    std::uint32_t size_;
    Endpoint<BusSlave> endpoint_;
};

ParameterSpec base_parameter(const char* initial);

inline std::uint32_t word_at(std::span<const std::uint8_t> bytes, std::uint32_t offset) {
    return bytes[offset] | bytes[offset + 1] << 8 | bytes[offset + 2] << 16 | std::uint32_t{bytes[offset + 3]} << 24;
}
inline void write_to(std::span<std::uint8_t> bytes, const Transfer& transfer) {
    const std::uint32_t word = transfer.merged_into(word_at(bytes, transfer.offset));
    for (unsigned i = 0; i < 4; ++i) bytes[transfer.offset + i] = word >> 8 * i;
}

}  // namespace boardtwin::soc

// What the monitors know of each byte. Mirrors of a byte share it, since it belongs to the chip and not to the address.
#pragma once

#include <array>
#include <map>
#include <memory>
#include <unordered_map>
#include <utility>

#include "sim/program_probe.hpp"

namespace boardtwin {

struct ShadowByte {
    enum class Kind : std::uint8_t { unseen, absent, device, rom, ram };

    Kind kind = Kind::unseen;
    std::uint8_t undefined = 0;  ///< The bits that still depend on what the board held at power-on.
    bool blank : 1 = false;      ///< Neither loaded nor written.
    bool image : 1 = false;      ///< As the firmware image left it.
    bool padding : 1 = false;    ///< The image gave it $00 or $FF.
    bool replaced : 1 = false;   ///< The image gave it something else, and `writer` has overwritten that.
    bool executed : 1 = false;
    bool vector : 1 = false;    ///< The CPU has taken an address from it for a reset or an exception.
    bool variable : 1 = false;  ///< An instruction has it as its own operand.
    bool trampled : 1 = false;  ///< A variable that `writer` has pushed over.
    bool watched : 1 = false;   ///< A monitor wants every access.
    Place origin;               ///< Of the undefined bits, if they were copied here.
    std::uint32_t writer = 0;
    std::uint32_t alias = 0;  ///< The one address by which accesses to it may be quiet.

    bool is_memory() const { return kind >= Kind::rom; }
};

class ShadowMemory {
public:
    explicit ShadowMemory(ProgramProbe& probe) : probe_(probe) {}

    /// What a read, or a write, of the address reaches. Valid until power is lost.
    ShadowByte& read(std::uint32_t address) { return find(address, false); }
    ShadowByte& written(std::uint32_t address) { return find(address, true); }
    /// Tells the CPU which accesses to the address could still teach the monitors something. Follows every change.
    void publish(std::uint32_t address);

    /// Whether all of the place was last published as quiet for this access. Anything but memory is.
    bool is_quiet(const Place& place, unsigned access) {
        if (!place.is_memory()) return true;
        const Address* next = nullptr;
        for (std::uint32_t at = place.at; at != place.at + place.size; ++at, ++next) {
            if (next == nullptr || at % page_size == 0) next = &entry(at);
            if ((next->quiet & access) == 0) return false;
        }
        return true;
    }

    void forget_addresses();
    /// All but battery-backed and read-only memory is noise again.
    void lose_power();

private:
    static constexpr std::uint32_t page_size = 256;
    static constexpr unsigned unpublished = 0x80;
    struct Address {
        std::array<ShadowByte*, 2> bytes{};  // For reads and for writes.
        unsigned quiet = unpublished;
    };
    using Page = std::array<Address, page_size>;
    struct Recent {
        Page* page = nullptr;
        std::uint32_t number = 0;
    };

    Address& entry(std::uint32_t address) {
        Recent& recent = recent_[address / page_size % recent_.size()];
        if (recent.page == nullptr || recent.number != address / page_size) turn_to(recent, address / page_size);
        return (*recent.page)[address % page_size];
    }
    ShadowByte& find(std::uint32_t address, bool write) {
        ShadowByte*& known = entry(address).bytes[write ? 1 : 0];
        if (known == nullptr) known = &locate(address, write);
        return *known;
    }
    void set_quiet(std::uint32_t address, unsigned accesses) {
        if (std::exchange(entry(address).quiet, accesses) != accesses) probe_.set_quiet(address, accesses);
    }
    void publish_one(std::uint32_t address);
    void turn_to(Recent& recent, std::uint32_t page_number);
    ShadowByte& locate(std::uint32_t address, bool write);

    ProgramProbe& probe_;
    std::map<std::pair<const PortSpec*, std::uint32_t>, std::array<ShadowByte, page_size>> chips_;
    std::unordered_map<std::uint32_t, Page> pages_;
    std::array<Recent, 32> recent_{};
    ShadowByte absent_{ShadowByte::Kind::absent};
    ShadowByte device_{ShadowByte::Kind::device};
    bool power_was_lost_ = false;
    int run_ = 0;  // Of new addresses in a row that are no memory.
    std::uint32_t after_run_ = 0;
};

}  // namespace boardtwin

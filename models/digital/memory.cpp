// Byte-wide memory chips with the JEDEC pins CE, OE and WE, all active low.
#include "models/digital/memory.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "formats/atomic_file.hpp"
#include "formats/text.hpp"
#include "models/catalogue.hpp"
#include "sim/bus/port.hpp"

namespace boardtwin {

void fill_as_at_power_on(std::span<std::uint8_t> bytes, const RunConditions& conditions, std::mt19937_64& noise) {
    if (conditions.fill) return std::fill(bytes.begin(), bytes.end(), *conditions.fill);
    std::uint64_t bits = 0;
    for (std::size_t i = 0; i < bytes.size(); ++i, bits >>= 8) {
        if (i % 8 == 0) bits = noise();
        bytes[i] = static_cast<std::uint8_t>(bits);
    }
}

namespace {

enum class Technology { sram, nvram, eprom };

struct MemoryChip {
    const char* name;
    const char* summary;
    int address_lines;
    Technology technology;
    const char* access_time;
};

constexpr std::array memory_chips{
    MemoryChip{"DS1225", "8K x 8 battery-backed RAM", 13, Technology::nvram, "85ns"},
    MemoryChip{"DS1230", "32K x 8 battery-backed RAM", 15, Technology::nvram, "100ns"},
    MemoryChip{"6264", "8K x 8 static RAM, with its second chip enable tied high", 13, Technology::sram, "100ns"},
    MemoryChip{"62256", "32K x 8 static RAM", 15, Technology::sram, "100ns"},
    MemoryChip{"27C64", "8K x 8 EPROM", 13, Technology::eprom, "150ns"},
    MemoryChip{"27C256", "32K x 8 EPROM", 15, Technology::eprom, "150ns"},
    MemoryChip{"27C512", "64K x 8 EPROM", 16, Technology::eprom, "150ns"},
};

std::string address_pins(const MemoryChip& chip) { return fmt::format("A0..A{}", chip.address_lines - 1); }
const char* control_pins(const MemoryChip& chip) { return chip.technology == Technology::eprom ? "CE OE" : "CE OE WE"; }

class MemoryPart : public Part {
public:
    MemoryPart(const PartContext& context, const MemoryChip& chip)
        : Part(context),
          technology_(chip.technology),
          bytes_(std::size_t{1} << chip.address_lines, 0xFF),
          noise_(make_noise()),
          port_(*this, {.control = pins(control_pins(chip)),
                        .select =
                            [writable = technology_ != Technology::eprom](std::uint64_t in) {
                                constexpr unsigned ce = 1, oe = 2, we = 4;
                                if ((in & ce) != 0) return Access::none;
                                if (writable && (in & we) == 0) return Access::write;
                                return (in & oe) == 0 ? Access::read : Access::none;
                            },
                        .address = pins(address_pins(chip)),
                        .data = pins("DQ0..DQ7"),
                        .storage = bytes_,
                        .preloaded = !file("load").empty(),
                        .retention = technology_ == Technology::sram    ? Retention::while_powered
                                     : technology_ == Technology::nvram ? Retention::battery
                                                                        : Retention::read_only}) {
        if (technology_ == Technology::nvram) fill_as_at_power_on(bytes_, conditions(), noise_);
        if (!file("load").empty()) load(file("load"));
    }

private:
    std::string file(std::string_view parameter) const {
        return parameters().has(parameter) ? parameters().text(parameter) : "";
    }

    void load(const std::string& path) {
        const std::string content = read_file(path, std::size_t{16} << 20);
        if (content.size() != bytes_.size()) {
            throw InputError(
                {path}, fmt::format("{} holds {} bytes, but the file has {}", name(), bytes_.size(), content.size()),
                "give a raw dump of this one chip, such as its `save` parameter writes");
        }
        std::copy(content.begin(), content.end(), bytes_.begin());
    }

    void power_on() override {
        if (technology_ == Technology::sram) fill_as_at_power_on(bytes_, conditions(), noise_);
    }

    void save() override {
        if (!file("save").empty()) write_file(file("save"), std::string(bytes_.begin(), bytes_.end()));
    }

    Technology technology_;
    std::vector<std::uint8_t> bytes_;
    std::mt19937_64 noise_;
    BusPort port_;
};

}  // namespace

void add_memories(PartRegistry& registry) {
    for (const MemoryChip& chip : memory_chips) {
        PartType type{.name = chip.name,
                      .summary = chip.summary,
                      .not_modelled = "access time, which only `boardtwin check` looks at",
                      .pins = {{address_pins(chip), PinKind::input, Family::cmos},
                               {control_pins(chip), PinKind::input, Family::cmos},
                               {"DQ0..DQ7", PinKind::bidirectional, Family::cmos}},
                      .parameters = {quantity_parameter("access_time", chip.access_time, Unit::second, 0, 1e-3,
                                                        "its speed grade: from the address or CE to data")
                                         .fixed()},
                      .limits = {{Rating::access_time, address_pins(chip) + " CE", {}, "access_time"}},
                      .make = maker<MemoryPart>(chip)};
        if (chip.technology != Technology::sram) {
            type.parameters.push_back(path_parameter("load", "a raw dump of the chip, to start from"));
        }
        if (chip.technology == Technology::nvram) {
            type.parameters.push_back(path_parameter("save", "where to write a raw dump when the run ends"));
            type.not_modelled += "; the write protection just after power-on";
        }
        if (chip.technology == Technology::eprom) type.not_modelled += "; programming and erasure";
        registry.add(std::move(type));
    }
}

}  // namespace boardtwin

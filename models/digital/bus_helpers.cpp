// Parts for a 68000 board with no schematic: memory and chip selects by base and size, and a bus timer.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>

#include "models/catalogue.hpp"
#include "models/digital/memory.hpp"
#include "sim/bus/port.hpp"

namespace boardtwin {
namespace {

constexpr std::int64_t address_space = 1 << 24;
constexpr const char* window_pins = "A1..A23 AS FC0..FC2";
constexpr int window_pin_count = 27;

/// Whether the levels on window_pins make a cycle inside the part's range. An interrupt acknowledge never is.
class Window {
public:
    explicit Window(const Part& part)
        : base_(part.parameters().integer("base")),
          size_(part.parameters().integer("size")),
          boot_bytes_(part.parameters().has("boot_bytes") ? part.parameters().integer("boot_bytes") : 0) {
        const Location& where = part.parameters().where("size");
        if ((base_ | size_ | boot_bytes_) % 2 != 0 || base_ + size_ > address_space) {
            throw InputError(where, fmt::format("{} cannot cover ${:X} bytes from ${:X}", part.name(), size_, base_),
                             "base and size are even, and end by $1000000");
        }
        if (boot_bytes_ > size_ || (boot_bytes_ > 0 && base_ % std::bit_ceil(size_) != 0)) {
            throw InputError(where, fmt::format("the first bytes of {} cannot appear at 0", part.name()),
                             "with boot_bytes, base is a multiple of the size rounded up to a power of two");
        }
    }

    bool contains(std::uint64_t in) const {
        const std::uint32_t address = address_of(in);
        const bool strobed = (in >> 23 & 1) == 0 && (in >> 24 & 7) != 7;
        return strobed && (address - base_ < size_ || address < boot_bytes_);
    }
    std::uint32_t size() const { return size_; }

    /// For a function that depends on the address only through contains(). The unknown address lines matter only if
    /// an edge of the window lies among the addresses that they span.
    LogicFunction wide(LogicFunction function) const {
        return WideLogic{std::move(function), [edges = std::array{base_, base_ + size_, boot_bytes_}](Bits in) {
                             const auto spanned = [&](std::uint32_t edge) {
                                 return edge > address_of(in.value) && edge <= address_of(in.value | in.unknown);
                             };
                             return std::any_of(edges.begin(), edges.end(), spanned) ? ~std::uint64_t{0}
                                                                                     : ~std::uint64_t{0} << 23;
                         }};
    }

private:
    static std::uint32_t address_of(std::uint64_t in) { return in << 1 & (address_space - 1); }

    std::uint32_t base_;
    std::uint32_t size_;
    std::uint32_t boot_bytes_;
};

LogicFunction select_low(const Window& window) {
    return window.wide([window](std::uint64_t in) -> std::uint64_t { return window.contains(in) ? 0 : 1; });
}

class MemoryRegion : public Part {
public:
    explicit MemoryRegion(const PartContext& context)
        : Part(context),
          window_(*this),
          writable_(parameters().text("kind") != "rom"),
          // The low address lines index a power of two, so any range of at most that length finds distinct bytes.
          bytes_(std::bit_ceil(window_.size()), 0xFF),
          noise_(make_noise()),
          upper_(*this, lane("UDS", "D8..D15", std::span(bytes_).first(bytes_.size() / 2))),
          lower_(*this, lane("LDS", "D0..D7", std::span(bytes_).last(bytes_.size() / 2))),
          acknowledge_(pins(window_pins), pins("DTACK"), select_low(window_), parameters().time("dtack_delay")) {
        if (parameters().text("kind") == "nvram") fill_as_at_power_on(bytes_, conditions(), noise_);
    }

private:
    PortSpec lane(const char* strobe, const char* data, std::span<std::uint8_t> storage) const {
        return {.control = pins(fmt::format("{} {} RW", window_pins, strobe)),
                .select = window_.wide([window = window_, writable = writable_](std::uint64_t in) {
                    if ((in >> window_pin_count & 1) != 0 || !window.contains(in)) return Access::none;
                    if ((in >> window_pin_count & 2) != 0) return Access::read;
                    return writable ? Access::write : Access::none;
                }),
                .address = pins("A1..A23"),
                .data = pins(data),
                .storage = storage,
                .retention = !writable_                             ? Retention::read_only
                             : parameters().text("kind") == "nvram" ? Retention::battery
                                                                    : Retention::while_powered};
    }

    void power_on() override {
        if (parameters().text("kind") == "ram") fill_as_at_power_on(bytes_, conditions(), noise_);
    }

    Window window_;
    bool writable_;
    std::vector<std::uint8_t> bytes_;
    std::mt19937_64 noise_;
    BusPort upper_;
    BusPort lower_;
    LogicCell acknowledge_;
};

class AddressDecoder : public Part {
public:
    explicit AddressDecoder(const PartContext& context)
        : Part(context), cell_(pins(window_pins), pins("CS"), select_low(Window(*this))) {}

private:
    LogicCell cell_;
};

class BusTimer : public Part {
public:
    explicit BusTimer(const PartContext& context)
        : Part(context),
          cell_(
              pins("IN"), pins("OUT"), [](std::uint64_t in) { return in; }, parameters().time("delay")) {}

private:
    LogicCell cell_;
};

}  // namespace

void add_bus_helpers(PartRegistry& registry) {
    const ParameterSpec base = integer_parameter("base", "0", 0, address_space - 2, "the first address").fixed();
    const ParameterSpec size = integer_parameter("size", "32K", 2, address_space, "in bytes").fixed();
    registry.add(
        {.name = "memory_region",
         .summary = "16-bit memory that decodes and acknowledges for itself; wire it with `bus: cpu`",
         .not_modelled = "access time, beyond `dtack_delay`; the limits of a real chip",
         .pins = {{fmt::format("{} UDS LDS RW", window_pins), PinKind::input, Family::cmos},
                  {"D0..D15", PinKind::bidirectional, Family::cmos},
                  {"DTACK", PinKind::open_drain, Family::cmos}},
         .parameters =
             {base, size,
              choice_parameter("kind", {"ram", "rom", "nvram"}, "a ROM acknowledges writes, and ignores them").fixed(),
              integer_parameter("boot_bytes", "0", 0, address_space, "how many of its first bytes also appear at 0")
                  .fixed(),
              quantity_parameter("dtack_delay", "0", Unit::second, 0, 1e-3, "from AS to DTACK").fixed()},
         .memory = [](const Parameters& given) { return std::bit_ceil<std::uint32_t>(given.integer("size")); },
         .make = maker<MemoryRegion>()});
    registry.add({.name = "address_decoder",
                  .summary = "pulls CS low during a bus cycle inside a range; wire it with `bus: cpu`",
                  .not_modelled = "propagation delay",
                  .pins = {{window_pins, PinKind::input, Family::cmos}, {"CS", PinKind::output, Family::hc}},
                  .parameters = {base, size},
                  .make = maker<AddressDecoder>()});
    registry.add({.name = "bus_timer",
                  .summary = "pulls OUT low once IN has been low for a time: wait states, or a bus-error watchdog",
                  .not_modelled = "any delay as IN rises",
                  .pins = {{"IN", PinKind::input, Family::ls}, {"OUT", PinKind::open_drain, Family::ls}},
                  .parameters = {quantity_parameter("delay", "16us", Unit::second, 0, 10, "from IN to OUT").fixed()},
                  .make = maker<BusTimer>()});
}

}  // namespace boardtwin

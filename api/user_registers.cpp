#include "api/user_registers.hpp"

#include <algorithm>

#include "api/user_pins.hpp"
#include "formats/text.hpp"
#include "sim/board/wiring_rules.hpp"

namespace boardtwin {
namespace {

/// "CS=0 RW=1", over the pins of `control`, to which it adds those that are new.
class Selection {
public:
    Selection(const Part& part, const std::string& text, Pins& control) {
        constexpr std::size_t most_pins = 10;  // As many as the bus compiler will leave unknown.
        for (const std::string& term : split_names(text)) {
            const bool high = term.ends_with("=1");
            if (!high && !term.ends_with("=0")) {
                throw InputError({part.type().name}, excerpt(term) + " is no pin with its level", "write CS=0 RW=1");
            }
            for (Pin* pin : declared_pins_of(part, term.substr(0, term.size() - 2))) {
                const std::size_t bit = std::find(control.begin(), control.end(), pin) - control.begin();
                if (bit == most_pins) {
                    throw InputError({part.type().name}, "more than 10 pins select it", "use an address_decoder");
                }
                if (bit == control.size()) control.push_back(pin);
                mask_ |= std::uint64_t{1} << bit;
                levels_ |= std::uint64_t{high} << bit;
            }
        }
    }

    bool possible() const { return mask_ != 0; }
    bool holds(std::uint64_t control) const { return possible() && (control & mask_) == levels_; }

private:
    std::uint64_t mask_ = 0;
    std::uint64_t levels_ = 0;
};

}  // namespace

PortSpec port_for(const Part& part, const api::Registers& given) {
    PortSpec port{.address = declared_pins_of(part, given.address), .data = declared_pins_of(part, given.data)};
    const Selection reads(part, given.read_when, port.control), writes(part, given.write_when, port.control);
    const auto require = [&](bool holds, const char* message, const char* hint) {
        if (!holds) throw InputError({part.type().name}, message, hint);
    };
    require(reads.possible() || writes.possible(), "nothing selects its registers", "give read_when or write_when");
    require(reads.possible() == bool(given.read) && writes.possible() == bool(given.write),
            "its registers' functions do not match their selects", "read goes with read_when, write with write_when");
    require(port.data.size() == 8 && port.address.size() <= 32, "its registers are not bytes",
            "name 8 data pins, and up to 32 address pins");
    const auto listens = [](const Pin* pin) { return only_listens(pin->spec().kind); };
    require(!given.read || std::none_of(port.data.begin(), port.data.end(), listens),
            "its data pins cannot drive the bus", "declare them as bidirectional or tri_state");

    port.select = [reads, writes](std::uint64_t control) {
        return writes.holds(control) ? Access::write : reads.holds(control) ? Access::read : Access::none;
    };
    return port;
}

}  // namespace boardtwin

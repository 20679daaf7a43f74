// The 74x541, which makes an input port.
#include "models/catalogue.hpp"
#include "sim/bus/port.hpp"

namespace boardtwin {
namespace {

class OctalBuffer : public Part {
public:
    explicit OctalBuffer(const PartContext& context)
        : Part(context),
          a_(pins("A1..A8")),
          port_(*this, {.control = pins("OE1 OE2"),
                        .select = [](std::uint64_t high) { return high == 0 ? Access::read : Access::none; },
                        .data = pins("Y1..Y8"),
                        .peek = [this](std::uint32_t) { return a_.read(); },
                        .ignores = [this](std::uint32_t, auto) { return read_steady(a_).unknown == 0; }}),
          inputs_(circuit(), [this] { port_.refresh(); }) {
        inputs_.watch(a_);
    }

private:
    Pins a_;
    BusPort port_;
    Listener inputs_;
};

}  // namespace

void add_octal_buffer(PartRegistry& registry) {
    add_74_series(registry, {.name = "541",
                             .summary = "eight tri-state buffers",
                             .pins = {{"A1..A8 OE1 OE2", PinKind::input}, {"Y1..Y8", PinKind::tri_state}},
                             .sections = {"A1 Y1", "A2 Y2", "A3 Y3", "A4 Y4", "A5 Y5", "A6 Y6", "A7 Y7", "A8 Y8"},
                             .make = maker<OctalBuffer>()});
}

}  // namespace boardtwin

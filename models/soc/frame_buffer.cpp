// Video memory and the monitor that shows it. A pixel is a byte, RRRGGGBB.
#include "models/catalogue.hpp"
#include "models/digital/memory.hpp"
#include "models/soc/device.hpp"
#include "sim/display.hpp"

namespace boardtwin {
namespace soc {
namespace {

std::int64_t pixel_count(const Parameters& given) { return given.integer("width") * given.integer("height"); }

class FrameBuffer : public BusSlave, public Display {
public:
    explicit FrameBuffer(const PartContext& context)
        : BusSlave(context, pixel_count(context.parameters)), bytes_(size()), noise_(make_noise()) {}

    std::optional<std::uint32_t> peek(std::uint32_t offset) const override { return word_at(bytes_, offset); }
    void write(Transfer& transfer) override { write_to(bytes_, transfer); }

    Picture picture() const override {
        Picture shown{static_cast<std::uint32_t>(parameters().integer("width")),
                      static_cast<std::uint32_t>(parameters().integer("height")), bytes_};
        shown.pixels.resize(std::size_t{shown.width} * shown.height);
        const auto level = [](unsigned value, unsigned most) { return static_cast<std::uint8_t>(value * 255 / most); };
        for (unsigned colour = 0; colour < shown.palette.size(); ++colour) {
            shown.palette[colour] = {level(colour >> 5, 7), level(colour >> 2 & 7, 7), level(colour & 3, 3)};
        }
        return shown;
    }

private:
    void power_on() override { fill_as_at_power_on(bytes_, conditions(), noise_); }
    void power_off() override { std::fill(bytes_.begin(), bytes_.end(), 0); }

    std::vector<std::uint8_t> bytes_;
    std::mt19937_64 noise_;
};

}  // namespace
}  // namespace soc

void add_frame_buffer(PartRegistry& registry) {
    registry.add({.name = "frame_buffer",
                  .summary = "video memory on the bus of an RV32 or a Cortex-M; a pixel is a byte, RRRGGGBB",
                  .not_modelled = "the video signal and its timing",
                  .pins = {{"BUS", PinKind::passive}},
                  .parameters = {soc::base_parameter("$50000000"),
                                 integer_parameter("width", "640", 1, 2048, "in pixels").fixed(),
                                 integer_parameter("height", "480", 1, 2048, "in pixels").fixed()},
                  .memory = soc::pixel_count,
                  .make = maker<soc::FrameBuffer>()});
}

}  // namespace boardtwin

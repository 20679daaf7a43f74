#include "fader.hpp"

namespace bt = boardtwin::api;

namespace {

class Fader : public bt::Part {
public:
    explicit Fader(bt::Socket& socket) : socket_(socket), timer_(socket.timer([this] { step(); })) {
        socket.watch("HOLD", [this] { update(); });
        socket.serve({.read_when = "CS=1 RD=0",
                      .write_when = "CS=1 WR=0",
                      .data = "D0..D7",
                      .read = [this](std::uint32_t) { return level_; },
                      .write =
                          [this](std::uint32_t, std::uint8_t value) {
                              target_ = value;
                              update();
                          }});
    }

    void power_on() override {
        level_ = target_ = 0;
        update();
    }

private:
    void step() {
        level_ < target_ ? ++level_ : --level_;
        update();
    }

    void update() {
        socket_.pins("OUT").drive_voltage(socket_.number("reference") * level_ / 255);
        socket_.pins("BUSY").drive(level_ != target_);
        if (level_ != target_ && socket_.pins("HOLD").read() == 1) {
            timer_.after(std::chrono::round<bt::Time>(std::chrono::duration<double>(socket_.number("step"))));
        } else {
            timer_.cancel();
        }
    }

    bt::Socket& socket_;
    bt::Timer& timer_;
    std::uint8_t level_ = 0;
    std::uint8_t target_ = 0;
};

}  // namespace

bt::PartType fader_type() {
    return {.name = "fader",
            .summary = "a DAC that moves gradually; a low on HOLD pauses it",
            .pins = {{"CS RD WR HOLD", bt::PinKind::input, "cmos"},
                     {"D0..D7", bt::PinKind::bidirectional, "cmos"},
                     {"BUSY", bt::PinKind::output},
                     {"OUT", bt::PinKind::analog_out}},
            .parameters = {{.name = "step", .initial = "100us", .unit = "s", .least = 1e-6, .most = 1},
                           {.name = "reference", .initial = "5V", .unit = "V", .least = 0, .most = 5}},
            .make = [](bt::Socket& socket) { return std::make_unique<Fader>(socket); }};
}

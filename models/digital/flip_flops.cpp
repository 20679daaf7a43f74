// The 74x273 octal register and the 74x74 dual flip-flop. Both wake up holding noise.
#include <utility>

#include "models/catalogue.hpp"
#include "sim/bus/port.hpp"
#include "sim/edge_counter.hpp"

namespace boardtwin {
namespace {

class OctalRegister : public Part {
public:
    explicit OctalRegister(const PartContext& context)
        : Part(context),
          q_(pins("Q1..Q8")),
          clr_(pin("CLR")),
          port_(*this, {.control = pins("CLK"),
                        .select = [](std::uint64_t clk) { return clk != 0 ? Access::write : Access::none; },
                        .data = pins("D1..D8"),
                        .acts_on_select = true,
                        .write = [this](std::uint32_t, std::uint8_t data) { store(data); },
                        .ignores = [this](std::uint32_t, auto data) { return data == value_; }}),
          clear_(circuit(), [this] {
              if (!clr_.high()) store(0);
          }) {
        clear_.watch(clr_.net());
    }

private:
    void power_on() override {
        value_ = static_cast<std::uint8_t>(make_noise()());
        q_.drive(value_);
        clear_.trigger();
    }
    void store(std::uint8_t data) {
        if (!clr_.high()) data = 0;
        if (std::exchange(value_, data) != data) q_.drive(data);
    }

    Pins q_;
    Pin& clr_;
    BusPort port_;
    Listener clear_;
    std::uint8_t value_ = 0;
};

class FlipFlop {
public:
    FlipFlop(const Part& part, const std::string& n)
        : d_(part.pin(n + "D")),
          pre_(part.pin(n + "PRE")),
          clr_(part.pin(n + "CLR")),
          q_(part.pin(n + "Q")),
          qn_(part.pin(n + "QN")),
          clock_(part.pin(n + "CLK"), Edge::rising, [this] { set(d_.high()); }),
          inputs_(part.circuit(), [this] { set(state_); }) {
        inputs_.watch({&d_, &pre_, &clr_});
    }

    void set(bool state) {
        state_ = !pre_.high() || (clr_.high() && state);
        q_.drive(state_);
        qn_.drive(!state_ || !clr_.high());
        // An edge matters only if it can change the state.
        if (pre_.high() && clr_.high() && (d_.high() != state_ || d_.net().clock() != nullptr)) {
            if (!clock_.armed()) clock_.alarm_at(clock_.count() + 1);
        } else {
            clock_.cancel();
        }
    }

private:
    Pin &d_, &pre_, &clr_, &q_, &qn_;
    EdgeCounter clock_;
    Listener inputs_;
    bool state_ = false;
};

class DualFlipFlop : public Part {
public:
    explicit DualFlipFlop(const PartContext& context) : Part(context), first_(*this, "1"), second_(*this, "2") {}

private:
    void power_on() override {
        const std::uint64_t noise = make_noise()();
        first_.set((noise & 1) != 0);
        second_.set((noise & 2) != 0);
    }

    FlipFlop first_;
    FlipFlop second_;
};

}  // namespace

void add_flip_flops(PartRegistry& registry) {
    add_74_series(
        registry,
        {.name = "74",
         .summary = "two D flip-flops with preset and clear",
         .not_modelled = "setup and hold times",
         .pins = {{"1D 1CLK 1PRE 1CLR 2D 2CLK 2PRE 2CLR", PinKind::input}, {"1Q 1QN 2Q 2QN", PinKind::output}},
         .sections = {"1D 1CLK 1PRE 1CLR 1Q 1QN", "2D 2CLK 2PRE 2CLR 2Q 2QN"},
         .limits = {{Rating::fastest_clock, "1CLK 2CLK", {25e6}}, {Rating::delay, "1Q 1QN 2Q 2QN", {40e-9}}},
         .make = maker<DualFlipFlop>()});
    add_74_series(registry, {.name = "273",
                             .summary = "eight D flip-flops with clear",
                             .not_modelled = "setup and hold times",
                             .pins = {{"D1..D8 CLK CLR", PinKind::input}, {"Q1..Q8", PinKind::output}},
                             .sections = {"D1 Q1", "D2 Q2", "D3 Q3", "D4 Q4", "D5 Q5", "D6 Q6", "D7 Q7", "D8 Q8"},
                             .limits = {{Rating::fastest_clock, "CLK", {25e6}}},
                             .make = maker<OctalRegister>()});
}

}  // namespace boardtwin

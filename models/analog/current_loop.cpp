// The MIDI link: a driver that sinks current through the cable for a 0, and the optocoupler that receives it.
#include <algorithm>
#include <deque>

#include "models/catalogue.hpp"
#include "sim/analog/source.hpp"
#include "sim/part.hpp"

namespace boardtwin {
namespace {

class CurrentLoop : public Part, public AnalogSource {
public:
    explicit CurrentLoop(const PartContext& context)
        : Part(context), in_(pin("IN")), loop_(pin("LOOP").net()), listener_(circuit(), [this] { loop_.notify(); }) {
        loop_.set_analog(this);
        listener_.watch(in_.net());
    }

    double value(Time time) override {
        constexpr double supply = 5;
        return powered() && !in_.high() ? std::max(0.0, supply - in_.net().value(time) - led_drop_) / resistance_ : 0;
    }
    Time next_crossing(Time /*now*/, double /*threshold*/) override { return Time::never(); }

private:
    void configure() override {
        resistance_ = parameters().number("resistance");
        led_drop_ = parameters().number("led_drop");
        loop_.notify();
    }
    void power_on() override { loop_.notify(); }
    void power_off() override { loop_.notify(); }

    Pin& in_;
    Net& loop_;
    Listener listener_;
    double resistance_ = 1;
    double led_drop_ = 0;
};

class Optocoupler : public Part {
public:
    explicit Optocoupler(const PartContext& context)
        : Part(context),
          loop_(pin("LOOP").net()),
          out_(pin("OUT")),
          listener_(circuit(), [this] { follow_led(); }),
          timer_(kernel(), [this] { switch_output(); }) {
        listener_.watch(loop_);
    }

private:
    void configure() override {
        threshold_ = parameters().number("threshold");
        turn_on_ = parameters().time("turn_on");
        turn_off_ = parameters().time("turn_off");
        listener_.trigger();
    }

    void follow_led() {
        const bool lit = loop_.value(now()) >= threshold_;
        if (lit == lit_) return;
        lit_ = lit;
        // A pulse that is shorter than the difference between the two delays never comes out.
        const Time due = now() + (lit ? turn_on_ : turn_off_);
        if (!edges_.empty() && due <= edges_.back()) {
            edges_.pop_back();
        } else {
            edges_.push_back(due);
        }
        schedule();
    }

    void switch_output() {
        edges_.pop_front();
        conducting_ = !conducting_;
        out_.drive(!conducting_);
        schedule();
    }

    void schedule() { timer_.at(edges_.empty() ? Time::never() : edges_.front()); }

    Net& loop_;
    Pin& out_;
    Listener listener_;
    Timer timer_;
    double threshold_ = 0;
    Time turn_on_;
    Time turn_off_;
    bool lit_ = false;
    bool conducting_ = false;
    std::deque<Time> edges_;
};

PartType optocoupler_type(const char* name, const char* turn_on, const char* turn_off, bool off_board) {
    return {
        .name = name,
        .summary = "MIDI input: pulls OUT low while the loop carries current",
        .not_modelled = "slopes; delays that depend on current and load",
        .pins = {{"LOOP", PinKind::loop_in}, {"OUT", PinKind::open_drain, Family::ls}},
        .parameters = {quantity_parameter("threshold", "2mA", Unit::ampere, 1e-6, 1, "the current that turns it on"),
                       quantity_parameter("turn_on", turn_on, Unit::second, 0, 1e-2, "from current to a low output"),
                       quantity_parameter("turn_off", turn_off, Unit::second, 0, 1e-2,
                                          "from no current to a high output")},
        .off_board = off_board,
        .make = maker<Optocoupler>()};
}

}  // namespace

void add_current_loop(PartRegistry& registry) {
    registry.add({.name = "current_loop",
                  .summary = "MIDI output: current flows while IN is low",
                  .not_modelled = "the cable's capacitance; whether the driver can sink the current",
                  .pins = {{"IN", PinKind::input}, {"LOOP", PinKind::loop_out}},
                  .parameters = {quantity_parameter("resistance", "660", Unit::ohm, 1, 1e9,
                                                    "of the whole loop: 3 x 220 in MIDI"),
                                 quantity_parameter("led_drop", "1.5V", Unit::volt, 0, 5, "across the receiver's LED")},
                  .limits = {{Rating::iil, "IN", {5e-3}}},
                  .make = maker<CurrentLoop>()});
    registry.add(optocoupler_type("optocoupler", "1us", "2us", true));
    // Its datasheet allows 10 us each way, unsaturated. A MIDI input saturates it, which makes turn-off the slower.
    registry.add(optocoupler_type("4N36", "2us", "5us", false));
}

}  // namespace boardtwin

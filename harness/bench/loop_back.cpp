#include "harness/bench/loop_back.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "formats/text.hpp"
#include "harness/bench/plan/plan.hpp"
#include "harness/bench/proxy/link.hpp"

namespace boardtwin::bench {
namespace {

class Jumpers : public hil::FarSide {
public:
    void run_to(Time /*time*/) override {}
    void drive(int pin, hil::Drive drive) override { low_.set(pin, drive == hil::Drive::low); }
    void run_clock(int /*pin*/, Frequency /*frequency*/) override {}
    bool high(int pin) override { return !low_[pin] && !low_[pin ^ 1]; }
    Voltage voltage(int pin) override { return {high(pin) ? 5.0 : 0.0}; }

private:
    hil::PinSet low_;
};

class LoopBackTest {
public:
    LoopBackTest(const BenchFile& bench, std::vector<int> pins)
        : adapter_(bench.adapter),
          pins_(std::move(pins)),
          link_([this](const hil::Batch& batch) { return device_->exchange(batch); }) {
        for (const int pin : pins_) all_.set(pin);
        const bool stepped = adapter_.timings.front() == hil::Timing::stepped;
        hil::Request request = bench.request;
        request.far_side = [] { return std::make_unique<Jumpers>(); };
        device_ = bench.kind->open(request, {.timing = adapter_.timings.front(),
                                             .sensed = all_,
                                             .hold = microseconds(20),  // For a pull-up to charge a jumper.
                                             .latency = stepped ? Time{} : adapter_.round_trip * 5});
    }

    LoopBack run() {
        if (adapter_.serial) return echo();
        if (!drives_levels(adapter_)) return listen();
        LoopBack result{fmt::format("{} pins, joined as", pins_.size())};
        for (std::size_t i = 0; i < pins_.size(); i += 2) {
            result.tested += fmt::format(" {}-{}", name(pins_[i]), name(pins_[i + 1]));
        }
        if (const hil::PinSet low = low_pins(-1, false); low.any()) {
            result.faults.push_back(
                fmt::format("something holds {} low, so nothing was driven; take the parts off", names(low)));
            return result;
        }
        for (std::size_t i = 0; i < pins_.size(); ++i) {
            const int pin = pins_[i], partner = pins_[i ^ 1];
            const hil::PinSet low = low_pins(pin, false), others = hil::PinSet(low).reset(pin).reset(partner);
            if (!low[pin] || low_pins(pin, true)[pin]) {
                result.faults.push_back(fmt::format("{} does not follow its own output", name(pin)));
            } else if (!low[partner]) {
                result.faults.push_back(fmt::format("{} does not reach {}", name(pin), name(partner)));
            }
            if (others.any()) result.faults.push_back(fmt::format("{} is also joined to {}", name(pin), names(others)));
        }
        return result;
    }

private:
    std::string name(int pin) const { return printable(adapter_.pins[pin].name); }
    std::string names(const hil::PinSet& pins) const {
        std::vector<std::string> all;
        for (const int pin : pins_) {
            if (pins[pin]) all.push_back(name(pin));
        }
        return listed(all);
    }

    /// With one pin driven, or none, and the others pulled up.
    hil::PinSet low_pins(int pin, bool high) {
        Levels levels{{}, all_};
        link_.drive(all_, levels);
        if (pin >= 0) link_.drive(pin, high);
        link_.add({hil::Action::Kind::sample});
        const hil::Reply reply = link_.exchange();
        return reply.observations.empty() ? all_ : all_ & ~reply.observations.back().levels;
    }

    LoopBack echo() {
        // A MIDI port carries only whole messages: a note-on, and the note-off for it.
        const std::vector<int> sent{0x90, 0x55, 0x2A, 0x80, 0x55, 0x7F};
        const hil::SerialChannel channel = adapter_.serial.value_or(hil::SerialChannel{});
        const auto out = std::find_if(pins_.begin(), pins_.end(), [&](int pin) { return adapter_.pins[pin].drives; });
        for (const int byte : sent) {
            if (out != pins_.end()) link_.add({.kind = hil::Action::Kind::send, .pin = *out, .count = byte});
        }
        const int mask = (1 << (channel.format[0] - '0')) - 1;
        std::vector<int> received;
        const Time end = milliseconds(500) + Time::from_seconds(12 * static_cast<double>(sent.size()) / channel.baud);
        for (Time now; now < end && received.size() < sent.size();) {
            link_.set_time(now = now + milliseconds(20));
            for (const hil::Observation& seen : link_.exchange(now - milliseconds(1)).observations) {
                if (seen.kind == hil::Observation::Kind::byte) received.push_back(seen.value);
            }
        }
        LoopBack result{"its output, joined to its input"};
        const auto same = [mask](int a, int b) { return ((a ^ b) & mask) == 0; };
        if (!std::equal(sent.begin(), sent.end(), received.begin(), received.end(), same)) {
            result.faults.push_back(
                fmt::format("{:02X} went out, and {} came back", fmt::join(sent, " "),
                            received.empty() ? "nothing" : fmt::format("{:02X}", fmt::join(received, " "))));
        }
        return result;
    }

    LoopBack listen() {
        link_.add({hil::Action::Kind::sample});
        link_.set_time(milliseconds(20));
        LoopBack result{"that it gives samples; it has no output to loop back"};
        if (link_.exchange(milliseconds(10)).observations.empty()) result.faults.emplace_back("it gives no sample");
        return result;
    }

    const hil::Capabilities& adapter_;
    std::vector<int> pins_;
    hil::PinSet all_;
    std::unique_ptr<hil::Adapter> device_;
    Link link_;
};

}  // namespace

LoopBack loop_back(const BenchFile& bench, const std::vector<std::string>& pins, const Location& where) {
    const hil::Capabilities& adapter = bench.adapter;
    std::vector<int> numbers;
    for (const std::string& name : pins) {
        numbers.push_back(find_pin(adapter, name, where));
        if (std::count(numbers.begin(), numbers.end(), numbers.back()) > 1) {
            throw InputError(where, fmt::format("{} is named twice", name), "name each pair once");
        }
    }
    if (pins.size() % 2 != 0) throw InputError(where, "one pin has no partner", "name pairs, as in D22..D29");
    if (pins.empty()) {
        numbers.resize(adapter.pins.size() - (drives_levels(adapter) ? adapter.pins.size() % 2 : 0));
        std::iota(numbers.begin(), numbers.end(), 0);
    }
    return LoopBackTest(bench, numbers).run();
}

}  // namespace boardtwin::bench

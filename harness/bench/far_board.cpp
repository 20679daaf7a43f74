// The far side of the virtual bench.
#include "harness/bench/far_board.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <deque>

#include "harness/bench/fitting.hpp"
#include "harness/scenario/host.hpp"
#include "harness/scenario/session.hpp"
#include "models/catalogue.hpp"
#include "sim/analog/steady_source.hpp"
#include "sim/board/wiring_rules.hpp"
#include "sim/bus/port.hpp"

namespace boardtwin::bench {
namespace {

const PinSpec bench_pin{"IO", PinKind::bidirectional, Family::hc};

/// Where the adapter's pin is: for a current loop, on the logic side of what the bench puts between.
std::string far_net_of(const Wire& wire) {
    if (wire.signal == Wire::Signal::loop && wire.wired()) return fmt::format("bench-{}", wire.pin());
    return wire.net.empty() ? wire.name : wire.net;
}

/// Cuts the board down to the real parts.
class FarFitting : public Fitting {
public:
    explicit FarFitting(const Plan& plan) : plan_(plan) {}

    void fit(const Scenario& /*scenario*/, Netlist& netlist) override {
        netlist.name = "the virtual bench";
        std::erase_if(netlist.parts, [&](const Netlist::Part& part) { return !plan_.is_real(part.name); });
        if (plan_.cpu == Plan::Cpu::held) add_latch(netlist);
        for (const Wire& wire : plan_.wires) {
            if (wire.signal != Wire::Signal::loop || !wire.wired()) continue;
            add(netlist, wire.to_part ? "current_loop" : "optocoupler", wire.to_part ? "IN LOOP" : "OUT LOOP",
                {far_net_of(wire), wire.net.empty() ? wire.name : wire.net});
        }
    }
    bool takes_firmware() const override { return plan_.cpu == Plan::Cpu::free; }
    bool wants_monitors() const override { return false; }

private:
    static void add(Netlist& netlist, const char* type, const char* pins, const std::vector<std::string>& nets) {
        Netlist::Part part{fmt::format("bench{}", netlist.parts.size()), &catalogue().find(type, {})};
        const std::vector<std::string> names = split_names(pins);
        for (const PinSpec& spec : part.type->pins) {
            const auto name = std::find(names.begin(), names.end(), spec.name);
            part.pins.push_back({name != names.end() ? nets[name - names.begin()] : ""});
        }
        netlist.parts.push_back(std::move(part));
    }

    /// The circuit of docs/bench.md.
    static void add_latch(Netlist& netlist) {
        Netlist::Part& cpu = netlist.parts.front();
        for (std::size_t pin = 0; pin < cpu.pins.size(); ++pin) cpu.pins[pin].net = cpu.type->pins[pin].name;
        add(netlist, "74HC00", "1A 1B 1Y", {"UDS", "LDS", strobe_wire});
        add(netlist, "74HC74", "1D 1PRE 1CLR 1CLK 1QN 2D 2PRE 2CLR 2CLK 2QN",
            {"VCC", "VCC", strobe_wire, acknowledge_wire, "DTACK", "VCC", "VCC", strobe_wire, error_wire, "BERR"});
    }

    const Plan& plan_;
};

Scenario far_scenario(const BenchFile& bench, const Plan& plan, const Scenario& near) {
    Scenario far{
        .board = near.board, .firmware = near.firmware, .conditions = near.conditions, .faults = bench.far_faults};
    if (plan.cpu != Plan::Cpu::free) far.conditions.fidelity = Fidelity::pin;
    std::copy_if(near.settings.begin(), near.settings.end(), std::back_inserter(far.settings),
                 [&](const Setting& setting) { return plan.is_real(setting.part); });
    far.settings.insert(far.settings.end(), bench.far_settings.begin(), bench.far_settings.end());
    if (near.host) far.host = std::make_shared<Host>(Host{near.host->parts});
    far.bench = std::make_shared<FarFitting>(plan);
    return far;
}

class FarBoard : public hil::FarSide {
public:
    FarBoard(const BenchFile& bench, Plan plan, const Scenario& scenario, Board* near)
        : plan_(std::move(plan)),
          scenario_(far_scenario(bench, plan_, scenario)),
          session_(scenario_, result_, {}),
          board_(session_.board()),
          places_(bench.adapter.pins.size()) {
        for (const Wire& wire : plan_.wires) connect(wire);
        board_.circuit().rejoin();
        if (plan_.cpu == Plan::Cpu::simulated) fill_memories(near);
        if (plan_.extra(power_wire) != nullptr) board_.set_power(false);
    }

    void run_to(Time time) override { now_ = time; }

    void drive(int pin, hil::Drive drive) override {
        Place& place = places_[pin];
        place.drive = drive;
        if (place.wire == nullptr) return;
        catch_up();
        if (place.ladder != nullptr) return follow_ladder(place);
        if (place.pin == nullptr) return board_.set_power(drive == hil::Drive::high);
        place.pin->set_strength(drive == hil::Drive::pulled_up ? Strength::pull : Strength::push_pull);
        drive == hil::Drive::released ? place.pin->release() : place.pin->drive(drive != hil::Drive::low);
    }

    void run_clock(int pin, Frequency frequency) override {
        if (places_[pin].pin == nullptr) return;
        catch_up();
        places_[pin].pin->drive(Clock(frequency, now_).inverted());
    }

    bool high(int pin) override {
        const Place& place = places_[pin];
        if (place.pin == nullptr) return place.drive != hil::Drive::low;
        // Most looks find that nothing is due, and need not enter the kernel.
        board_.circuit().settle();
        if (board_.kernel().horizon() <= now_) catch_up();
        const Clock* clock = place.net->clock();
        return clock != nullptr ? clock->high_at(now_) : place.net->high();
    }

    Voltage voltage(int pin) override {
        const Place& place = places_[pin];
        if (place.net == nullptr) return {};
        catch_up();
        const Wire& wire = *place.wire;
        return {Circuit::nominal_supply.volts * (place.net->value(now_) - wire.least) / (wire.most - wire.least)};
    }

private:
    struct Place {
        const Wire* wire = nullptr;
        Net* net = nullptr;
        Pin* pin = nullptr;
        SteadySource* ladder = nullptr;
        hil::Drive drive = hil::Drive::released;
    };

    void catch_up() {
        Kernel& kernel = board_.kernel();
        if (kernel.now() == now_ && kernel.horizon() > now_) return;
        do {
            kernel.run_until(now_);
        } while (kernel.now() < now_);
    }

    Pin& add_pin(Net& net) { return board_.circuit().add_pin(net, "bench", bench_pin); }

    void connect(const Wire& wire) {
        for (const int pin : wire.pins) places_[pin].wire = &wire;
        if (wire.name == power_wire || is_supply(wire.net)) return;
        Net& net = board_.net(far_net_of(wire), wire.where);
        const bool analog = wire.signal == Wire::Signal::analog;
        if (wire.resistor) add_pin(net).pull(*wire.resistor);
        if (wire.service == Wire::Service::oscillator) add_pin(net).drive(Clock({wire.value}, {}));
        if (wire.service == Wire::Service::rail) add_pin(net).drive(wire.value != 0);
        if (wire.service == Wire::Service::steady) {
            net.set_analog(&sources_.emplace_back(wire.value));
            add_pin(net).drive(wire.value > Circuit::nominal_supply.volts / 2);
        }
        if (!wire.wired()) return;
        if (wire.is_ladder()) net.set_analog(&sources_.emplace_back(0));
        for (const int pin : wire.pins) {
            places_[pin] = {&wire, &net, analog ? nullptr : &add_pin(net),
                            wire.is_ladder() ? &sources_.back() : nullptr};
        }
    }

    void follow_ladder(const Place& place) {
        const Wire& wire = *place.wire;
        double share = 0;
        for (const int pin : wire.pins) share = (share + (places_[pin].drive == hil::Drive::high ? 1 : 0)) / 2;
        board_.analog().catch_up();
        *place.ladder = SteadySource(wire.least + share * (wire.most - wire.least));
        place.net->notify();
    }

    /// A real RAM holds nothing that the simulation has not written to it, and a real ROM has been programmed.
    void fill_memories(Board* near) {
        for (const BusPort* port : board_.circuit().ports) {
            const std::span<std::uint8_t> bytes = port->spec().storage;
            if (port->spec().retention == Retention::battery) std::reverse(bytes.begin(), bytes.end());
            if (port->spec().retention != Retention::read_only || near == nullptr) continue;
            for (const BusPort* model : near->circuit().ports) {
                if (model->part().name() != port->part().name()) continue;
                const std::span<std::uint8_t> contents = model->spec().storage;
                std::copy_n(contents.begin(), std::min(contents.size(), bytes.size()), bytes.begin());
            }
        }
    }

    Plan plan_;
    Scenario scenario_;
    RunResult result_;
    Session session_;
    Board& board_;
    std::vector<Place> places_;
    std::deque<SteadySource> sources_;
    Time now_;
};

}  // namespace

std::unique_ptr<hil::FarSide> make_far_board(const BenchFile& bench, const Plan& plan, const Scenario& scenario,
                                             Board* near) {
    return std::make_unique<FarBoard>(bench, plan, scenario, near);
}

}  // namespace boardtwin::bench

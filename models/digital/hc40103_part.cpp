#include <algorithm>
#include <utility>

#include "models/catalogue.hpp"
#include "models/digital/hc40103.hpp"
#include "sim/edge_counter.hpp"
#include "sim/logic_cell.hpp"
#include "sim/part.hpp"
#include "sim/pulser.hpp"

namespace boardtwin {
namespace {

class Hc40103Part : public Part, private Pulser {
public:
    explicit Hc40103Part(const PartContext& context)
        : Part(context),
          inputs_(pins("P0..P7 MR PL PE TE")),
          pe_(pin("PE")),
          tc_(pin("TC")),
          edges_(pin("CP"), Edge::rising, [this] { update(); }),
          listener_(circuit(), [this] { follow_inputs(); }),
          endpoint_(tc_, *this) {
        listener_.watch(inputs_);
    }

private:
    void power_on() override {
        chip_ = Hc40103(static_cast<std::uint8_t>(make_noise()()));
        counted_ = edges_.count();
        listener_.trigger();
    }

    void follow_inputs() {
        steady_ = read_steady(inputs_);
        update();
    }

    void update() {
        const std::int64_t edges = edges_.count();
        chip_.clock(edges - std::exchange(counted_, edges));
        const std::uint64_t in = steady_.unknown == 0 ? steady_.value : inputs_.read();
        const auto level = [in](int bit) { return (in >> bit & 1) != 0; };
        chip_.set_inputs({level(8), level(9), level(10), level(11), static_cast<std::uint8_t>(in)});
        tc_.drive(chip_.tc());
        if (const std::optional<int> until = chip_.edges_until_tc_changes()) {
            edges_.alarm_at(edges + *until);
        } else {
            edges_.cancel();
        }
    }

    /// Whether TC only reloads the counter, and tells `other`.
    bool divides_only_for(const Listener& other) const {
        const Net& net = tc_.net();
        const auto is_known = [&](const Listener* each) { return each == &listener_ || each == &other; };
        const auto is_passive = [&](const Pin* each) {
            return each == &tc_ || each->driven() == Level::floating || each->strength() == Strength::pull;
        };
        const auto is_fed_back = [&](const Pin* input) { return (&input->net() == &net) == (input == &pe_); };
        return net.joined().empty() && net.delays == 0 && tc_.driven() != Level::floating &&
               std::all_of(net.listeners().begin(), net.listeners().end(), is_known) &&
               std::all_of(net.pins().begin(), net.pins().end(), is_passive) &&
               std::all_of(inputs_.begin(), inputs_.end(), is_fed_back);
    }

    bool skip_pulses(const Listener& deaf) override {
        const std::optional<int> until = chip_.edges_until_tc_changes();
        if (!chip_.tc() || !until || *until >= chip_.period() || !edges_.clock()) return false;
        if (steady_.unknown != 0 || !divides_only_for(deaf)) return false;
        edges_.cancel();
        const Time horizon = kernel().horizon();
        const std::int64_t spare =
            horizon == Time::never() ? 0 : (edges_.clock()->edge_at(horizon - Time{1}) - edges_.edge_of(counted_)) / 2;
        const std::int64_t periods = spare / chip_.period();
        counted_ += periods * chip_.period();
        edges_.alarm_at(counted_ + *until);
        return periods > 0;
    }

    Hc40103 chip_;
    Pins inputs_;
    Bits steady_;
    Pin &pe_, &tc_;
    EdgeCounter edges_;
    Listener listener_;
    Endpoint<Pulser> endpoint_;
    std::int64_t counted_ = 0;
};

}  // namespace

void add_down_counter(PartRegistry& registry) {
    registry.add({.name = "74HC40103",
                  .summary = "8-bit presettable down counter",
                  .not_modelled = "propagation delay; setup and hold times",
                  .pins = {{"CP MR PL PE TE P0..P7", PinKind::input, Family::hc}, {"TC", PinKind::output, Family::hc}},
                  .limits = {{Rating::fastest_clock, "CP", {12e6}}},
                  .make = maker<Hc40103Part>()});
}

}  // namespace boardtwin

// Conditions on nets: a level, the number on a bus, a voltage, a frequency.
#include <fmt/format.h>

#include <utility>

#include <algorithm>

#include "harness/frequency_meter.hpp"
#include "harness/net_probe.hpp"
#include "harness/scenario/number_condition.hpp"
#include "harness/scenario/vocabulary.hpp"

namespace boardtwin {
namespace {

constexpr std::string_view state_letters = "01zx";

Nets logic_nets(Session& session, const Node& names) {
    Nets nets = find_nets(session.board(), joined_text(names), names.where);
    for (const Net* net : nets) {
        if (net->analog() != nullptr) {
            throw InputError(names.where, net->name() + " is an analog net", "use `voltage:` in place of `net:`");
        }
    }
    if (nets.size() > 32)
        throw InputError(names.where, "more than 32 nets make no number", "split them over two steps");
    return nets;
}

class LevelCondition : public Condition {
public:
    LevelCondition(Session& session, const Node& node)
        : name_(joined_text(node.at("net"))),
          nets_(logic_nets(session, node.at("net"))),
          state_(parse_choice(node.at("is").text(), net_state_names(), "state of a net", node.at("is").where)) {}

    void start(Past /*past*/, std::function<void()> changed) override {
        probe_.emplace(nets_, [this, was_met = false, changed = std::move(changed)]() mutable {
            if (std::exchange(was_met, met()) != met()) changed();
        });
    }
    void stop() override { probe_.reset(); }
    bool met() const override {
        return std::all_of(nets_.begin(), nets_.end(),
                           [&](Net* net) { return logic_state(*net) == state_letters[state_]; });
    }
    bool is_state() const override { return true; }
    std::string wanted() const override { return fmt::format("{} to be {}", name_, net_state_names()[state_]); }
    std::string seen() const override {
        std::vector<std::string> states;
        for (const Net* net : nets_) {
            states.push_back(
                fmt::format("{} is {}", net->name(), net_state_names()[state_letters.find(logic_state(*net))]));
        }
        return fmt::format("{}", fmt::join(states, ", "));
    }

private:
    std::string name_;
    Nets nets_;
    std::size_t state_;
    std::optional<NetProbe> probe_;
};

class ProbedNumber : public NumberCondition {
public:
    using Reading = std::function<std::optional<double>()>;
    ProbedNumber(std::string subject, const Comparison& comparison, Nets nets, Reading reading)
        : NumberCondition(std::move(subject), comparison), nets_(std::move(nets)), reading_(std::move(reading)) {}

    void stop() override { probe_.reset(); }

private:
    void watch() override {
        probe_.emplace(nets_, [this] { observe(reading_()); });
    }
    std::string why_no_value() const override { return "is floating or contended"; }

    Nets nets_;
    Reading reading_;
    std::optional<NetProbe> probe_;
};

class FrequencyCondition : public NumberCondition {
public:
    FrequencyCondition(Net& net, const Comparison& comparison)
        : NumberCondition("the frequency of " + net.name(), comparison), net_(net) {}

    void stop() override { meter_.reset(); }

private:
    void watch() override {
        meter_.emplace(net_, [this](std::optional<Frequency> frequency) {
            observe(frequency ? std::optional(frequency->hertz) : std::nullopt);
        });
    }
    std::string why_no_value() const override { return "cannot be measured: it does not oscillate"; }

    Net& net_;
    std::optional<FrequencyMeter> meter_;
};

Net& single_net(Session& session, const Node& node, const char* key, Keys keys) {
    keys.emplace_back(key);
    node.allow_keys(Comparison::with_keys(std::move(keys)));
    return session.board().net(node.at(key).text(), node.at(key).where);
}

}  // namespace

const Keys& net_state_names() {
    static const Keys names{"low", "high", "floating", "contended"};
    return names;
}

std::unique_ptr<Condition> make_level_condition(Session& session, const Node& node, Keys other_keys) {
    other_keys.insert(other_keys.end(), {"net", "is"});
    if (node.find("is") != nullptr) {
        node.allow_keys(other_keys);
        return std::make_unique<LevelCondition>(session, node);
    }
    node.allow_keys(Comparison::with_keys(other_keys));
    const Comparison comparison(node, std::nullopt);
    if (comparison.empty()) {
        throw InputError(node.where, "nothing is said of the net",
                         "add `is: high` or `is: low`, or `equals:` for a bus");
    }
    const Nets nets = logic_nets(session, node.at("net"));
    return std::make_unique<ProbedNumber>(joined_text(node.at("net")), comparison, nets,
                                          [nets]() -> std::optional<double> {
                                              std::uint32_t value = 0;
                                              for (std::size_t bit = 0; bit < nets.size(); ++bit) {
                                                  const char state = logic_state(*nets[bit]);
                                                  if (state != '0' && state != '1') return std::nullopt;
                                                  value |= static_cast<std::uint32_t>(state - '0') << bit;
                                              }
                                              return value;
                                          });
}

std::unique_ptr<Condition> make_voltage_condition(Session& session, const Node& node, Keys other_keys) {
    Net& net = single_net(session, node, "voltage", std::move(other_keys));
    const bool loop = std::any_of(net.pins().begin(), net.pins().end(),
                                  [](const Pin* pin) { return pin->spec().kind == PinKind::loop_out; });
    return std::make_unique<ProbedNumber>(net.name(), Comparison(node, loop ? Unit::ampere : Unit::volt, 0.01),
                                          Nets{&net}, [&net, &session]() -> std::optional<double> {
                                              if (net.analog() == nullptr && logic_state(net) > '1')
                                                  return std::nullopt;
                                              return net.value(session.now());
                                          });
}

std::unique_ptr<Condition> make_frequency_condition(Session& session, const Node& node, Keys other_keys) {
    Net& net = single_net(session, node, "frequency", std::move(other_keys));
    return std::make_unique<FrequencyCondition>(net, Comparison(node, Unit::hertz, 0.01));
}

}  // namespace boardtwin

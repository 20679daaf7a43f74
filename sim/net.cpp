#include "sim/net.hpp"

#include <utility>

#include "sim/analog/steady_source.hpp"
#include "sim/circuit.hpp"

namespace boardtwin {

bool Resolution::add(Level driven, Strength with) {
    if (driven == Level::floating) return false;
    const bool first = level == Level::floating;
    const bool disagree = !first && (driven != level || driven == Level::clock);
    contention = contention || (disagree && with > Strength::pull && strength > Strength::pull);
    if (with == Strength::overriding || strength == Strength::overriding) contention = false;
    if (!first && (with < strength || (with == strength && driven != Level::low))) return false;
    level = driven;
    strength = with;
    return true;
}

Pin::Pin(Net& net, std::string part, const PinSpec& spec)
    : net_(net), part_(std::move(part)), spec_(spec), strength_(spec_of(spec.family).strength) {
    net.pins_.push_back(this);
}

bool Pin::connected() const { return net_.pins_.size() > 1 || !net_.joined_.empty(); }

void Pin::set(Level level) {
    if (level == Level::high && spec_.kind == PinKind::open_drain) level = Level::floating;
    if (detour_ != nullptr) return (*detour_)(level, {});
    if (level == level_) return;
    level_ = level;
    changed();
}

void Pin::drive(const Clock& clock) {
    if (detour_ != nullptr) return (*detour_)(Level::clock, clock);
    apply(Level::clock, clock);
}

void Pin::apply(Level level, const Clock& clock) {
    if (level == level_ && (level != Level::clock || clock == clock_)) return;
    level_ = level;
    clock_ = clock;
    changed();
}

void Pin::set_powered(bool powered) {
    powered_ = powered;
    changed();
}

void Pin::changed() {
    net_.circuit_.touch(net_);
    for (Net* other : net_.joined_) net_.circuit_.touch(*other);
    // While its net is delayed, no cycle is a transaction whatever the pin does.
    if (shapes_routes_ && net_.delays == 0) net_.circuit_.rewired();
}

std::uint64_t Pins::read() const {
    std::uint64_t value = 0;
    for (std::size_t bit = 0; bit < size(); ++bit) value |= static_cast<std::uint64_t>((*this)[bit]->high()) << bit;
    return value;
}

void Pins::drive(std::uint64_t value) const {
    for (std::size_t bit = 0; bit < size(); ++bit) (*this)[bit]->drive((value >> bit & 1) != 0);
}

void Pins::release() const {
    for (Pin* pin : *this) pin->release();
}

bool Net::clock_high() const { return clock_.high_at(circuit_.kernel().now()); }

void Net::set_analog(AnalogSource* source) {
    own_analog_ = source;
    choose_analog();
}

void Net::override_analog(AnalogSource* source) {
    overriding_analog_ = source;
    choose_analog();
}

void Net::choose_analog() {
    static SteadySource cut_off(0);
    const std::vector<Net*> nets = joined_.empty() ? std::vector{this} : joined_;
    AnalogSource* source = analog_ != nullptr ? &cut_off : nullptr;
    for (const auto member : {&Net::own_analog_, &Net::overriding_analog_}) {
        for (const Net* net : nets) {
            if (net->*member != nullptr) source = net->*member;
        }
    }
    for (Net* net : nets) {
        if (std::exchange(net->analog_, source) != source) net->trigger_listeners();
    }
}

double Net::value(Time time) const {
    if (analog_ != nullptr) return analog_->value(time);
    if (winner_ == nullptr) return 0;
    const FamilySpec& family = spec_of(winner_->spec().family);
    return (high() ? family.high : family.low).volts;
}

void Net::notify() {
    trigger_listeners();
    for (Net* other : joined_) other->trigger_listeners();
}

void Net::trigger_listeners() {
    for (Listener* listener : listeners_) listener->trigger();
}

void Net::resolve() {
    dirty_ = false;
    Resolution resolution;
    winner_ = nullptr;
    for (const Pin* pin : pins_) {
        if (resolution.add(pin->driven(), pin->strength_)) winner_ = pin;
    }
    const bool new_clock = resolution.level == Level::clock && !(winner_->clock_ == clock_);
    if (new_clock) clock_ = winner_->clock_;
    if (resolution.level == level_ && resolution.contention == contention_ && !new_clock) return;
    if (resolution.contention && !contention_ && &leader() == this) circuit_.suspect(*this);
    level_ = resolution.level;
    contention_ = resolution.contention;
    trigger_listeners();
}

Listener::Listener(Circuit& circuit, std::function<void()> action, Role role)
    : circuit_(circuit), action_(std::move(action)), role_(role) {}

Listener::~Listener() {
    if (circuit_.dismantled()) return;
    if (queued_) circuit_.forget(*this);
    for (Net* net : nets_) {
        std::erase(net->listeners_, this);
        if (role_ != Role::bus) --net->edge_listeners_;
        if (net->shapes_routes_) circuit_.rewired();
    }
}

void Listener::watch(Net& net) {
    nets_.push_back(&net);
    net.listeners_.push_back(this);
    if (role_ != Role::bus) ++net.edge_listeners_;
    if (net.shapes_routes_) circuit_.rewired();
}

void Listener::watch(const Pins& pins) {
    for (const Pin* pin : pins) watch(pin->net());
}

void Listener::trigger() {
    if (!queued_) circuit_.enqueue(*this);
}

}  // namespace boardtwin

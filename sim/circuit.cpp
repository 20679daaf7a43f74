#include "sim/circuit.hpp"

#include <fmt/format.h>

#include <memory>
#include <utility>

#include "sim/loop_watch.hpp"

namespace boardtwin {

Circuit::Circuit(Kernel& kernel, std::function<Location(const Net&)> place_of)
    : kernel_(kernel), place_of_(std::move(place_of)) {
    kernel.set_settle_hook([this] { settle(); });
}

void Circuit::rejoin() {
    std::vector<Net*> ends;
    for (const Bridge& bridge : bridges) ends.insert(ends.end(), {&bridge.from, &bridge.to});
    for (Net* net : ends) {
        std::erase_if(net->pins_, [&](const Pin* pin) { return &pin->net() != net; });
        net->joined_.clear();
        net->shorted_ = false;
    }
    for (const Bridge& bridge : bridges) {
        if (bridge.breaks > 0) continue;
        const bool shorted = bridge.kind == Bridge::Kind::short_circuit || bridge.from.shorted_ || bridge.to.shorted_;
        std::vector<Net*> nets = bridge.from.joined_.empty() ? std::vector{&bridge.from} : bridge.from.joined_;
        std::vector<Pin*> pins = bridge.from.pins_;
        if (&bridge.from.leader() != &bridge.to.leader()) {
            if (bridge.to.joined_.empty()) nets.push_back(&bridge.to);
            nets.insert(nets.end(), bridge.to.joined_.begin(), bridge.to.joined_.end());
            pins.insert(pins.end(), bridge.to.pins_.begin(), bridge.to.pins_.end());
        }
        for (Net* net : nets) {
            net->joined_ = nets;
            net->pins_ = pins;
            net->shorted_ = shorted;
        }
    }
    for (Net* net : ends) {
        net->choose_analog();
        touch(*net);
    }
    ++layout_;
    rewired();
}

void Circuit::touch(Net& net) {
    unsettled_ = true;
    if (net.dirty_) return;
    net.dirty_ = true;
    dirty_.push_back(&net);
}

void Circuit::enqueue(Listener& listener) {
    unsettled_ = true;
    listener.queued_ = true;
    (listener.role_ == Listener::Role::glue ? glue_ : others_).push_back(&listener);
}

void Circuit::forget(Listener& listener) {
    std::erase(glue_, &listener);
    std::erase(others_, &listener);
}

void Circuit::propagate() {
    Net* last_changed = nullptr;
    const auto resolve = [&] {
        for (Net* net : dirty_) net->resolve();
        if (!dirty_.empty()) last_changed = dirty_.back();
        dirty_.clear();
    };

    constexpr std::size_t usual_rounds = 64;
    std::unique_ptr<LoopWatch> watch;
    for (std::size_t round = 0;; ++round) {
        resolve();
        const bool glue = !glue_.empty();
        running_.clear();
        running_.swap(glue ? glue_ : others_);
        if (running_.empty()) break;
        if (round == usual_rounds) watch = std::make_unique<LoopWatch>(nets_.size());
        if (watch && watch->goes_in_circles(running_, glue)) {
            const Net& net = last_changed != nullptr ? *last_changed : nets_.front();
            throw InputError(
                place_of_(net),
                fmt::format("the logic around net {} never settles (at {})", net.name(), format_time(kernel_.now())),
                "gates have no delay here: break the loop, or use an oscillator part");
        }
        for (Listener* listener : running_) {
            listener->queued_ = false;
            listener->action_();
            // Gates act one after another, so that a cross-coupled pair falls to one side and does not ring.
            if (glue) resolve();
        }
    }
    unsettled_ = false;
    if (last_changed != nullptr && ++last_changed->stirs_ == 0) check_pace(*last_changed);

    for (const Net* net : suspects_) {
        if (net->contention_) contended(*net);
    }
    suspects_.clear();
}

/// A loop through a delay of next to nothing settles at each instant, but the run would never end.
void Circuit::check_pace(Net& net) {
    constexpr Time least_between_edges{450};  // The fastest clock has 500 ps.
    constexpr std::int64_t stirs = std::int64_t{1} << 8 * sizeof net.stirs_;
    if (kernel_.now() - std::exchange(net.stirred_since_, kernel_.now()) >= least_between_edges * stirs) return;
    throw InputError(place_of_(net),
                     fmt::format("net {} switches at over 1 GHz (at {})", net.name(), format_time(kernel_.now())),
                     "look for a loop whose delay is too short, or for a gate that mixes very fast clocks");
}

}  // namespace boardtwin

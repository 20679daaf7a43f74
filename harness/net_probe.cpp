#include "harness/net_probe.hpp"

#include <algorithm>

namespace boardtwin {

Nets find_nets(const Board& board, std::string_view names, const Location& where) {
    Nets nets;
    const auto exists = [&](const std::string& name) { return board.find_net(name) != nullptr; };
    for (const std::string& name : expand_names(names, where, exists)) nets.push_back(&board.net(name, where));
    if (nets.empty()) throw InputError(where, "no net is named", "give a net, a PART.PIN or a range such as D0..D7");
    return nets;
}

char logic_state(const Net& net) {
    if (net.contention()) return 'x';
    if (net.level() == Level::floating) return 'z';
    return net.high() ? '1' : '0';
}

NetProbe::NetProbe(Nets nets, std::function<void()> look)
    : nets_(std::move(nets)),
      look_(std::move(look)),
      listener_(nets_.front()->circuit(), [this] { update(); }),
      timer_(nets_.front()->circuit().kernel(), [this] { listener_.trigger(); }) {
    for (Net* net : nets_) listener_.watch(*net);
    listener_.trigger();
}

void NetProbe::update() {
    const Time now = nets_.front()->circuit().kernel().now();
    Time next = Time::never();
    for (const Net* net : nets_) {
        if (net->clock() != nullptr) next = std::min(next, net->clock()->next_edge_after(now));
        if (net->analog() != nullptr) next = std::min(next, analog_step * (now.ps / analog_step.ps + 1));
    }
    timer_.at(next);
    look_();
}

}  // namespace boardtwin

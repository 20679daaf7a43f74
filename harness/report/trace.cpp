#include "harness/report/trace.hpp"

#include <algorithm>
#include <set>

#include "formats/text.hpp"

namespace boardtwin {

std::vector<Trace::Signal> Trace::signals_of(const Board& board, const TraceRequest& request) {
    if (request.until <= request.from) {
        throw InputError(request.where, "the trace ends before it begins", "both times count from power-on");
    }
    std::vector<Signal> signals;
    std::set<std::string> seen;
    for (const std::string& word : split_names(request.nets)) {
        if (!seen.insert(to_lower(word)).second) continue;
        if (same_name(word, "all")) {
            for (Net* net : board.named_nets()) {
                if (net->clock() == nullptr) signals.push_back({net->name(), {net}});
            }
            continue;
        }
        const Nets nets = find_nets(board, word, request.where);
        if (std::none_of(nets.begin(), nets.end(), [](const Net* net) { return net->analog() != nullptr; })) {
            signals.push_back({word, nets});
        } else {
            for (Net* net : nets) signals.push_back({nets.size() == 1 ? word : net->name(), {net}});
        }
    }
    if (signals.empty()) throw InputError(request.where, "no net is named", "name some, or give `all`");
    return signals;
}

Trace::Trace(Board& board, const TraceRequest& request, const std::filesystem::path& file)
    : kernel_(board.kernel()),
      signals_(signals_of(board, request)),
      until_(request.until),
      writer_(file, board.netlist().name),
      opening_(kernel_, [this] { open(); }),
      closing_(kernel_, [this] { probes_.clear(); }) {
    for (const Signal& signal : signals_) {
        const bool analog = signal.nets.front()->analog() != nullptr;
        ids_.push_back(analog ? writer_.add_real(signal.name)
                              : writer_.add_wire(signal.name, static_cast<int>(signal.nets.size())));
    }
    opening_.at(request.from);
    closing_.at(request.until);
}

void Trace::open() {
    for (std::size_t i = 0; i < signals_.size(); ++i) {
        probes_.emplace_back(signals_[i].nets, [this, i] { write(ids_[i], signals_[i].nets); });
    }
}

void Trace::write(int id, const Nets& nets) {
    const Time now = kernel_.now();
    if (nets.front()->analog() != nullptr) return writer_.change(id, now, nets.front()->value(now));
    std::string bits;
    for (auto net = nets.rbegin(); net != nets.rend(); ++net) bits += logic_state(**net);
    writer_.change(id, now, bits);
}

void Trace::finish() { writer_.finish(std::min(until_, kernel_.now())); }

}  // namespace boardtwin

#include "harness/report/html/wave_recorder.hpp"

#include <algorithm>

#include "harness/report/html/label.hpp"

namespace boardtwin::html {

WaveRecorder::WaveRecorder(Board& board, const std::vector<Signal>& signals, const Window& window)
    : board_(board),
      window_(window),
      opening_(board.kernel(), [this] { open(); }),
      sampling_(board.kernel(), [this] { sample(); }),
      closing_(board.kernel(), [this] { listeners_.clear(); }) {
    std::size_t logic_room = 160, analog_room = 16;
    for (const Signal& signal : signals) {
        std::size_t& room = signal.analog() ? analog_room : logic_room;
        if (room == 0) {
            ++left_out_;
            continue;
        }
        --room;
        Row& row = rows_.emplace_back(Row{signal});
        if (!signal.analog()) continue;
        row.envelope.emplace(window.from, window.until, window.intervals);
        // One look an interval would miss the peaks between.
        if (!feed_ && row.envelope->interval() > analog_step) feed_.emplace(board.kernel(), [this] { take_block(); });
    }
    opening_.at(window.from);
    closing_.at(window.until + Time{1});
}

void WaveRecorder::open() {
    // Transactions leave the bus nets as they were, so these mean nothing before the first cycle that uses the pins.
    for (Row& row : rows_) {
        Listener& listener = listeners_.emplace_back(board_.circuit(), [this, &row] {
            look(row);
            if (!row.signal.on_bus || std::exchange(bus_known_, true)) return;
            for (Row& other : rows_) look(other);
        });
        for (Net* net : row.signal.nets) listener.watch(*net);
        if (!row.signal.on_bus) listener.trigger();
    }
    sample();
}

void WaveRecorder::look(Row& row) {
    const Time now = board_.kernel().now();
    if (row.envelope) return row.envelope->add(now, static_cast<float>(row.signal.nets.front()->value(now)));
    changes_ -= row.trace.size();
    row.trace.add(now, row.signal.state());
    changes_ += row.trace.size();
    if (changes_ <= window_.most_changes) return;
    const auto smaller = [](const Row& a, const Row& b) { return a.trace.size() < b.trace.size(); };
    StateTrace& largest = std::max_element(rows_.begin(), rows_.end(), smaller)->trace;
    changes_ -= largest.size();
    largest.coarsen();
    changes_ += largest.size();
}

void WaveRecorder::sample() {
    for (Row& row : rows_) {
        if (!row.envelope) continue;
        look(row);
        const Time next = board_.kernel().now() + row.envelope->interval();
        if (next <= window_.until) sampling_.at(next);
    }
}

void WaveRecorder::take_block() {
    for (Row& row : rows_) {
        auto* stage = row.envelope ? dynamic_cast<AnalogStage*>(row.signal.nets.front()->analog()) : nullptr;
        if (stage != nullptr) row.envelope->add(feed_->start(), analog_step, feed_->read(*stage));
    }
}

Json WaveRecorder::finish() {
    if (feed_) feed_->flush();
    std::vector<Json> signals;
    for (const Row& row : rows_) {
        const std::string name = label(row.signal.name);
        if (row.envelope) {
            signals.push_back(
                Json::object({{"name", name}, {"unit", row.signal.unit()}, {"envelope", row.envelope->json()}}));
        } else if (row.trace.size() > 0) {
            signals.push_back(Json::object({{"name", name},
                                            {"width", row.signal.nets.size()},
                                            {"bus", row.signal.on_bus},
                                            {"trace", row.trace.json()}}));
        }
    }
    if (signals.empty()) return {};
    return Json::object(
        {{"from", window_.from}, {"until", window_.until}, {"left_out", left_out_}, {"signals", signals}});
}

}  // namespace boardtwin::html

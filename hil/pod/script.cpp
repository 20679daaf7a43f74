#include "hil/pod/script.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "formats/byte_order.hpp"
#include "hil/pod/frame.hpp"
#include "hil/pod/mega.hpp"

namespace boardtwin::hil::pod {
namespace {

/// No operation is quicker, so a shorter gap needs no wait.
constexpr Time shortest_operation = microseconds(1);

using PortBits = std::array<std::uint8_t, POD_PORTS>;

PortBits by_port(const PinSet& pins) {
    PortBits bits{};
    const std::vector<MegaPin>& all = mega_pins();
    for (std::size_t i = pins._Find_first(); i < all.size(); i = pins._Find_next(i))
        bits[all[i].port] |= 1 << all[i].bit;
    return bits;
}

std::uint64_t number_at(std::string_view record, std::size_t first, std::size_t size) {
    return formats::to_number(record.substr(first, size), formats::ByteOrder::little);
}

}  // namespace

Script::Script(const Setup& setup) : setup_(setup), cursor_(Time{} - setup.latency) {
    if (setup.timing == Timing::stepped) cursor_ = {};
    last_change_ = cursor_;
    const PortBits sensed = by_port(setup.sensed), watched = by_port(setup.watched);
    for (const bool first : {true, false}) {
        for (int port = 0; port < POD_PORTS; ++port) {
            if (sensed[port] == 0 || (watched[port] != 0) != first) continue;
            emit(POD_SENSE, port, watched[port], 1);
            sensed_ports_.push_back(port);
        }
    }
}

void Script::emit(int operation, int low, std::uint64_t value, int size) {
    operations_ += static_cast<char>(operation | low);
    operations_ += formats::little_endian_bytes(value, size);
}

/// Each tick of it counts as `unit` of the batch's time.
void Script::wait(Time length, Time unit) {
    duration_ = duration_ + length;
    for (std::int64_t left = length.ps / tick.ps; left > 0;) {
        const std::int64_t ticks = std::min<std::int64_t>(left, 0xFFF);
        emit(POD_WAIT, static_cast<int>(ticks >> 8), ticks, 1);
        watches_.push_back({operations_.size(), cursor_, unit, ticks});
        cursor_ = cursor_ + unit * ticks;
        left -= ticks;
    }
}

void Script::wait_until(Time time) {
    const bool stepped = setup_.timing == Timing::stepped;
    if (!stepped || time - cursor_ > shortest_operation) wait(time - cursor_, tick);
    if (stepped) cursor_ = std::max(cursor_, time);
}

void Script::put_out(int port, std::uint8_t value) {
    const std::pair change(port, std::exchange(out_[port], value) ^ value);
    if (change.second == 0) return;
    const bool after_wait = !watches_.empty() && watches_.back().end == operations_.size();
    if (std::exchange(flipped_, change) != change || !after_wait || setup_.timing == Timing::stepped) {
        return emit(POD_OUT, port, value, 1);
    }
    // The edges of a serial line then take half the bytes.
    operations_[operations_.size() - 2] ^= static_cast<char>(POD_WAIT ^ POD_FLIP);
    watches_.pop_back();
}

void Script::drive(const Action& action) {
    const PortBits pins = by_port(action.pins), driven = by_port(action.driven), high = by_port(action.high);
    for (int port = 0; port < POD_PORTS; ++port) {
        const auto direct = [&](unsigned value) {
            if (value != direction_[port]) emit(POD_DIRECTION, port, direction_[port] = value, 1);
        };
        const auto merged = [&](unsigned old, unsigned fresh) { return (old & ~pins[port]) | (fresh & pins[port]); };
        // In this order no pin shows a level that it is not meant to have.
        const unsigned direction = merged(direction_[port], driven[port]);
        direct(direction_[port] & direction);
        put_out(port, merged(out_[port], high[port]));
        direct(direction);
    }
    if (setup_.timing == Timing::stepped && setup_.hold > shortest_operation) wait(setup_.hold + tick, {});
}

void Script::toggle(const Action& action) {
    const MegaPin& pin = mega_pins()[action.pin];
    const Time interval = std::max(action.interval, setup_.hold);
    const std::int64_t most = interval > milliseconds(1) ? 1 : 0xFFFF;
    const Time beyond_least = std::max(Time{}, interval - cpu_cycle * POD_TOGGLE_CYCLES), rest = cpu_cycle * 4;
    const std::int64_t rests = (beyond_least.ps + rest.ps / 2) / rest.ps;
    for (std::int64_t done = 0; done < action.count; done += most) {
        const std::int64_t count = std::min(most, action.count - done);
        wait_until(action.at + action.interval * done);
        emit(POD_TOGGLE, pin.port, 1U << pin.bit, 1);
        operations_ += formats::little_endian_bytes(count, 2);
        operations_ += formats::little_endian_bytes(count > 1 ? rests : 0, 2);
        watches_.push_back({operations_.size(), cursor_, action.interval, count});
        cursor_ = cursor_ + action.interval * (count - 1);
        duration_ = duration_ + (interval + microseconds(3)) * count;
    }
    if (action.count % 2 != 0) out_[pin.port] ^= 1U << pin.bit;
}

void Script::add(const Action& action) {
    using Kind = Action::Kind;
    wait_until(action.at);
    const MegaPin& pin = mega_pins()[action.pin];
    switch (action.kind) {
        case Kind::drive: return drive(action);
        case Kind::toggle: return toggle(action);
        case Kind::pause: return wait(action.interval, {});
        case Kind::clock: return emit(POD_CLOCK, pin.timer, action.count, 2);
        case Kind::keep: return emit(POD_KEEP, pin.timer, action.count, 2);
        case Kind::sample: samples_.push_back({action.at}); return emit(POD_SAMPLE, 0);
        case Kind::measure: measurements_.push_back({action.at, action.pin}); return emit(POD_MEASURE, pin.channel);
        case Kind::strobe: {
            const MegaPin& gate = mega_pins()[action.pins._Find_first()];
            samples_.push_back({action.at});
            return emit(POD_STROBE, gate.port, 1U << gate.bit | pin.timer << 8, 2);
        }
        case Kind::await:
            duration_ = duration_ + action.interval;
            return emit(POD_AWAIT, pin.port, 1U << pin.bit | (action.interval.ps / tick.ps) << 8, 3);
        case Kind::send: break;
    }
    throw std::logic_error("the pod has no serial channel");
}

void Script::set_levels(int port, unsigned value) {
    in_[port] = value;
    const std::vector<MegaPin>& all = mega_pins();
    for (std::size_t i = setup_.sensed._Find_first(); i < all.size(); i = setup_.sensed._Find_next(i)) {
        if (all[i].port == port) levels_[i] = (value >> all[i].bit & 1) != 0;
    }
}

Time Script::clock_at(std::uint64_t low_ticks) const {
    return tick * (wraps_ << 15 | static_cast<std::int64_t>(low_ticks & 0x7FFF)) - setup_.latency;
}

bool Script::read_change(int port, std::string_view record, Reply& reply) {
    if (port >= POD_PORTS) return false;
    set_levels(port, number_at(record, 1, 1));
    const auto progress = static_cast<std::int64_t>(number_at(record, 2, 2));
    Time at = clock_at(progress);
    if (setup_.timing == Timing::stepped) {
        const std::size_t end = number_at(record, 4, 2);
        const auto watch =
            std::partition_point(watches_.begin(), watches_.end(), [&](const Watch& each) { return each.end < end; });
        if (watch == watches_.end() || watch->end != end || progress >= watch->units) return false;
        at = watch->start + watch->unit * progress;
    } else {
        changed_ = {port, number_at(record, 4, 1)};
    }
    return add_change(at, reply);
}

bool Script::add_change(Time at, Reply& reply) {
    reply.observations.push_back({Observation::Kind::change, at, levels_});
    return std::exchange(last_change_, at) <= at;
}

bool Script::read(std::string_view records, Reply& reply) {
    const bool stepped = setup_.timing == Timing::stepped;
    while (!records.empty()) {
        const int kind = records[0] & ((records[0] & POD_FLIPPED) != 0 ? POD_FLIPPED : 0xF0);
        const std::size_t size = kind == POD_CHANGED    ? (stepped ? 6 : 5)
                                 : kind == POD_FLIPPED  ? 2
                                 : kind == POD_SAMPLED  ? 1 + sensed_ports_.size()
                                 : kind == POD_MEASURED ? 3
                                 : kind == POD_TIMES    ? 6
                                                        : 1;
        if (records.size() < size) return false;
        if (kind == POD_CHANGED) {
            if (!read_change(records[0] & 0x0F, records, reply)) return false;
        } else if (kind == POD_FLIPPED && !stepped) {
            set_levels(changed_.first, in_[changed_.first] ^ changed_.second);
            const Time at = clock_at(formats::to_number(records.substr(0, 2), formats::ByteOrder::big));
            if (!add_change(at, reply)) return false;
        } else if (kind == POD_SAMPLED && !samples_.empty()) {
            for (std::size_t i = 0; i < sensed_ports_.size(); ++i) {
                set_levels(sensed_ports_[i], number_at(records, 1 + i, 1));
            }
            reply.observations.push_back({Observation::Kind::sample, samples_.front().at, levels_});
            samples_.pop_front();
        } else if (kind == POD_MEASURED && !measurements_.empty()) {
            const std::uint64_t reading = number_at(records, 1, 2);
            if (reading >= 1024) return false;
            // The middle of the reading's step, with AVCC as the reference.
            const auto millivolts = static_cast<int>((2 * reading + 1) * 5000 / 2048);
            const Question asked = measurements_.front();
            reply.observations.push_back({Observation::Kind::voltage, asked.at, {}, asked.pin, millivolts});
            measurements_.pop_front();
        } else if (kind == POD_TIMES) {
            const std::uint64_t now = wraps_ << 15 | (number_at(records, 4, 2) & 0x7FFF);
            reply.through = clock_at(now);
            arrival_ = reply.through - tick * static_cast<std::int64_t>((now - number_at(records, 1, 3)) & 0xFFFFFF);
        } else if (kind == POD_WRAPPED) {
            ++wraps_;
        } else {
            return false;
        }
        records.remove_prefix(size);
    }
    operations_.clear();
    watches_.clear();
    duration_ = {};
    return !stepped || (samples_.empty() && measurements_.empty());
}

}  // namespace boardtwin::hil::pod

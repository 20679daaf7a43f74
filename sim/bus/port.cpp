#include "sim/bus/port.hpp"

#include <utility>

namespace boardtwin {
namespace {

/// A program can lead a memory's data back to its address, by reading it while the address latch is open. The last
/// byte then stays on the pins. Such a loop at power-on is the board's own, and is left for the circuit to refuse.
class OscillationWatch {
public:
    bool holds(const Part& part, const PortSpec& spec, std::uint64_t access) {
        constexpr int most_changes = 24;  // More than a counter ripples through an address.
        const Time now = part.now();
        if (std::exchange(instant_, now) != now || access != Access::read) changes_ = 0;
        if (++changes_ <= most_changes || now == Time{} || spec.select(spec.control.read()) != Access::read)
            return false;
        part.report(FindingKind::chip_misuse, Severity::warning,
                    part.name() + " oscillates: it is read while its data lines lead back to its address lines");
        return true;
    }

private:
    Time instant_;
    int changes_ = 0;
};

}  // namespace

BusPort::BusPort(Part& part, PortSpec spec)
    : part_(part),
      spec_(std::move(spec)),
      listener_(
          part.circuit(),
          [this, oscillation = OscillationWatch()]() mutable {
              if (!oscillation.holds(part_, spec_, access_)) update();
          },
          Listener::Role::bus),
      next_edge_(
          part.kernel(), [this] { update(); }, Phase::port) {
    listener_.watch(spec_.control);
    if (is_memory() || spec_.peek) listener_.watch(spec_.address);
    listener_.trigger();
    part.circuit().ports.push_back(this);
}

std::uint8_t BusPort::peek(std::uint32_t address) const {
    if (is_memory()) return byte(address);
    return spec_.peek(address);
}

void BusPort::finish_read(std::uint32_t address) const {
    if (part_.powered() && spec_.after_read) spec_.after_read(address);
}

void BusPort::write(std::uint32_t address, std::uint8_t data) const {
    if (!part_.powered()) return;
    if (is_memory()) {
        byte(address) = data;
    } else {
        spec_.write(address, data);
    }
}

void BusPort::refresh() {
    if (access_ == Access::read) spec_.data.drive(peek(spec_.address.read()));
}

void BusPort::update() {
    const Bits control = read_steady(spec_.control);
    const Bits selected = evaluate(spec_.select, control);
    const bool follows_clocks = selected.unknown != 0;
    next_edge_.at(follows_clocks ? next_edge(spec_.control, control.unknown, part_.now()) : Time::never());

    const std::uint64_t before =
        std::exchange(access_, follows_clocks ? spec_.select(spec_.control.read()) : selected.value);
    if (access_ != before) {
        if (before == Access::read) {
            spec_.data.release();
            finish_read(spec_.address.read());
        }
        if ((spec_.acts_on_select ? access_ : before) == Access::write) write(spec_.address.read(), spec_.data.read());
    }
    refresh();
}

}  // namespace boardtwin

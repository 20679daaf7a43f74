#include "models/cpu/m68000/part/cpu_part.hpp"

#include <fmt/format.h>

#include <utility>

#include "models/cpu/m68000/part/access.hpp"

namespace boardtwin::m68000 {
namespace {

struct Redirected {};

}  // namespace

CpuPart::CpuPart(const PartContext& context)
    : Part(context),
      pins_(*this),
      core_(*this),
      pacer_(circuit(), pins_, [this] { live(); }),
      pin_bus_(circuit(), pins_, pacer_, [this](const BusCycle& cycle, Time since) { on_stall(cycle, since); }),
      reporter_(*this),
      control_(circuit(), [this] { follow_control(); }),
      interrupts_(circuit(), [this] { follow_interrupts(); }) {
    control_.watch({&pins_.reset, &pins_.halt, &pins_.br, &pins_.bgack});
    interrupts_.watch(pins_.interrupt);
    choose_engine();
}

void CpuPart::choose_engine() {
    const std::string& engine = parameters().text("engine");
    if (engine == "exact") return;
#ifdef BOARDTWIN_UNICORN
    const auto differs = [this](const std::string& difference) {
        report(FindingKind::engine_mismatch, Severity::warning, "the engines part ways: " + difference);
    };
    core_.engine = engine == "unicorn" ? make_unicorn_engine() : make_lockstep_engine(differs);
#else
    throw InputError(parameters().where("engine"),
                     fmt::format("engine {} needs Unicorn, which this build lacks", engine),
                     "use `exact`, or build with -DBOARDTWIN_UNICORN=ON");
#endif
}

void CpuPart::connect() {
    router_ = std::make_unique<Router>(circuit(), pins_);
    probe_ = std::make_unique<Probe>(*this, core_, pins_, pacer_, *router_, waiting_);
    prepare_to_wait();
    rewired_ = circuit().rewired.subscribe([this] { forget_routes(); });
}

void CpuPart::configure() { pin_bus_.set_stall_limit(parameters().time("stall_limit") + router_->longest_delay()); }

void CpuPart::power_on() {
    std::mt19937_64 noise = make_noise();
    const auto garbage = [&] {
        return static_cast<std::uint32_t>(conditions().fill ? *conditions().fill * 0x01010101U : noise());
    };
    for (std::uint32_t& value : core_.registers().d) value = garbage();
    for (std::uint32_t& value : core_.registers().a) value = garbage();
    core_.registers().other_sp = garbage();
    powered_at_ = now();
    probe_->note_rewiring();
    probe_->powered_up();
    pin_bus_.idle();
    pacer_.drive_e();
    control_.trigger();
}

void CpuPart::power_off() { enter_reset(); }

void CpuPart::flush_findings() { reporter_.report_lost_request(); }

void CpuPart::forget_routes() {
    router_->forget();
    probe_->note_rewiring();
    core_.unmap_all();
}

void CpuPart::enter_reset() {
    if (std::exchange(in_reset_, true)) return;
    if (started_ && powered()) probe_->reset_begins();
    started_ = false;
    acknowledged_level_ = 0;
    reporter_.note_reset();
    pacer_.abandon();
}

void CpuPart::follow_control() {
    if (!powered()) return;
    if (!pins_.reset.high() && !pins_.halt.high()) {
        enter_reset();
    } else if (pins_.reset.high()) {
        in_reset_ = false;
    }
    if (!in_reset_ && powered_at_) {
        if (const Time held = now() - *powered_at_; held < power_on_reset && pins_.reset.connected()) {
            report(FindingKind::chip_misuse, Severity::warning,
                   fmt::format("the 68000 leaves reset {} after power-on, and needs {}", format_time(held),
                               format_time(power_on_reset)));
        }
        powered_at_.reset();
    }
    held_ = pin_bus_.held();
    if (held_) core_.unmap_all();
    pacer_.wake();
}

void CpuPart::follow_interrupts() {
    const int level = static_cast<int>(~pins_.interrupt.read() & 7);
    if (std::exchange(interrupt_level_, level) == level) return;
    core_.set_interrupt_level(level, pacer_.clock_from(now()));
    probe_->note_request(level);
    reporter_.note_request(level, started_ ? core_.interrupt_mask() : 7, pc().value_or(0));
    pacer_.wake();
}

void CpuPart::live() {
    for (;;) {
        try {
            await_release();
            execute();
        } catch (const Abandoned&) {
            // Nothing may wait in here: the C++ runtime does not know that SystemC threads share one host thread.
        }
        probe_->note_boundary();
        pin_bus_.idle();
        pins_.reset.release();
        pins_.halt.release();
        circuit().settle();
    }
}

void CpuPart::await_release() {
    while (in_reset_ || !pacer_.has_clock()) pacer_.sleep();
    core_.clock = std::max(core_.clock, pacer_.clock_from(now()));
    core_.deadline = next_event_ = 0;
    core_.repeatable = {};
    started();
    probe_->tell_reset();
    core_.reset();
    started_ = true;
}

void CpuPart::execute() {
    for (;;) {
        pacer_.reach(2 * core_.clock);
        probe_->note_boundary();
        if (core_.state() == Core::State::halted) break;
        if (core_.state() == Core::State::stopped) {
            waiting_.spoil();
            skip_masked_pulses(core_.interrupt_mask());
            pacer_.sleep();
            continue;
        }
        if (watching_ && !instructions_.observed()) {
            watching_ = false;
            maybe_watched_.reset();
        }
        core_.observed = watching_;
        if (core_.clock >= waiting_.next_look()) look_for_waiting();
        core_.shows_writes = waiting_.follows();
        set_deadline();
        try {
            core_.run();
        } catch (const Redirected&) {
            // The instruction had not begun, and the next round starts from the new registers.
        }
    }
    reporter_.report_double_fault();
    pins_.halt.drive(false);
    circuit().settle();
    for (;;) pacer_.sleep();
}

void CpuPart::set_deadline() {
    core_.repeatable.last_start = -1;
    next_event_ = core_.observed == watching_ && !probe_->awaits_boundary() ? pacer_.deadline() : 0;
    core_.deadline = std::min(next_event_, waiting_.next_look());
}

Termination CpuPart::transfer(BusCycle& cycle) {
    Step start = 2 * core_.clock;
    pacer_.reach(start);
    if (held_ && !(cycle.read_modify_write && cycle.write)) start = pin_bus_.await_bus(start);
    if (cycle.space == Space::interrupt_acknowledge) {
        acknowledged_level_ = static_cast<int>(cycle.address >> 1 & 7);
        reporter_.note_acknowledge(acknowledged_level_);
    }

    const bool compiled = conditions().fidelity == Fidelity::transaction && !cycle.read_modify_write;
    const Route* route = compiled ? router_->find(cycle, start) : nullptr;
    if (route == nullptr || held_) waiting_.spoil();
    bool unseen = false;
    const Ending ending = route != nullptr ? transact(*route, cycle, start, unseen) : pin_bus_.run(cycle, start);
    circuit().settle();
    core_.clock = ending.end / 2;
    probe_->note_cycle_ended();
    if (is_watched(cycle)) tell_access(cycle);
    set_deadline();
    if (unseen && route->repeats_within != 0 && may_bypass()) {
        core_.repeatable = {cycle, route->repeats_within, route->length / 2, next_event_ - route->length / 2 - 1};
    }
    return ending.termination;
}

void CpuPart::tell_access(const BusCycle& cycle) {
    if (cycle.space == Space::interrupt_acknowledge) return;
    waiting_.spoil();
    (cycle.write ? writes_ : reads_)(access_of(cycle));
}

void CpuPart::map_page(const BusCycle& cycle) {
    if (core_.is_mapped(cycle.space, cycle.write, cycle.address) || !may_bypass()) return;
    if (const auto page = router_->direct(cycle)) {
        core_.map_page(cycle.space, cycle.write, cycle.address, page->upper, page->lower);
    }
}

Ending CpuPart::transact(const Route& route, BusCycle& cycle, Step start, bool& unseen) {
    const bool watched = is_watched(cycle);
    if (route.plain && !watched && start + route.length < 2 * next_event_) map_page(cycle);
    unseen = !watched && start + route.length < 2 * pacer_.deadline();
    if (route.follows_e) waiting_.note_clock(e_period / 2);

    Interconnect& bus = router_->interconnect();
    const std::uint16_t data = cycle.data;
    if (!cycle.write) cycle.data = route.open_bus;
    const auto byte_for = [&](const Transfer& transfer) -> std::uint8_t {
        return (transfer.floating ? route.open_bus : data) >> transfer.lane;
    };
    auto next = route.transfers.begin();
    try {
        for (; next != route.transfers.end(); ++next) {
            const BusPort& port = *circuit().ports[next->port];
            const std::uint32_t address = router_->chip_address(*next, cycle.address);
            const auto written = next->write ? std::optional(byte_for(*next)) : std::nullopt;
            if (waiting_.follows()) waiting_.note_transfer(port, address, written);
            unseen = unseen && (port.is_memory() || (port.spec().ignores && port.spec().ignores(address, written)));
            if (!unseen) pacer_.reach(start + next->at, written ? Phase::thread : Phase::sample);
            if (!written) {
                const std::uint8_t byte = unseen ? port.peek(address) : bus.read(next->port, address);
                cycle.data = (cycle.data & ~(0xFF << next->lane)) | byte << next->lane;
            } else if (!unseen) {
                bus.write(next->port, address, *written);
            } else if (port.is_memory()) {
                port.write(address, *written);
            }
        }
    } catch (const Abandoned&) {
        // Reset ends the strobes early, and a chip that was already selected takes the write.
        for (; next != route.transfers.end(); ++next) {
            if (next->write && pacer_.time_of(start + next->selected_at) < now()) {
                bus.write(next->port, router_->chip_address(*next, cycle.address), byte_for(*next));
            }
        }
        throw;
    }
    return {route.termination, start + route.length};
}

void CpuPart::drive_reset(bool asserted) {
    waiting_.spoil();
    pacer_.reach(2 * core_.clock);
    pins_.reset.drive(!asserted);
    circuit().settle();
    set_deadline();
}

void CpuPart::on_exception(const ExceptionEvent& event) {
    waiting_.spoil();
    if (acknowledged_level_ != 0) waiting_.note_interrupt(core_.clock);
    reporter_.note_exception(event, pacer_.time_of(2 * core_.clock));
    probe_->tell_exception(event, acknowledged_level_ != 0);
    set_deadline();
    exception_taken({event.vector, std::exchange(acknowledged_level_, 0), event.pc & address_mask});
}

void CpuPart::on_watched(std::uint32_t previous) {
    probe_->tell_instruction(previous);
    set_deadline();
}

void CpuPart::on_stall(const BusCycle& cycle, Time since) {
    probe_->note_stall(cycle);
    reporter_.report_stall(cycle, since, pc().value_or(0));
}

void CpuPart::on_instruction(std::uint32_t pc) {
    if (!maybe_watched_[pc / 2 % maybe_watched_.size()]) return;
    waiting_.spoil();
    pacer_.reach(2 * core_.clock);
    instructions_(pc & address_mask);
    // If an observer has stopped the run, it stops here, before the instruction.
    pacer_.reach(2 * core_.clock, Phase::pause);
    if (std::exchange(redirected_, false)) throw Redirected{};
    set_deadline();
}

}  // namespace boardtwin::m68000

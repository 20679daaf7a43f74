#include "harness/faults/injector.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "harness/faults/emulator.hpp"

namespace boardtwin {

class FaultInjector::Injection {
public:
    Injection(FaultInjector& injector, Fault fault, std::seed_seq& seed)
        : injector_(injector),
          board_(injector.session_.board()),
          fault_(std::move(fault)),
          dice_(seed),
          effects_(injector.effects_of(fault_, dice_)),
          warning_(board_.kernel(), [this] { hold_pins(true); }),
          switch_(board_.kernel(), [this] { toggle(); }) {}

    void start(Time origin) {
        const Time begin = origin + fault_.at;
        end_ = fault_.lasting ? begin + *fault_.lasting : Time::never();
        const Time first = fault_.every ? after_gap(begin) : begin;
        first == board_.kernel().now() ? toggle() : plan(first);
    }

private:
    /// Episodes come as a Poisson process does.
    Time after_gap(Time from) {
        const double gap = -std::log1p(-throw_fraction(dice_)) * fault_.every.value_or(Time{}).seconds();
        const Time next = from + Time::from_seconds(std::min(gap, longest_time.seconds())) + Time{1};
        return next < end_ ? next : Time::never();
    }

    void toggle() {
        on_ = !on_;
        board_.analog().catch_up();
        for (const FaultEffect& effect : effects_) effect(on_);
        const Time now = board_.kernel().now();
        if (on_) return plan(fault_.width ? std::min(end_, now + *fault_.width) : end_);
        plan(fault_.every ? after_gap(now) : Time::never());
    }

    void plan(Time next) {
        switch_.at(next);
        const Time warning = next == Time::never() ? next : next - injector_.notice();
        hold_pins(warning <= board_.kernel().now());
        if (!holding_) warning_.at(warning);
    }

    void hold_pins(bool hold) {
        if (std::exchange(holding_, hold) == hold) return;
        board_.circuit().pin_holds += hold ? 1 : -1;
        board_.circuit().rewired();
    }

    FaultInjector& injector_;
    Board& board_;
    Fault fault_;
    Dice dice_;
    FaultEffects effects_;
    Timer warning_;
    Timer switch_;
    Time end_;
    bool on_ = false;
    bool holding_ = false;
};

FaultInjector::FaultInjector(Session& session) : session_(session), supply_(session.board()) { notice(); }

FaultInjector::~FaultInjector() = default;

std::size_t FaultInjector::add(Fault fault) {
    const std::uint64_t seed = session_.scenario().conditions.seed;
    std::seed_seq words{seed & 0xFFFFFFFF, seed >> 32, std::uint64_t{injections_.size()}};
    if (fault.kind == Fault::Kind::open && session_.scenario().emulator.contains(Difference::socket_contact)) {
        for (const std::string& name : fault.names) session_.board().net(name, fault.subject.where);
        std::erase_if(fault.names, is_socket_pin);
    }
    injections_.push_back(std::make_unique<Injection>(*this, std::move(fault), words));
    return injections_.size() - 1;
}

void FaultInjector::start(std::size_t fault, Time origin) { injections_[fault]->start(origin); }

Time FaultInjector::notice() {
    // Twice the longest cycle that is ever compiled. The slowest clock so far counts, since a fault may have stopped
    // it.
    constexpr double clocks = 128;
    if (const auto* cpu = dynamic_cast<const Part*>(session_.board().processor())) {
        for (const Pin* pin : cpu->pins()) {
            const Clock* clock = pin->spec().name == "CLK" ? pin->net().clock() : nullptr;
            if (clock != nullptr) notice_ = std::max(notice_, Time::from_seconds(clocks / clock->frequency().hertz));
        }
    }
    return notice_;
}

FaultEffects FaultInjector::effects_of(const Fault& fault, Dice& dice) {
    switch (fault.kind) {
        case Fault::Kind::flip: return flip_effects(session_, fault, dice);
        case Fault::Kind::ramp: return {supply_.ramp(fault)};
        case Fault::Kind::brown_out: return {supply_.brown_out(fault)};
        case Fault::Kind::clock:
        case Fault::Kind::value:
        case Fault::Kind::tolerance: return value_effects(session_.board(), fault, dice);
        default: return wiring_effects(session_.board(), fault);
    }
}

}  // namespace boardtwin

// Whether interrupt handlers leave the interrupted program its registers, and time to run.
#include <fmt/format.h>

#include <algorithm>

#include "harness/diagnosis/monitors/bank_watch.hpp"
#include "harness/diagnosis/monitors/monitor.hpp"
#include "harness/diagnosis/monitors/taint.hpp"
#include "harness/diagnosis/net_causes.hpp"

namespace boardtwin {
namespace {

class HandlerMonitor : public Monitor {
public:
    explicit HandlerMonitor(Scene& its_scene) : Monitor(its_scene), first_banked_(scene().registers.size() + 1) {
        if (const auto* cpu = dynamic_cast<const RegisterBanks*>(&scene().cpu)) banks_.emplace(scene(), *cpu);
    }

    void see(const Effect& effect) override {
        if (effect.kind == Effect::Kind::reset) {
            open_.clear();
            scene().clobbered = {};
            returned_from_.reset();
        } else if (effect.kind == Effect::Kind::interrupt) {
            watch_for_storm(effect);
            enter(effect);
        } else {
            follow(effect);
            if (effect.kind == Effect::Kind::resume) leave(effect);
        }
        if (banks_) watch_banks(effect);
    }

private:
    struct Entry {
        Time time;
        int vector = 0;
        std::uint32_t pc = 0, handler = 0, frame = 0, task_stack = 0;
    };
    struct Damage {
        Entry entry;
        std::uint32_t index = 0, before = 0, after = 0;
    };
    struct Open {
        Entry entry;
        RegisterWords values, undefined, clobbered;
        BankWatch::Run run;
    };

    /// Registers that live in RAM are numbered on from the CPU's own, and from the flags, which it may lack.
    Place as_register(const Place& place) const {
        const std::optional<unsigned> byte = banks_ ? banks_->byte_of(place) : std::nullopt;
        return byte ? Place::in_register(first_banked_ + *byte, 1) : place;
    }

    ProgramProbe::Register register_at(std::uint32_t index) const {
        if (index < first_banked_) return scene().registers[index];
        return {.name = fmt::format("R{}", (index - first_banked_) % RegisterBanks::bank_size), .size = 1};
    }

    void watch_banks(const Effect& effect) {
        std::uint32_t wanted = 0;
        if (!open_.empty()) {
            if (effect.is_instruction()) banks_->follow(open_.back().run, effect);
            wanted = open_.back().run.watched;
        }
        if (any_bit_in(scene().clobbered)) {
            for (unsigned byte = 0; byte < RegisterBanks::most_bytes; ++byte) {
                if (scene().clobbered[first_banked_ + byte] != 0) wanted |= 1U << byte;
            }
        }
        banks_->hold(wanted);
    }

    void enter(const Effect& effect) {
        constexpr std::size_t deepest = 32;
        // A handler that reloads the stack pointer never returns.
        while (!open_.empty() && open_.back().entry.frame <= effect.frame) open_.pop_back();
        if (open_.size() == deepest) {
            const auto same = [&](const Open& open) { return open.entry.vector == effect.vector; };
            if (std::all_of(open_.begin(), open_.end(), same)) {
                report_storm(effect, Severity::warning,
                             fmt::format("has interrupted its own handler {} times over", deepest));
            }
            open_.erase(open_.begin());
        }
        Open& open = open_.emplace_back();
        open.entry = {effect.time, effect.vector, effect.pc, effect.target, effect.frame, effect.task_stack};
        scene().probe.read_registers(open.values);
        open.undefined = scene().undefined;
        if (banks_) open.run = banks_->enter(effect.vector);
        // What one handler left in a register may well be meant for the next.
        open.clobbered = std::exchange(scene().clobbered, {});
    }

    /// The return itself may restore registers from their shadows, and the flags from the frame.
    RegisterWords values_after(const Effect& resume, const Open& open) const {
        RegisterWords values{};
        scene().probe.read_registers(values);
        for (const Flow& flow : resume.flows) {
            if (!flow.to.is_register()) continue;
            if (flow.from[0].is_register()) {
                values[flow.to.at] = values[flow.from[0].at];
            } else if (flow.to.at == scene().flags) {
                values[flow.to.at] = open.values[flow.to.at];
            }
        }
        return values;
    }

    void leave(const Effect& effect) {
        returned_from_.reset();
        while (!open_.empty() && open_.back().entry.frame < effect.frame) open_.pop_back();
        if (open_.empty() || open_.back().entry.frame != effect.frame) return;
        const Open& open = open_.back();
        scene().clobbered = {};
        // A return to anywhere else is a switch to another task, which has other values by design.
        if (open.entry.pc == effect.target && open.entry.task_stack == effect.task_stack) {
            returned_from_ = effect.pc;
            const RegisterWords values = values_after(effect, open);
            scene().clobbered = open.clobbered;
            for (std::uint32_t i = 0, count = scene().registers.size(); i < count; ++i) {
                if (values[i] == open.values[i]) continue;
                std::uint32_t changed = i == scene().flags ? flag::all : values[i] ^ open.values[i];
                changed &= ~open.undefined[i];
                if (changed == 0 || (i != scene().flags && !scene().is_general(Place::in_register(i, 4)))) continue;
                scene().clobbered[i] |= changed;
                damage_[i] = {open.entry, i, open.values[i], values[i]};
            }
            if (banks_) note_banked_damage(open);
        }
        open_.pop_back();
    }

    void note_banked_damage(const Open& open) {
        for (const auto& [byte, before, after] : banks_->leave(open.run)) {
            const std::uint32_t index = first_banked_ + byte;
            scene().clobbered[index] |= before ^ after;
            damage_[index] = {open.entry, index, before, after};
        }
    }

    std::uint32_t bits_of(const Place& place) const {
        return place.is_register() ? scene().clobbered[place.at] & place.all_bits() : 0;
    }

    /// A short loop that only tests a register is waiting for a handler to change it.
    bool awaits_handler(const Effect& effect, const Use& use) const {
        constexpr std::uint32_t longest_loop = 12;
        const std::uint32_t interrupted = damage_[use.place.at].entry.pc;
        return use.place.at == scene().flags && only_tested_ && effect.pc - effect.target <= longest_loop &&
               interrupted - effect.target <= effect.pc - effect.target;
    }

    void follow(const Effect& effect) {
        if (!any_bit_in(scene().clobbered)) return;
        for (Use use : effect.uses) {
            use.place = as_register(use.place);
            if ((bits_of(use.place) & use.matters) == 0) continue;
            if (awaits_handler(effect, use)) {
                forgive(use.place.at);
            } else {
                report_clobber(effect, use.place.at);
            }
        }
        const RegisterWords before = scene().clobbered;
        for (Flow flow : effect.flows) {
            for (Place& place : flow.from) place = as_register(place);
            if (const Place to = as_register(flow.to); flow.to.is_memory() && to.is_register()) {
                scene().clobbered[to.at] = 0;
            }
            const auto source = [&](std::size_t i) { return flow.from[i].is_register() ? before[flow.from[i].at] : 0; };
            const Tainted tainted = spread_taint(flow, source(0), source(1));
            const std::uint32_t from = flow.from[spread_taint(flow, source(0), 0).result != 0 ? 0 : 1].at;
            if (flow.to.is_memory() && tainted.result != 0 && !flow.pushes && !flow.preserves) {
                report_clobber(effect, from);
                continue;
            }
            if (scene().is_general(flow.to) || (flow.to.is_register() && flow.to.at == scene().flags)) {
                if (flow.spread != Flow::Spread::step)
                    set_taint(scene().clobbered[flow.to.at], flow.to, tainted.result);
                if (tainted.result != 0) damage_[flow.to.at] = damage_[from];
            }
            if (!flow.sets_flags) continue;
            scene().clobbered[scene().flags] = tainted.flags;
            if (tainted.result != 0) damage_[scene().flags] = damage_[from];
            only_tested_ = !flow.to.is_register();
        }
    }

    void forgive(std::uint32_t index) { scene().clobbered[index] = scene().clobbered[damage_[index].index] = 0; }

    void report_clobber(const Effect& effect, std::uint32_t index) {
        const Damage& damage = damage_[index];
        forgive(index);
        if (scene().derailed) return;
        const ProgramProbe::Register reg = register_at(damage.index);
        Finding finding = scene().draft(FindingKind::clobbered_register, effect,
                                        fmt::format(" {} {}", damage.entry.vector, reg.name));
        if (!scene().is_repeat(finding)) {
            finding.message = fmt::format("the handler at {} changed {}, and the interrupted code uses it",
                                          scene().words.code(damage.entry.handler), reg.name);
            finding.causes.push_back(
                {damage.entry.time, damage.entry.pc, "",
                 fmt::format("{} was {} when the {} came, and {} after it", reg.name,
                             Wording::value(damage.before, reg.size), scene().words.exception(damage.entry.vector),
                             Wording::value(damage.after, reg.size))});
        }
        scene().report(std::move(finding));
    }

    void watch_for_storm(const Effect& effect) {
        constexpr Time patience = milliseconds(100);
        constexpr std::int64_t fewest = 10;
        // One that comes inside another handler says nothing about the program beneath them both.
        if (!open_.empty() && open_.back().entry.frame > effect.frame) return;
        if (returned_from_ != effect.previous) storm_ = {effect.time};
        if (++storm_.count < fewest || effect.time - storm_.since < patience || std::exchange(storm_.told, true))
            return;
        // A key or a fault that holds the request will let go.
        report_storm(effect, scene().is_touched() || scene().faults_may_end ? Severity::warning : Severity::fatal,
                     fmt::format("starves the program, which has not run one instruction in {} ({} interrupts)",
                                 format_time(effect.time - storm_.since), storm_.count));
    }

    void report_storm(const Effect& effect, Severity severity, const std::string& what) {
        Finding finding = scene().draft(FindingKind::interrupt_storm, effect);
        finding.severity = severity;
        if (severity == Severity::fatal || !scene().is_repeat(finding)) {
            finding.message = fmt::format("the {} {}", scene().words.exception(effect.vector), what);
            scene().add_causes(finding,
                               {fmt::format("a request stands each time that the handler at {} lets the next one in",
                                            scene().words.code(effect.target))});
            scene().add_causes(finding, why_held(scene().board, scene().probe.requesting_pins()).lines);
        }
        scene().report(std::move(finding));
    }

    std::uint32_t first_banked_;
    std::optional<BankWatch> banks_;
    std::vector<Open> open_;
    std::array<Damage, RegisterWords().size()> damage_{};
    bool only_tested_ = false;

    std::optional<std::uint32_t> returned_from_;
    struct Storm {
        Time since;
        std::int64_t count = 0;
        bool told = false;
    };
    Storm storm_;
};

}  // namespace

std::unique_ptr<Monitor> make_handler_monitor(Scene& scene) { return std::make_unique<HandlerMonitor>(scene); }

}  // namespace boardtwin

// Sets the monitors on a board, and hands them what its CPU tells.
#include <fmt/format.h>

#include <algorithm>

#include "harness/diagnosis/diagnosis.hpp"
#include "harness/diagnosis/monitors/monitor.hpp"
#include "harness/diagnosis/net_causes.hpp"
#include "harness/faults/fault.hpp"

namespace boardtwin {

Scene::Scene(Board& its_board)
    : board(its_board),
      cpu(*board.processor()),
      probe(*cpu.program_probe()),
      registers(probe.register_set()),
      cpu_name(dynamic_cast<Part&>(cpu).name()),
      words(board),
      memory(probe) {
    while (flags < registers.size() && registers[flags].role != ProgramProbe::Register::Role::flags) ++flags;
}

Finding Scene::draft(FindingKind kind, const Effect& effect, const std::string& site) const {
    Finding finding{kind, Severity::warning, cpu_name + site};
    finding.time = effect.time;
    finding.pc = effect.pc;
    return finding;
}

Finding Scene::draft_at_site(FindingKind kind, const Effect& effect) {
    constexpr std::size_t most_sites = 32;
    if (sites_.size() < most_sites) sites_.emplace(kind, effect.pc);
    return draft(kind, effect, sites_.contains({kind, effect.pc}) ? fmt::format(" at {:X}", effect.pc) : "");
}

bool Scene::is_repeat(const Finding& finding) const { return reported_.contains({finding.kind, finding.source}); }

void Scene::report(Finding finding) {
    taught = true;
    if (finding.severity == Severity::fatal || reported_.emplace(finding.kind, finding.source).second) {
        finding.call_stack = words.call_stack();
        // The instruction may be about to overwrite itself.
        if (finding.pc) finding.instruction = cpu.disassemble(*finding.pc);
    }
    probe.afterwards([this, finding = std::move(finding)]() mutable { board.findings().report(std::move(finding)); });
}

void Scene::add_causes(Finding& finding, const std::vector<std::string>& lines) const {
    for (const std::string& line : lines)
        finding.causes.push_back({finding.time.value_or(board.kernel().now()), finding.pc, "", line});
}

bool Scene::is_touched() const {
    return std::any_of(keys.begin(), keys.end(), [](const Pin* pin) { return pin->driven() != Level::floating; });
}

bool has_passing_fault(const Scenario& scenario) {
    const std::vector<Fault> faults = faults_of(scenario);
    return std::any_of(faults.begin(), faults.end(), [](const Fault& fault) { return fault.lasting || fault.every; });
}

namespace {

class Monitors {
public:
    Monitors(Board& board, bool faults_may_end)
        : scene_(board),
          timer_(board.kernel(), [this] { look(); }),
          keys_(board.circuit(), [this] { scene_.outside_events += scene_.is_touched() ? 1 : 0; }),
          lines_(board.circuit(), [this] { ++scene_.outside_events; }) {
        scene_.faults_may_end = faults_may_end;
        // The course monitor decides whether the others report.
        for (const auto make : {make_course_monitor, make_write_monitor, make_value_monitor, make_handler_monitor,
                                make_restart_monitor, make_poll_monitor}) {
            monitors_.push_back(make(scene_));
        }
        watch_outside();
        ProgramProbe& probe = scene_.probe;
        subscriptions_ = {probe.effect.subscribe([this](const Effect& effect) { see(effect); }),
                          probe.remapped.subscribe([this] { scene_.memory.forget_addresses(); }),
                          probe.powered_up.subscribe([this] { power_on(); }),
                          probe.altered.subscribe([this](const Place& place) { accept(place); }),
                          board.findings().drafted.subscribe([this](Finding& finding) { complete(finding); })};
        probe.start();
        for (const auto& monitor : monitors_) monitor->power_on();
        timer_.after(look_period);
    }

private:
    void watch_outside() {
        for (const auto& part : scene_.board.parts()) {
            for (Pin* pin : part->pins()) {
                if (dynamic_cast<Key*>(part.get()) != nullptr) {
                    scene_.keys.push_back(pin);
                    keys_.watch(pin->net());
                } else if (dynamic_cast<ByteSource*>(part.get()) != nullptr && pin->spec().kind == PinKind::output) {
                    lines_.watch(pin->net());
                }
            }
        }
    }

    void see(const Effect& effect) {
        find_news(effect);
        for (const auto& monitor : monitors_) monitor->see(effect);
        publish(effect);
        const bool passes = effect.is_instruction() && effect.kind != Effect::Kind::resume && !scene_.derailed;
        if (passes) scene_.probe.pass_instruction();
        std::uint32_t moved = 0;
        for (std::size_t i = 0; i < watched_.size(); ++i) {
            const std::uint32_t bits = scene_.undefined[i] | scene_.clobbered[i];
            moved |= std::exchange(watched_[i], bits) ^ bits;
        }
        if (moved != 0) return scene_.probe.watch_registers(watched_);
        if (passes && !scene_.taught) scene_.probe.dismiss_instruction();
    }

    bool is_plain(const Place& place, unsigned access) {
        if (place.kind == Place::Kind::none) return true;
        if (place.is_register()) return (scene_.undefined[place.at] & place.all_bits()) == 0;
        return !place.named && scene_.memory.is_quiet(place, access);
    }

    void find_news(const Effect& effect) {
        scene_.news.clear();
        scene_.taught = false;
        for (const Flow& flow : effect.flows) {
            const bool routine = is_plain(flow.from[0], quiet::read) && is_plain(flow.from[1], quiet::read) &&
                                 is_plain(flow.to, flow.pushes ? quiet::push : quiet::write) &&
                                 (!flow.sets_flags || scene_.undefined[scene_.flags] == 0);
            if (routine) continue;
            scene_.news.push_back(&flow);
            scene_.taught = scene_.taught || flow.to.is_memory();
        }
    }

    void publish(const Effect& effect) {
        for (const Flow* flow : scene_.news) {
            publish(flow->to);
            for (const Place& source : flow->from) {
                if (!is_plain(source, quiet::read)) publish(source);
            }
        }
        for (const Use& use : effect.uses) {
            if (!is_plain(use.place, quiet::read)) publish(use.place);
        }
    }

    void publish(const Place& place) {
        for (unsigned i = 0; place.is_memory() && i < place.size; ++i) scene_.memory.publish(place.at + i);
    }

    void look() {
        for (const auto& monitor : monitors_) monitor->look();
        timer_.after(look_period);
    }

    void power_on() {
        scene_.memory.lose_power();
        for (const auto& monitor : monitors_) monitor->power_on();
    }

    /// What a debugger or a scenario puts somewhere is meant to be there.
    void accept(const Place& place) {
        if (place.is_register()) {
            scene_.undefined[place.at] = scene_.clobbered[place.at] = 0;
            return;
        }
        ShadowByte& byte = scene_.memory.read(place.at);
        byte.undefined = 0;
        byte.blank = false;
        scene_.probe.recall_instruction(place.at);
    }

    /// For what the parts report.
    void complete(Finding& finding) const {
        const bool present = !finding.time || finding.severity == Severity::fatal;
        if (present && finding.concerns_cpu && finding.call_stack.empty() && scene_.cpu.pc()) {
            finding.call_stack = scene_.words.call_stack();
        }
        const auto obstacle = scene_.probe.obstacle();
        if (finding.kind != FindingKind::no_acknowledge || !obstacle) return;
        std::vector<Cause> others = std::exchange(finding.causes, {});
        scene_.add_causes(finding, why_unanswered(scene_.board, obstacle->pins, scene_.cpu_name).lines);
        finding.causes.insert(finding.causes.end(), others.begin(), others.end());
    }

    Scene scene_;
    std::vector<std::unique_ptr<Monitor>> monitors_;
    RegisterWords watched_{};
    Timer timer_;
    Listener keys_;
    Listener lines_;
    std::vector<Subscription> subscriptions_;
};

}  // namespace

Subscription start_monitors(Session& session) {
    Processor* cpu = session.board().processor();
    if (cpu == nullptr || cpu->program_probe() == nullptr) return nullptr;
    return std::make_shared<Monitors>(session.board(), has_passing_fault(session.scenario()));
}

}  // namespace boardtwin

#include "harness/debug/debugger.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/text.hpp"
#include "harness/report/summary.hpp"
#include "harness/run/process_pool.hpp"
#include "harness/run/run.hpp"
#include "sim/board/addresses.hpp"

namespace boardtwin {
namespace {

constexpr Time poll_period = milliseconds(20);
/// Instructions are observed from this long before they matter, so that the one before a stop is known too.
constexpr Time run_up = milliseconds(1);
constexpr Time longest_wait_for_start = seconds(10);
constexpr Time no_instruction{-1};

/// A register may hold more bits than the CPU has address lines.
std::uint32_t address_mask_of(const Part& cpu) {
    const BusSpec& bus = cpu.type().bus;
    if (bus.address.empty()) return ~0U;
    return static_cast<std::uint32_t>((std::uint64_t{1} << cpu.pins(bus.address).size()) * bus.word_bytes - 1);
}

}  // namespace

/// What lives only as long as one run from power-on.
struct Debugger::Pass {
    Pass(Debugger& debugger, Session& its_session)
        : session(its_session),
          processor(session.processor({"boardtwin gdb"})),
          address_mask(address_mask_of(dynamic_cast<Part&>(processor))),
          poll(session.board().kernel(), [&debugger] { debugger.poll(); }),
          wake(session.board().kernel(), [&debugger] { debugger.attend(); }) {}

    Session& session;
    Processor& processor;
    std::uint32_t address_mask;
    Timer poll;
    Timer wake;
    Subscription findings, terminal, instructions, accesses;
    Time current = no_instruction;
    Time previous = no_instruction;
    std::size_t next_edit = 0;
    bool over = false;
};

Debugger::Debugger(Scenario scenario, Client& client) : scenario_(std::move(scenario)), client_(client) {
    // A lockup is a place to stop here, and not the end of the run.
    allowed_ = std::exchange(scenario_.allowed, {});
    for (std::size_t kind = 0; kind < finding_kind_names().size(); ++kind) {
        scenario_.allowed.push_back(static_cast<FindingKind>(kind));
    }
}

Debugger::~Debugger() = default;

Processor& Debugger::processor() const { return pass_->processor; }
const PartType& Debugger::processor_type() const { return dynamic_cast<const Part&>(processor()).type(); }
const SymbolTable& Debugger::symbols() const { return pass_->session.board().symbols(); }
Time Debugger::now() const { return pass_->session.now(); }

RunResult Debugger::run() {
    pending_ = Stop{};
    stop_by_ = longest_wait_for_start;
    for (;;) {
        RunResult result = replay(
            scenario_, [this](Session& session) { return attach(session); }, Time::never(),
            [this](Session& session) { run_on(session.result()); });
        if (mode_ == Mode::done || result.status == Status::error) return result;
    }
}

Subscription Debugger::attach(Session& session) {
    Board& board = session.board();
    const PartType& cpu = dynamic_cast<Part&>(session.processor({"boardtwin gdb"})).type();
    if (cpu.gdb.architecture.empty()) {
        throw InputError({"boardtwin gdb"}, fmt::format("GDB has no target for the {}", cpu.name),
                         "a scenario can look at the program with `reaches`, `register` and `memory`");
    }
    pass_ = std::make_unique<Pass>(*this, session);
    pass_->findings = board.findings().reported.subscribe([this](const Finding& finding) { on_finding(finding); });
    if (auto* terminal = dynamic_cast<ByteSink*>(board.find_part("terminal"))) {
        pass_->terminal = terminal->received.subscribe([this](std::uint8_t byte) {
            if (now() <= shown_until_) return;
            shown_until_ = now();
            client_.show(byte);
        });
    }
    pass_->poll.at({});
    attend();
    return {nullptr, [this](void*) { pass_.reset(); }};
}

void Debugger::run_on(const RunResult& result) {
    if (pass_->over || result.status == Status::error) return;
    if (mode_ == Mode::forward && !scenario_.steps.empty()) {
        client_.say(fmt::format("{}the scenario has {} at {}; the board runs on\n",
                                result.failure ? failure_text(*result.failure, "instead: ") : "",
                                name_of(result.status), format_time(now())));
    }
    try {
        for (;;) pass_->session.board().kernel().run_until(now() + seconds(1));
    } catch (const RunEnded&) {
        // end_pass() has said what comes next.
    }
}

void Debugger::end_pass(Mode next) {
    mode_ = next;
    pass_->over = true;
    throw RunEnded{Status::passed};
}

/// Observes only what is needed now, since a CPU that nobody observes runs many times as fast.
void Debugger::attend() {
    Pass& pass = *pass_;
    Time next = pass.next_edit < edits_.size() ? edits_[pass.next_edit].time : Time::never();
    if (mode_ == Mode::seek) {
        next = std::min(next, target_.time);
    } else if (mode_ == Mode::search) {
        next = std::min(next, origin_ - search_span_);
    } else if (stepping_ || pending_ || !points.breakpoints.empty() || !points.watchpoints.empty()) {
        next = now();
    }

    pass.accesses.reset();
    if (next - run_up > now()) {
        pass.instructions.reset();
        pass.current = no_instruction;
        // What a search saw on its way past a write is not the last place to stop.
        found_ = false;
        return pass.wake.at(next == Time::never() ? next : next - run_up);
    }
    if (!pass.instructions) {
        pass.instructions =
            processor().watch_instructions(std::nullopt, [this](std::uint32_t pc) { on_instruction(pc); });
    }
    if (mode_ == Mode::seek || points.watchpoints.empty()) return;
    const bool reads =
        std::any_of(points.watchpoints.begin(), points.watchpoints.end(), [](const Watchpoint& w) { return w.reads; });
    pass.accesses = processor().watch_accesses(!reads, [this](const Processor::Access& access) { on_access(access); });
}

void Debugger::poll() {
    if (interrupted()) end_pass(Mode::done);
    if (mode_ == Mode::search && now() > origin_) end_search();
    if (mode_ == Mode::forward) {
        if (pending_ && now() >= stop_by_) halt(*pending_, false);
        while (now() >= longest_time) {
            client_.say("the run has reached its limit of 10 days of simulated time\n");
            halt({Stop::Why::interrupt}, false);
        }
        if (client_.wants_stop() && !pending_) {
            stop_within(poll_period, {Stop::Why::interrupt});
            attend();
        }
    }
    pass_->poll.after(poll_period);
}

/// At the next instruction; or, if none starts in that time, wherever the CPU is.
void Debugger::stop_within(Time time, Stop stop) {
    pending_ = stop;
    stop_by_ = now() + time;
    pass_->poll.at(stop_by_);
}

void Debugger::on_instruction(std::uint32_t pc) {
    Pass& pass = *pass_;
    const Time time = now();
    // A new PC announces the same instant again.
    if (time == pass.current) return;
    pass.previous = std::exchange(pass.current, time);
    if (!first_instruction_) first_instruction_ = time;
    if (mode_ == Mode::search && time >= origin_) end_search();

    const std::size_t edits_before = pass.next_edit;
    for (; pass.next_edit < edits_.size() && edits_[pass.next_edit].time <= time; ++pass.next_edit) {
        edits_[pass.next_edit].apply(processor());
        pc = processor().pc().value_or(pc);
    }

    if (mode_ == Mode::seek) {
        if (time >= target_.time) return halt(target_.stop, true);
    } else if (mode_ == Mode::forward && pending_) {
        return halt(*pending_, true);
    } else if (stepping_ || points.breakpoints.contains(pc)) {
        const Stop stop{stepping_ ? Stop::Why::step : Stop::Why::breakpoint};
        if (mode_ == Mode::forward) return halt(stop, true);
        target_ = {time, stop};
        found_ = true;
    }
    if (pass.next_edit != edits_before) attend();
}

void Debugger::on_access(const Processor::Access& access) {
    // The prefetch reads far more than the program executes.
    if (access.program) return;
    const std::uint32_t mask = pass_->address_mask;
    for (const Watchpoint& watch : points.watchpoints) {
        const bool overlaps = ((access.address - watch.address) & mask) < watch.length ||
                              ((watch.address - access.address) & mask) < static_cast<std::uint32_t>(access.size);
        if (!overlaps || !(access.write ? watch.writes : watch.reads)) continue;
        if (mode_ == Mode::forward) return stop_within(poll_period, {Stop::Why::watchpoint, watch});
        if (pass_->current == no_instruction) return;
        // Backwards, the stop is before the instruction that made the access.
        target_ = {pass_->current, {Stop::Why::watchpoint, watch}};
        found_ = true;
    }
}

void Debugger::on_finding(const Finding& finding) {
    if (mode_ != Mode::forward || pass_->over) return;
    if (finding.severity == Severity::fatal && std::count(allowed_.begin(), allowed_.end(), finding.kind) == 0) {
        client_.say(summary({.name = scenario_.name, .status = Status::lockup, .findings = {finding}}, Detail::full));
        stop_within({}, {Stop::Why::lockup});
    } else if (finding.count == 1) {
        client_.say(fmt::format("{} at {}: {} [{}]\n", name_of(finding.severity),
                                format_time(finding.time.value_or(now())), printable(finding.message),
                                name_of(finding.kind)));
    }
}

void Debugger::halt(Stop stop, bool between_instructions) {
    mode_ = Mode::forward;
    pending_.reset();
    between_instructions_ = between_instructions;
    for (;; stop = {Stop::Why::start_of_run}) {
        const Motion motion = client_.stopped(stop);
        stepping_ = motion == Motion::step || motion == Motion::step_back;
        if (motion == Motion::quit) end_pass(Mode::done);
        if (motion == Motion::step || motion == Motion::run) return attend();
        if (first_instruction_ && *first_instruction_ < now()) go_back(stepping_, *first_instruction_);
    }
}

void Debugger::go_back(bool one_step, Time first_instruction) {
    if (one_step && between_instructions_ && points.watchpoints.empty() && pass_->previous != no_instruction) {
        target_ = {pass_->previous};
        end_pass(Mode::seek);
    }
    target_ = {first_instruction, {Stop::Why::start_of_run}};
    if (!one_step && points.breakpoints.empty() && points.watchpoints.empty()) end_pass(Mode::seek);
    origin_ = now();
    search_span_ = run_up;
    found_ = false;
    end_pass(Mode::search);
}

/// Most places to stop are near, and an observed replay is slow, so the search widens only when it has found none.
void Debugger::end_search() {
    if (found_ || search_span_ >= origin_) end_pass(Mode::seek);
    search_span_ = search_span_ < origin_ / 32 ? search_span_ * 32 : origin_;
    end_pass(Mode::search);
}

bool Debugger::edit(std::function<void(Processor&)> apply) {
    apply(processor());
    edits_.resize(pass_->next_edit++);
    edits_.push_back({now(), std::move(apply)});
    shown_until_ = now();
    return true;
}

bool Debugger::write_register(std::size_t index, std::uint32_t value) {
    return between_instructions_ && edit([=](Processor& cpu) { cpu.set_register(index, value); });
}

bool Debugger::write_memory(std::uint32_t address, const std::string& bytes) {
    if (!between_instructions_) return false;
    for (std::uint32_t i = 0; i < bytes.size(); ++i) {
        if (!can_poke(processor(), address + i)) return false;
    }
    return edit([=](Processor& cpu) {
        for (std::uint32_t i = 0; i < bytes.size(); ++i) cpu.poke(address + i, bytes[i]);
    });
}

}  // namespace boardtwin

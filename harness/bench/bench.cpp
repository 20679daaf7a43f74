#include "harness/bench/bench.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "formats/input_file.hpp"
#include "harness/bench/departure.hpp"
#include "harness/bench/far_board.hpp"
#include "harness/bench/plan/stages.hpp"
#include "harness/bench/proxy/analog_wires.hpp"
#include "harness/bench/proxy/rig.hpp"
#include "harness/run/process_pool.hpp"
#include "harness/run/run.hpp"

namespace boardtwin {

/// The bench's share of one session.
class Bench::Attachment {
public:
    Attachment(Bench& bench, Session& session, bool first) : bench_(bench), session_(session), first_(first) {
        if (bench.options_.replay || !first_) tape_.emplace(bench.open_tape());
        const bench::Plan& plan = *bench.plan_;
        const auto exchange = [this](const hil::Batch& batch) { return this->exchange(batch); };
        rig_ = plan.cpu == bench::Plan::Cpu::held
                   ? make_held_cpu(session.board(), plan, exchange)
                   : make_proxy(session.board(), plan, bench.file_, exchange,
                                [this](const bench::Difference& difference) { tell(difference); });
    }

    const bench::Rig& rig() const { return *rig_; }

    void start() {
        if (tape_ && tape_->heading().wiring != wiring_table(bench_.file_, *bench_.plan_)) {
            throw RunEnded{Status::failed,
                           Failure{where(), "the run departs from the recording before it starts",
                                   "the recording was made with other wiring:\n" + tape_->heading().wiring}};
        }
        rig_->start();
    }

    void flush() {
        rig_->flush();
        if (!tape_ || !tape_->next()) return;
        throw RunEnded{Status::failed,
                       Failure{where(), "the run departs from the recording at " + format_time(session_.now()),
                               "the run ends there, and the recording goes on"}};
    }

private:
    Location where() const { return {bench_.options_.replay.value_or("the bench's recording")}; }

    hil::Reply exchange(const hil::Batch& batch) {
        // With a round trip for each bus cycle, a slice of simulated time is long to wait for.
        if (interrupted() || (!tape_ && session_.scenario().host)) session_.interrupt();
        hil::Reply reply = tape_ ? replay(*tape_, batch) : bench_.exchange_live(batch, session_);
        if (first_) bench_.count(reply);
        return reply;
    }

    hil::Reply replay(bench::TapeReader& tape, const hil::Batch& batch) {
        std::optional<bench::TapeEntry> entry = tape.next();
        if (!entry && bench_.adapter_failure_) std::rethrow_exception(bench_.adapter_failure_);
        std::optional<Failure> failure =
            departure(*bench_.plan_, batch, entry ? &entry->batch : nullptr, session_.now());
        if (entry && !failure) return std::move(entry->reply);
        if (failure) failure->where = where();
        throw RunEnded{Status::failed, failure};
    }

    void tell(const bench::Difference& difference) {
        if (std::exchange(told_, true)) return;
        bench_.report_.differing_pin = difference.pin;
        bench_.report_.differs_at = difference.at;
        session_.board().findings().report({.kind = FindingKind::shadow_mismatch,
                                            .source = difference.pin,
                                            .message = difference.expected + "; " + difference.instead,
                                            .time = difference.at,
                                            .concerns_cpu = false});
        const auto& allowed = session_.scenario().allowed;
        if (std::count(allowed.begin(), allowed.end(), FindingKind::shadow_mismatch) > 0) return;
        session_.fail({bench_.file_.where("shadow"),
                       fmt::format("at {}, {}", format_time(difference.at), difference.expected), difference.instead});
    }

    Bench& bench_;
    Session& session_;
    bool first_;
    bool told_ = false;
    std::optional<bench::TapeReader> tape_;
    std::unique_ptr<bench::Rig> rig_;
};

Bench::Bench(BenchOptions options) : options_(std::move(options)) {
    if (options_.record) bench::check_replaceable(*options_.record);
    if (options_.file) {
        file_ = bench::read_bench_file(*options_.file);
    } else {
        const bench::TapeHeading heading = open_tape().heading();
        file_ = bench::parse_bench_file(heading.bench_text, heading.bench_file);
    }
}

Bench::Bench(bench::BenchFile file) : file_(std::move(file)) {}

Bench::~Bench() = default;

bench::TapeReader Bench::open_tape() const {
    if (!options_.replay) {
        const auto read = [this](std::uint64_t offset, std::size_t most) {
            const std::string bytes = tape_.read(offset, most);
            // A first session that is still open has not ended its tape.
            return closed_ || bytes.size() == most ? bytes : bytes + bench::tape_end();
        };
        return {read, {}};
    }
    const auto input = std::make_shared<formats::InputFile>(*options_.replay);
    return {[input](std::uint64_t offset, std::size_t most) { return input->read(offset, most); }, input->where()};
}

const bench::Plan& Bench::plan(const Scenario& scenario) {
    if (!plan_) {
        Netlist netlist = read_board_of(scenario);
        fit(scenario, netlist);
    }
    return *plan_;
}

void Bench::check_late_step(const Node& step, const Board& board) const {
    const Scenario alone{.steps = {step}};
    check_scenario(*plan_, alone, board.netlist());
    const std::set<const Net*> observed = bench::observed_nets(alone, board);
    for (const bench::Wire& wire : plan_->wires) {
        const bool left_out = !plan_->shadow && wire.service == bench::Wire::Service::none && !wire.only_listens &&
                              wire.signal != bench::Wire::Signal::loop;
        if (!left_out || !observed.contains(board.find_net(wire.net.empty() ? wire.name : wire.net))) continue;
        throw InputError(step.where, fmt::format("{} is real, and is not wired to the adapter", wire.name),
                         "name it in `observe` when you open the board");
    }
}

std::unique_ptr<hil::FarSide> Bench::far_side(const Scenario& scenario) {
    return make_far_board(file_, plan(scenario), scenario, nullptr);
}

void Bench::fit(const Scenario& scenario, Netlist& netlist) {
    if (!plan_) plan_ = std::make_unique<bench::Plan>(make_plan(file_, netlist, scenario));
    const bool held = plan_->cpu == bench::Plan::Cpu::held;
    for (Netlist::Part& part : netlist.parts) {
        for (const bench::Wire& wire : plan_->wires) {
            for (const bench::Wire::End& end : wire.ends) {
                if (end.part == part.name && holds_model_input(*plan_, wire)) part.pins[end.pin] = {};
            }
        }
        if (part.name != plan_->cpu_name || plan_->shadow) continue;
        if (!cpu_type_) cpu_type_ = std::make_unique<PartType>(held ? bench::held_cpu_type(*part.type) : *part.type);
        if (!held) cpu_type_->make = maker<Part>();
        part.type = cpu_type_.get();
    }
}

bool Bench::takes_firmware() const { return plan_->cpu != bench::Plan::Cpu::free || plan_->shadow; }

Subscription Bench::attach(Session& session) {
    const bool first = !closed_ && first_.expired();
    auto attachment = std::make_shared<Attachment>(*this, session, first);
    (first ? first_ : replaying_) = attachment;
    return attachment;
}

Bench::Attachment& Bench::current() const { return *(replaying_.expired() ? first_ : replaying_).lock(); }

void Bench::start() {
    if (replaying_.expired() && !options_.replay) {
        if (options_.record && options_.record->has_parent_path()) make_folder(options_.record->parent_path());
        if (options_.record) recording_.emplace(*options_.record);
        tape_.write(
            bench::tape_heading({std::filesystem::absolute(file_.file), file_.text, wiring_table(file_, *plan_)}));
    }
    current().start();
}

void Bench::flush() { current().flush(); }

void Bench::open_adapter(Session& session) {
    hil::Request request = file_.request;
    request.far_side = [this, &session] { return make_far_board(file_, *plan_, session.scenario(), &session.board()); };
    adapter_ = file_.kind->open(request, plan_->setup);
}

hil::Reply Bench::exchange_live(const hil::Batch& batch, Session& session) {
    try {
        if (!adapter_) open_adapter(session);
        hil::Reply reply = adapter_->exchange(batch);
        // An emulated adapter may have run a kernel of its own.
        session.board().kernel().make_current();
        tape_.write(bench::tape_entry(batch, reply));
        return reply;
    } catch (const hil::AdapterError&) {
        adapter_failure_ = std::current_exception();
        throw;
    }
}

void Bench::count(const hil::Reply& reply) {
    report_.round_trips += reply.round_trips;
    report_.late_batches += reply.late > Time{} ? 1 : 0;
    report_.worst_lateness = std::max(report_.worst_lateness, reply.late);
}

void Bench::describe(RunResult& result) {
    report_.adapter = file_.kind->name;
    report_.parts = plan_->parts;
    report_.realtime = !plan_->stepped();
    report_.shadow = plan_->shadow;
    report_.replayed = options_.replay.has_value();
    report_.latency = plan_->latency;
    report_.notes = current().rig().notes();
    result.bench = std::make_shared<BenchReport>(report_);
}

void Bench::close(RunResult& result) {
    const bool ran = adapter_ != nullptr;
    adapter_.reset();
    closed_ = true;
    describe(result);
    tape_.write(bench::tape_end());
    if (recording_ && ran) {
        tape_.copy_to([this](std::string_view bytes) { recording_->write(bytes); });
        recording_->commit();
        result.files.push_back(options_.record.value_or(""));
    }
    recording_.reset();
}

}  // namespace boardtwin

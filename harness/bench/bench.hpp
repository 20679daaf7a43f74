// A bench under a scenario. Only the first session meets the adapter. It is recorded, so that the replays that explain
// and report it drive no hardware.
#pragma once

#include <exception>
#include <filesystem>
#include <memory>
#include <optional>

#include "formats/atomic_file.hpp"
#include "harness/bench/fitting.hpp"
#include "harness/bench/plan/plan.hpp"
#include "harness/bench/report.hpp"
#include "harness/bench/tape.hpp"
#include "harness/spool.hpp"

namespace boardtwin {

class Board;

struct BenchOptions {
    std::optional<std::filesystem::path> file;  ///< May be left out with `replay`, which holds a copy.
    std::optional<std::filesystem::path> record, replay;
};

class Bench : public Fitting {
public:
    explicit Bench(BenchOptions options);
    explicit Bench(bench::BenchFile file);
    Bench(const Bench&) = delete;
    Bench& operator=(const Bench&) = delete;
    ~Bench() override;

    const bench::BenchFile& file() const { return file_; }
    /// Opens no adapter.
    const bench::Plan& plan(const Scenario& scenario);
    /// Refuses a step that the plan, which was made without it, cannot serve.
    void check_late_step(const Node& step, const Board& board) const;
    /// For an emulated adapter in a test.
    std::unique_ptr<hil::FarSide> far_side(const Scenario& scenario);

    void fit(const Scenario& scenario, Netlist& netlist) override;
    bool takes_firmware() const override;
    Subscription attach(Session& session) override;
    void start() override;
    void flush() override;
    void close(RunResult& result) override;
    /// What close() would tell of the run so far.
    void describe(RunResult& result);

private:
    class Attachment;
    Attachment& current() const;
    bench::TapeReader open_tape() const;
    void open_adapter(Session& session);
    hil::Reply exchange_live(const hil::Batch& batch, Session& session);
    void count(const hil::Reply& reply);

    BenchOptions options_;
    bench::BenchFile file_;
    std::unique_ptr<bench::Plan> plan_;
    std::unique_ptr<PartType> cpu_type_;  // What stands where a real CPU's model would.
    std::weak_ptr<Attachment> first_, replaying_;

    std::unique_ptr<hil::Adapter> adapter_;
    Spool tape_;
    std::optional<AtomicFile> recording_;
    std::exception_ptr adapter_failure_;
    BenchReport report_;
    bool closed_ = false;
};

}  // namespace boardtwin

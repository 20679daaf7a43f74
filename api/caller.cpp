#include "api/caller.hpp"

#include <utility>

#include "api/user_types.hpp"
#include "formats/output_group.hpp"
#include "harness/bench/bench.hpp"
#include "harness/faults/emulator.hpp"
#include "harness/faults/fault.hpp"
#include "harness/scenario/host.hpp"
#include "harness/scenario/session.hpp"

namespace boardtwin {
namespace {

/// Paths are fixed now, as the program may change its folder before a replay.
void apply_to_board(const api::Options& options, Scenario& scenario) {
    const std::filesystem::path here = std::filesystem::current_path();
    if (!options.name.empty()) scenario.name = options.name;
    if (!options.firmware.empty()) scenario.firmware = {FileName{options.firmware, {"firmware"}, here}};
    if (!options.odd.empty()) scenario.firmware.odd = {options.odd, {"odd"}, here};
    if (!options.symbols.empty()) scenario.firmware.symbols = {options.symbols, {"symbols"}, here};
    if (options.base) scenario.firmware.base = options.base;
    if (options.seed) scenario.conditions.seed = *options.seed;
    if (!options.fill.empty()) scenario.conditions.fill = parse_fill(options.fill, {"fill"});
    if (!options.fidelity.empty()) scenario.conditions.fidelity = parse_fidelity(options.fidelity, {"fidelity"});
    if (!options.emulator.empty()) scenario.emulator = parse_differences(options.emulator, {"emulator"});
    if (!options.trace.empty()) scenario.trace = {options.trace, {"trace"}};
    for (const auto& [name, value] : options.set)
        scenario.settings.push_back(Setting::from(name, value, {"set"}, here));
    for (const std::string& fault : options.faults) scenario.faults.push_back(fault_from_text(fault, {"faults"}));
    for (const std::string& kind : options.allow) {
        scenario.allowed.push_back(parse_finding_kind({Node::Kind::scalar, {"allow"}, "", kind}));
    }
}

std::shared_ptr<Bench> bench_for(const api::Options& options) {
    if (!options.record.empty() && (options.bench.empty() || !options.replay.empty())) {
        throw InputError({"record"}, "only a run on a bench can be recorded", "give `bench`, and no `replay`");
    }
    if (options.bench.empty() && options.replay.empty()) return nullptr;
    const auto given = [](const std::filesystem::path& path) {
        return path.empty() ? std::nullopt : std::optional(std::filesystem::absolute(path));
    };
    return std::make_shared<Bench>(BenchOptions{given(options.bench), given(options.record), given(options.replay)});
}

}  // namespace

void Caller::apply(const api::Options& options, Scenario& scenario) {
    apply_to_board(options, scenario);
    scenario.bench = bench_for(options);
    progress_ = options.progress;
    scenario.host = std::make_shared<Host>(Host{.tick = [this](Session& session) { tick(session); }});
    if (options.parts.empty()) return;
    scenario.host->parts = std::make_shared<PartRegistry>(
        catalogue_with(options.parts, [this] { part_error_ = std::current_exception(); }));
}

void Caller::tick(Session& session) {
    Turn::step_aside([&] {
        try {
            if (progress_ && !interruption_) OutputGroup::apart([&] { progress_(to_public(session.now())); });
        } catch (...) {
            interruption_ = std::current_exception();
        }
    });
    session.board().kernel().make_current();
    if (interruption_) session.fail({});
}

void Caller::serve(const std::function<void()>& work) {
    std::exception_ptr error;
    try {
        const Turn turn;
        with_public_errors(work);
    } catch (...) {
        error = std::current_exception();
    }
    for (std::exception_ptr* own : {&part_error_, &interruption_}) {
        if (*own) error = std::exchange(*own, nullptr);
    }
    if (error) std::rethrow_exception(error);
}

}  // namespace boardtwin

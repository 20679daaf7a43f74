#include "harness/capture/twin.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "formats/quantity.hpp"
#include "formats/text.hpp"
#include "harness/report/summary.hpp"
#include "harness/run/run.hpp"

namespace boardtwin {

RunResult Twin::run(const std::function<Subscription(Session&)>& attach, const std::function<void(Session&)>& inspect,
                    std::uint64_t other_seed) {
    Scenario scenario = scenario_;
    scenario.conditions.seed += other_seed;
    const auto watch = [&](Session& session) {
        session_ = &session;
        return attach ? attach(session) : nullptr;
    };
    RunResult result = replay(scenario, watch, Time::never(), inspect);
    session_ = nullptr;
    simulated_ = std::max(simulated_, result.simulated);
    const Failure failure = result.failure.value_or(Failure{});
    if (result.exit == Exit::bad_input) throw InputError(failure.where, failure.message, failure.detail);
    if (result.exit == Exit::internal) throw OutputError(failure.message);
    return result;
}

void Twin::stop() {
    if (session_ != nullptr) std::exchange(session_, nullptr)->fail({});
}

std::string Twin::ending(const RunResult& run) {
    const std::string when = format_time(run.simulated);
    if (run.status == Status::lockup) return fmt::format("the twin locks up at {}: {}", when, reason(run));
    if (run.status == Status::failed) return fmt::format("the twin's scenario fails at {}: {}", when, reason(run));
    return fmt::format("the twin's run ends at {}; if that is too soon, lengthen it, or cut the capture with --until",
                       when);
}

std::string lateness_text(Time lateness) {
    return lateness < Time{} ? format_time(Time{} - lateness) + " earlier" : format_time(lateness) + " later";
}

std::string agreement_text(std::uint64_t count, const char* noun) {
    return counted(count, noun) + (count == 1 ? " agrees" : " agree");
}

}  // namespace boardtwin

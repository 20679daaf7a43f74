#include "harness/campaign/cause.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/scan.hpp"
#include "harness/diagnosis/diagnosis.hpp"

namespace boardtwin::campaign {
namespace {

std::string finding_place(const Finding& finding, bool has_symbols) {
    using enum FindingKind;
    switch (finding.kind) {
        // These, and an interrupt, strike wherever the program happens to be.
        case not_running:
        case stack_overflow:
        case reset_loop:
        case interrupt_storm: return "";
        case unset_vector:
            if (formats::contains(finding.message, "interrupt")) break;
            [[fallthrough]];
        case no_acknowledge:
        case double_fault:
        case wild_jump:
        case code_overwrite:
        case uninitialised_read:
        case stuck_poll:
            if (!finding.pc) return "";
            if (!finding.symbol.empty()) return " at " + finding.symbol;
            return has_symbols ? " outside the program" : fmt::format(" at ${:06X}", *finding.pc);
        case bus_contention: return " of " + finding.source;
        default: break;
    }
    return " on " + finding.source;
}

/// What was expected or went wrong, without when.
std::string timeless(const std::string& message) {
    std::size_t end = message.size();
    for (const char* incidental : {" within ", " between ", ", but ", " (at "}) {
        end = std::min(end, message.find(incidental));
    }
    return message.substr(0, end);
}

}  // namespace

std::vector<Finding> telling_findings(const Scenario& scenario, const RunResult& result) {
    std::vector<Finding> told;
    std::vector<Finding> up_to_lockup;
    for (const Finding& finding : result.findings) {
        if (std::count(scenario.allowed.begin(), scenario.allowed.end(), finding.kind) > 0) continue;
        if (finding.severity == Severity::fatal) {
            // The last one counts, since the scenario expected any other.
            up_to_lockup = told;
            up_to_lockup.push_back(finding);
        } else if (finding.severity == Severity::warning &&
                   (told.empty() || (is_accident(finding) && !is_accident(told.back())))) {
            told.push_back(finding);
        }
    }
    return result.status == Status::lockup ? up_to_lockup : told;
}

std::string cause_of(const Scenario& scenario, const RunResult& result, bool has_symbols) {
    if (result.status == Status::passed) return "";
    const Failure failure = result.failure.value_or(Failure{});
    if (result.status == Status::error) return "error: " + timeless(failure.message);
    std::vector<std::string> links;
    bool astray = false;
    for (const Finding& finding : telling_findings(scenario, result)) {
        links.insert(links.begin(), name_of(finding.kind) + (astray ? "" : finding_place(finding, has_symbols)));
        astray = is_accident(finding);
    }
    if (result.status == Status::failed) {
        links.insert(links.begin(), fmt::format("line {}: {}", failure.where.line, timeless(failure.message)));
    }
    return fmt::format("{}", fmt::join(links, ", after "));
}

}  // namespace boardtwin::campaign

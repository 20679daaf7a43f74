#include "sim/findings.hpp"

#include <array>

namespace boardtwin {

std::string_view name_of(Severity severity) {
    static constexpr std::array names{"note", "warning", "fatal"};
    return names[static_cast<std::size_t>(severity)];
}

const std::vector<std::string>& finding_kind_names() {
    static const std::vector<std::string> names{
        "no-acknowledge",  "double-fault",       "unset-vector",    "wild-jump",       "code-overwrite",
        "stack-overflow",  "uninitialised-read", "stuck-poll",      "reset-loop",      "lost-interrupt",
        "interrupt-storm", "clobbered-register", "bus-contention",  "floating-input",  "overrun",
        "chip-misuse",     "framing-error",      "malformed-midi",  "not-modelled",    "not-running",
        "parity-error",    "engine-mismatch",    "shadow-mismatch", "incomplete-image"};
    return names;
}

const std::string& name_of(FindingKind kind) { return finding_kind_names()[static_cast<std::size_t>(kind)]; }

void Findings::report(Finding finding) {
    const std::uint32_t place = finding.severity == Severity::fatal ? finding.pc.value_or(0) : 0;
    const auto [entry, fresh] = index_.try_emplace({finding.kind, finding.source, place}, findings_.size());
    if (fresh) {
        drafted(finding);
        const std::string instruction = finding.instruction;
        locate_(finding);
        if (!instruction.empty()) finding.instruction = instruction;
        findings_.push_back(std::move(finding));
    } else {
        ++findings_[entry->second].count;
    }
    reported(findings_[entry->second]);
}

}  // namespace boardtwin

#include "models/cpu/m68000/part/reporter.hpp"

#include <fmt/format.h>

#include "models/cpu/m68000/part/probe.hpp"

namespace boardtwin::m68000 {
namespace {

constexpr int first_autovector = 25;
/// How long before a lockup a fault may have led to it.
constexpr Time lead_up = milliseconds(100);

std::string describe(const ExceptionEvent& event) {
    if (event.vector == 2 || event.vector == 3) {
        return fmt::format("{} on a {} ${:06X}", name_of_exception(event.vector), event.write ? "write to" : "read of",
                           event.address & address_mask);
    }
    return fmt::format("{} (vector {})", name_of_exception(event.vector), event.vector);
}

}  // namespace

void Reporter::note_reset() {
    faults_.clear();
    locked_up_ = false;
    lost_.reset();
    levels_in_use_ = 0;
}

void Reporter::note_exception(const ExceptionEvent& event, Time time) {
    if (event.vector >= first_autovector) return;
    faults_.push_back({event, time});
    if (faults_.size() > 3) faults_.pop_front();
}

std::vector<Cause> Reporter::recent_faults(Time since) const {
    std::vector<Cause> causes;
    for (auto taken = faults_.rbegin(); taken != faults_.rend() && taken->time >= since; ++taken) {
        causes.push_back({taken->time, taken->event.pc & address_mask, "", describe(taken->event)});
    }
    return causes;
}

void Reporter::report_stall(const BusCycle& cycle, Time since, std::uint32_t pc) {
    locked_up_ = true;
    if (lost_ && lost_->until >= since) lost_.reset();
    Finding finding{FindingKind::no_acknowledge, Severity::fatal, cpu_.name()};
    finding.address = cycle.address | (cycle.upper ? 0 : 1);
    finding.message =
        cycle.space == Space::interrupt_acknowledge
            ? fmt::format("nothing answers the acknowledge of a level {} interrupt", cycle.address >> 1 & 7)
            : fmt::format("nothing acknowledges a {} ${:06X}", cycle.write ? "write to" : "read of", *finding.address);
    finding.time = since;
    finding.pc = pc;
    finding.causes.push_back({since, pc, "", "DTACK, VPA and BERR all stay high, so the 68000 waits for ever"});
    for (Cause& cause : recent_faults(since - lead_up)) finding.causes.push_back(std::move(cause));
    cpu_.findings().report(std::move(finding));
}

void Reporter::report_double_fault() {
    locked_up_ = true;
    const Taken& last = faults_.back();
    Finding finding{FindingKind::double_fault,
                    Severity::fatal,
                    cpu_.name(),
                    fmt::format("the 68000 halts: {} while it was handling {}", describe(last.event),
                                faults_.size() > 1 ? "another fault" : "reset"),
                    last.event.address & address_mask,
                    recent_faults(last.time - lead_up)};
    finding.time = last.time;
    finding.pc = last.event.pc & address_mask;
    finding.causes.erase(finding.causes.begin());
    cpu_.findings().report(std::move(finding));
}

void Reporter::note_request(int level, int mask, std::uint32_t pc) {
    if (level > level_) report_lost_request();
    // Firmware may withdraw a request by serving the chip; only one that ends by itself can be lost. So can only one
    // that the firmware wants: of a level that it has taken before, or does not mask.
    const bool ended_by_itself = level < level_ && cpu_.kernel().phase() == Phase::part;
    if (ended_by_itself && !locked_up_ && !acknowledged_ && ((levels_in_use_ >> level_ & 1) != 0 || mask < level_)) {
        lost_ = {level_, mask, requested_at_, cpu_.now(), pc};
    }
    // A request that a higher one has been hiding may well have been acknowledged.
    acknowledged_ = level < level_;
    level_ = level;
    requested_at_ = cpu_.now();
}

void Reporter::note_acknowledge(int level) {
    locked_up_ = false;
    levels_in_use_ |= 1U << level;
    if (lost_ && lost_->level == level) lost_.reset();
    if (level == level_) acknowledged_ = true;
}

void Reporter::report_lost_request() {
    if (!lost_) return;
    Finding finding{FindingKind::lost_interrupt, Severity::warning,
                    fmt::format("{} level {}", cpu_.name(), lost_->level),
                    fmt::format("a level {} request came and went in {} with no acknowledge; the mask was {}",
                                lost_->level, format_time(lost_->until - lost_->from), lost_->mask)};
    finding.time = lost_->until;
    finding.pc = lost_->pc;
    lost_.reset();
    cpu_.findings().report(std::move(finding));
}

}  // namespace boardtwin::m68000

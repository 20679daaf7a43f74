// What the models have to say about a run.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "formats/units.hpp"
#include "sim/notifier.hpp"

namespace boardtwin {

enum class Severity : std::uint8_t { note, warning, fatal };
std::string_view name_of(Severity severity);

enum class FindingKind : std::uint8_t {
    no_acknowledge,
    double_fault,
    unset_vector,
    wild_jump,
    code_overwrite,
    stack_overflow,
    uninitialised_read,
    stuck_poll,
    reset_loop,
    lost_interrupt,
    interrupt_storm,
    clobbered_register,
    bus_contention,
    floating_input,
    overrun,
    chip_misuse,
    framing_error,
    malformed_midi,
    not_modelled,
    not_running,
    parity_error,
    engine_mismatch,
    shadow_mismatch,
    incomplete_image
};
/// "no-acknowledge" and so on, in the order of the enumeration.
const std::vector<std::string>& finding_kind_names();
const std::string& name_of(FindingKind kind);

/// One link in the chain that led to a finding.
struct Cause {
    Time time;
    std::optional<std::uint32_t> pc;
    std::string symbol;
    std::string message;
};

struct Finding {
    FindingKind kind = FindingKind::not_modelled;
    Severity severity = Severity::warning;
    std::string source;  ///< The part or net concerned.
    std::string message;
    std::optional<std::uint32_t> address;
    std::vector<Cause> causes;

    /// Where these are empty, report() takes them from the present moment.
    std::optional<Time> time;
    std::optional<std::uint32_t> pc;
    std::string symbol;
    std::string instruction;
    std::int64_t count = 1;
    bool concerns_cpu = true;  ///< False leaves the PC out.

    std::vector<Cause> call_stack;         ///< The innermost call first.
    std::vector<Cause> last_instructions;  ///< The oldest first, as are the cycles.
    std::vector<Cause> last_cycles;
};

class Findings {
public:
    /// `locate` fills in the time, the PC, its symbol and its instruction.
    explicit Findings(std::function<void(Finding&)> locate) : locate_(std::move(locate)) {}

    /// Repeats of one kind from one source fold into the first. Fatal ones stay apart if their PCs differ.
    void report(Finding finding);
    const std::vector<Finding>& all() const { return findings_; }

    /// For a finding that is no repeat, before it is located and kept. The observer may add to it.
    Notifier<Finding&> drafted;
    /// For every report, with the finding that it folded into.
    Notifier<const Finding&> reported;

private:
    std::function<void(Finding&)> locate_;
    std::vector<Finding> findings_;
    std::map<std::tuple<FindingKind, std::string, std::uint32_t>, std::size_t> index_;
};

}  // namespace boardtwin

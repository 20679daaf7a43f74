// The cycles of a 68000 against the twin's: where in the run the capture lies, and where it first departs from it.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "formats/quantity.hpp"
#include "harness/capture/bus_disassembler.hpp"
#include "harness/capture/cycle_wording.hpp"
#include "harness/capture/listing.hpp"
#include "harness/capture/twin.hpp"
#include "harness/prefix_finder.hpp"

namespace boardtwin {
namespace {

using CycleSpace = CapturedCycle::Space;
using CycleEnding = CapturedCycle::Ending;

struct TwinCycle {
    CapturedCycle cycle;
    std::uint32_t pc = 0;
};

/// As many of the twin's cycles as the capture has, and one more.
struct TwinStretch {
    Track<TwinCycle> cycles;
    std::map<std::uint32_t, std::string> instructions;
    RunResult run;
};

class CycleComparer {
public:
    CycleComparer(const DecodedCapture& capture, const BusLines& lines, Twin& twin, const Tolerances& tolerances)
        : capture_(capture), lines_(lines), twin_(twin), tolerances_(tolerances) {}

    CaptureVerdict run() {
        std::optional<Outcome> best;
        for (const std::uint64_t start : likely_starts()) {
            if (best && !best->difference) break;
            Outcome outcome = judge(start);
            if (!best || outcome.agreed > best->agreed) best = std::move(outcome);
        }
        const Outcome outcome = best.value_or(Outcome{});
        const std::string from =
            outcome.agreed > 0 ? fmt::format(", from {} in the run", format_time(outcome.from)) : "";
        return {"bus: " + agreement_text(outcome.agreed, "cycle") + from, outcome.difference};
    }

private:
    struct Outcome {
        std::uint64_t agreed = 0;
        Time from;
        std::optional<CaptureDifference> difference;
    };

    /// What the analyser would have seen of it.
    CapturedCycle as_captured(const Processor::Access& access, Time now) const {
        const int shift = access.size == 1 && access.address % 2 == 0 ? 8 : 0;
        return {now,
                now,
                access.address & (lines_.address | 1),
                static_cast<std::uint16_t>(access.value & lines_.data >> shift),
                static_cast<std::uint8_t>(access.size),
                access.write,
                access.program ? CycleSpace::program : CycleSpace::data};
    }

    std::uint64_t shape_of(const CapturedCycle& cycle) const {
        const std::uint64_t place = lines_.strobes ? cycle.address << 2 | cycle.size : cycle.address >> 1;
        return place << 1 | (cycle.write ? 1 : 0);
    }
    std::uint64_t whole_of(const CapturedCycle& cycle) const { return shape_of(cycle) << 16 | cycle.value; }
    /// `take` gets each cycle with its number, and says whether it wants more.
    template <typename Take>
    RunResult watch_twin(const Take& take, const std::function<void(Session&)>& inspect = {}, std::uint64_t seed = 0) {
        std::uint64_t count = 0;
        bool wanted = true;
        const auto attach = [&](Session& session) {
            Processor& cpu = session.processor({"--bus"});
            return cpu.watch_accesses(false, [&](const Processor::Access& access) {
                const TwinCycle made{as_captured(access, session.now()), cpu.pc().value_or(0)};
                wanted = wanted && take(made, count++);
                if (!wanted) twin_.stop();
            });
        };
        return twin_.run(attach, inspect, seed);
    }

    /// Data tells one pass of a loop from another, but power-on noise in it spoils the match. So both ways are tried.
    std::vector<std::uint64_t> likely_starts() {
        constexpr std::size_t longest_pattern = 1 << 18;
        std::vector<std::uint64_t> shapes, wholes;
        for (std::uint64_t i = 0; i < capture_.cycles.size() && shapes.size() < longest_pattern; ++i) {
            const CapturedCycle cycle = capture_.cycles[i];
            if (cycle.space == CycleSpace::acknowledge || cycle.ending == CycleEnding::none) continue;
            shapes.push_back(shape_of(cycle));
            wholes.push_back(whole_of(cycle));
        }
        // The fetch of the reset vector needs no search.
        const auto reads = [&](std::uint32_t i) { return shapes[i] == shape_of({.address = 2 * i, .size = 2}); };
        const bool from_reset = shapes.size() >= 4 && reads(0) && reads(1) && reads(2) && reads(3);
        if (from_reset) shapes.resize(4);

        PrefixFinder by_shape(std::move(shapes)), by_whole(std::move(wholes));
        std::optional<std::uint64_t> first;
        watch_twin([&](const TwinCycle& made, std::uint64_t index) {
            if (made.cycle.end < tolerances_.from) return true;
            if (!first) first = index;
            by_shape.feed(shape_of(made.cycle), index);
            by_whole.feed(whole_of(made.cycle), index);
            return !(from_reset ? by_shape : by_whole).complete();
        });
        std::vector<std::uint64_t> starts{by_shape.start().value_or(first.value_or(0))};
        if (const auto start = by_whole.start(); start && *start != starts[0]) starts.insert(starts.begin(), *start);
        return starts;
    }

    std::unique_ptr<TwinStretch> record(std::uint64_t start, std::uint64_t seed) {
        auto stretch = std::make_unique<TwinStretch>();
        const auto keep = [&](const TwinCycle& made, std::uint64_t index) {
            if (index < start) return true;
            stretch->cycles.add(made);
            stretch->instructions.try_emplace(made.pc);
            return stretch->cycles.size() <= capture_.cycles.size();
        };
        const auto name_instructions = [&](Session& session) {
            for (auto& [pc, text] : stretch->instructions) {
                const std::string symbol = session.board().symbols().describe(pc);
                text = fmt::format("${:06X}  {}{}", pc, symbol.empty() ? "" : symbol + "  ",
                                   session.processor({}).disassemble(pc));
            }
            stretch->instructions[0] = "the reset";
        };
        stretch->run = watch_twin(keep, name_instructions, seed);
        return stretch;
    }

    Outcome judge(std::uint64_t start) {
        const std::unique_ptr<TwinStretch> stretch = record(start, 0);
        // What changes with the seed comes from what RAM, a register or a counter held at power-on.
        std::array<std::unique_ptr<TwinStretch>, 3> reseeded;
        const auto with_some_seed = [&](std::uint64_t index, const std::function<bool(const CapturedCycle&)>& holds) {
            for (std::size_t i = 0; i < reseeded.size(); ++i) {
                if (!reseeded[i]) reseeded[i] = record(start, i + 1);
                if (index < reseeded[i]->cycles.size() && holds(reseeded[i]->cycles[index].cycle)) return true;
            }
            return false;
        };

        Outcome outcome;
        Time offset;
        for (std::uint64_t i = 0; i < capture_.cycles.size() && !outcome.difference; ++i) {
            const CapturedCycle real = capture_.cycles[i];
            if (real.space == CycleSpace::acknowledge && real.ending != CycleEnding::none) continue;
            const auto depart = [&](const std::string& how, const std::string& twin_side) {
                outcome.difference = {real.begin, fmt::format("cycle {} {}", i + 1, how),
                                      context(i, *stretch) + twin_side};
            };
            if (outcome.agreed == stretch->cycles.size()) {
                if (!hangs_alike(real, stretch->run)) depart("is not made by the twin", Twin::ending(stretch->run));
                break;
            }
            const CapturedCycle made = stretch->cycles[outcome.agreed].cycle;
            if (outcome.agreed == 0) outcome.from = made.end;
            if (outcome.agreed == 0) offset = real.end - made.end;
            const auto goes_elsewhere = [&](const CapturedCycle& other) { return shape_of(other) != shape_of(made); };
            const auto is_noise = [&](const CapturedCycle& other) {
                return !goes_elsewhere(other) && other.value != made.value;
            };
            std::string how;
            if (goes_elsewhere(real)) {
                how = other_access_text(real, capture_.cycles[std::min(i + 1, capture_.cycles.size() - 1)], made);
            } else if (real.ending == CycleEnding::none) {
                how = access_text(real) + " and gets no reply, where the twin gets one";
            }
            if (how.empty() && real.ending == CycleEnding::normal && value_like(real, made) != made.value &&
                !with_some_seed(outcome.agreed, is_noise)) {
                how = other_value_text(real, made);
            }
            const Time lateness = real.end - made.end - offset;
            if (how.empty() && tolerances_.time &&
                std::abs(lateness.ps) > tolerances_.allowed(*tolerances_.time, made.end - outcome.from).ps) {
                how = fmt::format("ends {} than the twin's", lateness_text(lateness));
            }
            if (how.empty()) {
                ++outcome.agreed;
                continue;
            }
            const bool by_chance = goes_elsewhere(real) && with_some_seed(outcome.agreed, goes_elsewhere);
            depart(how, fmt::format("the twin, at {}: {}\nin {}{}", format_time(made.end), made.text(),
                                    stretch->instructions[stretch->cycles[outcome.agreed].pc],
                                    by_chance ? "\nwith another --seed the twin goes another way too" : ""));
        }
        if (capture_.cycles.size() == 0 && stretch->cycles.size() > 0) {
            outcome.difference = {{}, "the capture has no bus cycle, but the twin runs", "look at CLK, RESET and HALT"};
        }
        return outcome;
    }

    bool hangs_alike(const CapturedCycle& real, const RunResult& run) const {
        return real.ending == CycleEnding::none && std::any_of(run.findings.begin(), run.findings.end(), [&](auto& f) {
                   return f.kind == FindingKind::no_acknowledge &&
                          (f.address.value_or(0) & lines_.address) == (real.address & lines_.address);
               });
    }

    /// The listing around the departure. Up to there, the twin can tell what the function code was.
    std::string context(std::uint64_t departure, const TwinStretch& stretch) const {
        constexpr std::uint64_t before = 10, after = 4, to_finish = 8;
        std::string text;
        std::uint64_t listed = 0;
        BusDisassembler disassembler(lines_, [&](const CapturedCycle& cycle, const std::string& instruction) {
            if (listed + before >= departure && listed <= departure + after) {
                text += (listed == departure ? ">" : " ") + cycle_line(cycle, instruction) + '\n';
            }
            ++listed;
        });
        for (std::uint64_t i = 0, made = 0; i < std::min(capture_.cycles.size(), departure + after + to_finish); ++i) {
            CapturedCycle cycle = capture_.cycles[i];
            if (cycle.space == CycleSpace::unknown && made < stretch.cycles.size()) {
                const CapturedCycle twin = stretch.cycles[made++].cycle;
                if (shape_of(twin) == shape_of(cycle)) cycle.space = twin.space;
            }
            disassembler.add(cycle);
        }
        disassembler.finish();
        return text;
    }

    const DecodedCapture& capture_;
    BusLines lines_;
    Twin& twin_;
    const Tolerances& tolerances_;
};

}  // namespace

CaptureVerdict compare_cycles(const DecodedCapture& capture, const BusLines& lines, Twin& twin,
                              const Tolerances& tolerances) {
    return CycleComparer(capture, lines, twin, tolerances).run();
}

}  // namespace boardtwin

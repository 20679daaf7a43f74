// Whether the CPU goes where there is a program.
#include <fmt/format.h>

#include <utility>

#include "harness/diagnosis/monitors/monitor.hpp"

namespace boardtwin {
namespace {

class CourseMonitor : public Monitor {
public:
    explicit CourseMonitor(Scene& its_scene)
        : Monitor(its_scene), stalls_(scene().probe.fetch_stalled.subscribe([this](std::uint32_t address) {
              const std::optional<std::uint32_t> pc = scene().cpu.pc();
              if (pc && scene().memory.read(address).kind == ShadowByte::Kind::absent) {
                  report_wild({.time = scene().board.kernel().now()}, *pc, address, "where there is no memory");
              }
          })) {}

    void see(const Effect& effect) override {
        if (effect.is_instruction()) return check_instruction(effect);
        if (effect.kind == Effect::Kind::reset) scene().derailed = false;
        if (effect.refused_fetch) {
            const bool answers = scene().memory.read(effect.refused.at).is_memory();
            report_wild(effect, effect.pc, effect.refused.at,
                        answers ? "where no instruction can start" : "where there is no memory");
        }
        if (effect.table_entry.is_memory()) check_vector(effect);
    }

private:
    void check_vector(const Effect& effect) {
        bool blank = false;
        for (unsigned i = 0; i < effect.table_entry.size; ++i) {
            const std::uint32_t address = effect.table_entry.at + i;
            ShadowByte& byte = scene().memory.read(address);
            // The bus cycle that reads it is going to fail, and say so.
            if (!byte.is_memory()) return;
            blank = blank || byte.blank || byte.undefined != 0;
            if (byte.vector) continue;
            byte.vector = true;
            scene().memory.publish(address);
        }
        // An address of all zeros or all ones is what cleared or erased memory gives.
        const bool cleared = effect.target == 0 || effect.target == scene().probe.highest_address();
        if (!blank && !cleared) return;

        // One accident is enough to report.
        if (std::exchange(scene().derailed, true) && effect.kind == Effect::Kind::fault) return;
        Finding finding = scene().draft(FindingKind::unset_vector, effect, fmt::format(" vector {}", effect.vector));
        if (!scene().is_repeat(finding)) {
            finding.address = effect.table_entry.at;
            finding.message = fmt::format("{} through vector {}, which was never set",
                                          scene().probe.exception_name(effect.vector), effect.vector);
            if (effect.kind == Effect::Kind::reset) finding.pc.reset();
            scene().add_causes(
                finding,
                {fmt::format("the vector at ${:06X} {}, so the CPU goes on at ${:06X}", effect.table_entry.at,
                             blank ? "was neither loaded nor written" : "holds no handler's address", effect.target)});
        }
        scene().report(std::move(finding));
    }

    static const char* objection_to(const ShadowByte& byte) {
        if (byte.kind == ShadowByte::Kind::absent) return "where there is no memory";
        if (byte.kind == ShadowByte::Kind::device) return "which is a device";
        if (byte.blank || byte.undefined != 0) return "where nothing was ever loaded or written";
        return byte.vector ? "which is in the vector table" : nullptr;
    }

    /// Cleared memory passes for instructions on some CPUs. A single zero word may be a real NOP.
    bool is_all_zeros(const Effect& effect) const {
        if (effect.length < 4 || scene().memory.read(effect.pc).executed) return false;
        for (std::uint32_t i = 0; i < effect.length; ++i) {
            if (scene().cpu.peek(effect.pc + i) != 0) return false;
        }
        return true;
    }

    void check_instruction(const Effect& effect) {
        if (const char* objection = objection_to(scene().memory.read(effect.pc))) {
            return report_wild(effect, effect.previous, effect.pc, objection);
        }
        if (is_all_zeros(effect)) return report_wild(effect, effect.previous, effect.pc, "which holds only zeros");
        // Wandering through a table or two does not bring the program back. Reaching code that has run does.
        if (scene().derailed && !scene().memory.read(effect.pc).executed && effect.previous < effect.pc &&
            effect.pc - effect.previous <= longest_instruction) {
            return;
        }
        scene().derailed = false;
    }

    void report_wild(const Effect& effect, std::uint32_t from, std::uint32_t to, const char* objection) {
        if (std::exchange(scene().derailed, true)) return;
        Finding finding = scene().draft(FindingKind::wild_jump, effect);
        finding.pc = from;
        finding.address = to;
        finding.message = fmt::format("the program goes to ${:06X}, {}", to, objection);
        scene().report(std::move(finding));
    }

    static constexpr std::uint32_t longest_instruction = 10;
    Subscription stalls_;
};

}  // namespace

std::unique_ptr<Monitor> make_course_monitor(Scene& scene) { return std::make_unique<CourseMonitor>(scene); }

}  // namespace boardtwin

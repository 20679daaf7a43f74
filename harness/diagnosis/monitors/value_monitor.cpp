// Follows, bit by bit, what registers and RAM held at power-on, until something depends on it.
#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "harness/diagnosis/monitors/monitor.hpp"
#include "harness/diagnosis/monitors/taint.hpp"

namespace boardtwin {
namespace {

class ValueMonitor : public Monitor {
public:
    explicit ValueMonitor(Scene& its_scene) : Monitor(its_scene), big_endian_(scene().cpu.big_endian()) {}

    void power_on() override {
        handled_ = {};
        for (std::uint32_t i = 0; i < scene().registers.size(); ++i) {
            const Place whole = Place::in_register(i, scene().registers[i].size);
            scene().undefined[i] = scene().is_general(whole) ? whole.all_bits() : 0;
            origins_[i].fill(whole);
        }
    }

    void see(const Effect& effect) override {
        for (const Use& use : effect.uses) {
            // A vector that was never set has a finding of its own.
            if (!effect.is_instruction()) break;
            const Value value = read(use.place, use.matters);
            if (value.bits != 0 && !compares_with_own_copy(effect, use))
                report(effect, use.place, value.origin, purpose_of(use));
        }
        results_.clear();
        for (const Flow* flow : scene().news) results_.push_back(result_of(*flow));
        for (std::size_t i = 0; i < results_.size(); ++i) {
            const Flow& flow = *scene().news[i];
            auto& [tainted, origin] = results_[i];
            if (flow.spread == Flow::Spread::step) continue;
            if ((tainted.result | tainted.flags) != 0 && has_handled_enough(effect.pc)) {
                for (const Place& source : flow.from) accept(source);
                tainted = {};
            }
            if (tainted.result != 0 && flow.to.is_memory() && reaches_device(flow.to, tainted.result)) {
                report(effect, flow.from[0], origin, "is sent to the device at " + scene().words.place(flow.to));
                continue;
            }
            write(flow.to, {tainted.result, origin});
            if (flow.sets_flags) write(Place::in_register(scene().flags, 1), {tainted.flags, origin});
        }
    }

private:
    struct Value {
        std::uint32_t bits = 0;
        Place origin;
    };
    struct Result {
        Tainted tainted;
        Place origin;
    };

    static const char* purpose_of(const Use& use) {
        switch (use.purpose) {
            case Use::Purpose::address: return "is used as an address";
            case Use::Purpose::decision: return "decides a branch";
            case Use::Purpose::target: return "is used as the target of a jump";
            case Use::Purpose::check: break;
        }
        return "decides whether an exception is taken";
    }

    unsigned shift_of(const Place& place, unsigned byte) const {
        return 8 * (big_endian_ ? place.size - 1 - byte : byte);
    }

    bool reaches_device(const Place& place, std::uint32_t bits) const {
        for (unsigned i = 0; i < place.size; ++i) {
            const bool device = scene().memory.written(place.at + i).kind == ShadowByte::Kind::device;
            if (device && (bits >> shift_of(place, i) & 0xFF) != 0) return true;
        }
        return false;
    }

    Value read(const Place& place, std::uint32_t matters) const {
        Value value;
        if (place.is_register()) {
            value.bits = scene().undefined[place.at] & place.all_bits() & matters;
            if (value.bits != 0) value.origin = origins_[place.at][std::countr_zero(value.bits) / 8];
        }
        for (unsigned i = 0; place.is_memory() && i < place.size; ++i) {
            const ShadowByte& byte = scene().memory.read(place.at + i);
            const std::uint32_t bits = static_cast<std::uint32_t>(byte.undefined) << shift_of(place, i) & matters;
            if (bits != 0 && value.bits == 0) {
                value.origin = byte.origin.size != 0 ? byte.origin : Place::in_memory(place.at + i, place.size - i);
            }
            value.bits |= bits;
        }
        return value;
    }

    /// For a CPU that compares and branches in one instruction.
    bool compares_with_own_copy(const Effect& effect, const Use& use) const {
        return use.purpose == Use::Purpose::decision &&
               std::any_of(effect.flows.begin(), effect.flows.end(), [&](const Flow& flow) {
                   return flow.spread == Flow::Spread::compare &&
                          read(flow.from[0], ~0U).origin.overlaps(read(flow.from[1], ~0U).origin);
               });
    }

    Result result_of(const Flow& flow) const {
        const Value first = read(flow.from[0], flow.matters[0]);
        const Value second = read(flow.from[1], flow.matters[1]);
        // A memory test that leaves the contents as they were compares noise with a copy of itself.
        if (flow.spread == Flow::Spread::compare && first.origin.overlaps(second.origin)) return {};
        return {spread_taint(flow, first.bits, second.bits), first.bits != 0 ? first.origin : second.origin};
    }

    void write(const Place& place, const Value& value) {
        if (place.is_register() && (scene().is_general(place) || place.at == scene().flags)) {
            set_taint(scene().undefined[place.at], place, value.bits);
            std::fill_n(origins_[place.at].begin(), place.size, value.origin);
        }
        for (unsigned i = 0; place.is_memory() && i < place.size; ++i) {
            ShadowByte& byte = scene().memory.written(place.at + i);
            if (byte.kind != ShadowByte::Kind::ram) continue;
            byte.undefined = value.bits >> shift_of(place, i);
            byte.origin = value.origin;
        }
    }

    void report(const Effect& effect, const Place& used, const Place& origin, std::string_view purpose) {
        if (!scene().derailed) {
            Finding finding = scene().draft_at_site(FindingKind::uninitialised_read, effect);
            if (!scene().is_repeat(finding)) {
                if (origin.is_memory()) finding.address = origin.at;
                finding.message =
                    fmt::format("{} was never written, and its value {}", scene().words.place(origin), purpose);
            }
            scene().report(std::move(finding));
        }
        accept(used);
        accept(origin);
        for (std::size_t i = 0; i < scene().registers.size(); ++i) {
            for (unsigned byte = 0; scene().undefined[i] != 0 && byte < 4; ++byte) {
                if (origins_[i][byte].overlaps(origin)) scene().undefined[i] &= ~(0xFFU << 8 * byte);
            }
        }
    }

    /// Following noise is slow, and some programs stir it for ever: a counter that runs free, a register that each
    /// interrupt saves. Instructions may share a count, which only ends the following sooner.
    bool has_handled_enough(std::uint32_t pc) {
        constexpr std::uint32_t enough = 50'000;
        scene().taught = true;
        std::uint32_t& count = handled_[pc % handled_.size()];
        count += count < enough ? 1 : 0;
        return count == enough;
    }

    /// One value is reported once.
    void accept(const Place& place) {
        if (place.is_register()) return set_taint(scene().undefined[place.at], place, 0);
        for (unsigned i = 0; place.is_memory() && i < place.size; ++i) {
            scene().memory.read(place.at + i).undefined = 0;
            scene().memory.publish(place.at + i);
        }
    }

    bool big_endian_;
    std::array<std::array<Place, 4>, RegisterWords().size()> origins_{};
    std::vector<Result> results_;
    std::array<std::uint32_t, 4096> handled_{};
};

}  // namespace

std::unique_ptr<Monitor> make_value_monitor(Scene& scene) { return std::make_unique<ValueMonitor>(scene); }

}  // namespace boardtwin

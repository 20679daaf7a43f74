// Now and then takes a sample of instructions, and asks whether they are a loop that nothing can end.
#include <fmt/format.h>

#include <algorithm>

#include "harness/diagnosis/monitors/loop.hpp"
#include "harness/diagnosis/net_causes.hpp"
#include "sim/bus/port.hpp"

namespace boardtwin {
namespace {

class PollMonitor : public Monitor {
public:
    using Monitor::Monitor;

    void look() override {
        // A CPU that has not finished the last sample is asleep, or was interrupted.
        if (sampling_) sightings_ = 0;
        sample_ = {};
        sampling_ = scene().probe.describe_all();
    }

    void see(const Effect& effect) override {
        if (!effect.is_instruction()) {
            interrupted_ = true;
            if (effect.kind == Effect::Kind::reset) sightings_ = 0;
            sampling_.reset();
        }
        if (!sampling_) return;
        if (!sample_.empty() && effect.pc == sample_.front().pc) {
            RegisterWords values{};
            scene().probe.read_registers(values);
            if (round_ != 0 && sample_.size() == 2 * round_ && repeats()) {
                for (std::size_t i = 0; i < values.size(); ++i) values[i] ^= values_[i];
                return end_sample(judge(values));
            }
            if (sample_.size() >= 2 * round_) {
                round_ = sample_.size();
                values_ = values;
            }
        }
        if (sample_.empty()) round_ = 0;
        store_[sample_.size()] = effect;
        sample_ = {store_.data(), sample_.size() + 1};
        if (sample_.size() > (round_ == 0 ? longest_loop : 2 * longest_loop)) end_sample(std::nullopt);
    }

private:
    struct Verdict {
        Loop::Bit bit;
        std::string what;
        std::vector<std::string> why;
        bool by_wiring = false;
    };
    static constexpr std::size_t longest_loop = 24;

    bool repeats() const {
        const auto middle = sample_.begin() + static_cast<std::ptrdiff_t>(round_);
        return std::equal(sample_.begin(), middle, middle,
                          [](const Effect& a, const Effect& b) { return a.pc == b.pc; });
    }

    std::optional<Verdict> judge(const RegisterWords& changing) {
        const Loop loop(scene(), sample_.first(round_));
        const bool masked = scene().probe.take_masked_request();
        if (scene().derailed || loop.writes_to_device() || loop.makes_progress(changing)) return std::nullopt;
        const auto polled = loop.inputs(ShadowByte::Kind::device, [&](const Loop::Bit& bit) { return !frozen(bit); });
        if (!polled || (polled->empty() && (!masked || interrupted_))) return std::nullopt;
        // Arguments on the stack and pointers stay as they are. A variable that is tested is another way out.
        const auto variables = loop.inputs(ShadowByte::Kind::ram,
                                           [&](const Loop::Bit& bit) { return !polled->empty() && is_tested(bit); });
        if (!variables || (polled->empty() && variables->empty())) return std::nullopt;
        if (polled->empty()) {
            return Verdict{
                variables->front(),
                scene().words.place(Place::in_memory(variables->front().address, 1)) + " to change",
                {"only an interrupt handler could change it, and the interrupt that is requested is masked"}};
        }

        const Loop::Bit& bit = polled->front();
        const FrozenBit why = frozen(bit).value_or(FrozenBit{});
        Verdict verdict{bit,
                        fmt::format("{} (bit {} of {}) of {} to become {}", why.name, bit.bit,
                                    scene().words.place(Place::in_memory(bit.address, 1)),
                                    scene().probe.locate(bit.address, false).part->name(),
                                    ~scene().cpu.peek(bit.address).value_or(0xFF) >> bit.bit & 1),
                        {why.reason},
                        why.pin != nullptr};
        if (why.pin == nullptr) return verdict;
        for (std::string& line : why_held(scene().board, {why.pin}).lines) verdict.why.push_back(std::move(line));
        return verdict;
    }

    std::optional<FrozenBit> frozen(const Loop::Bit& bit) const {
        const ProgramProbe::Selection device = scene().probe.locate(bit.address, false);
        return device.port->frozen ? device.port->frozen(device.offset, bit.bit) : std::nullopt;
    }

    /// Whether the instruction that reads the bit lets it set the flags, or decides by it.
    bool is_tested(const Loop::Bit& bit) const {
        const auto reader =
            std::find_if(sample_.begin(), sample_.end(), [&](const Effect& effect) { return effect.pc == bit.reader; });
        const auto decides = [&](const Use& use) {
            return use.purpose == Use::Purpose::decision && use.place.overlaps(Place::in_memory(bit.address, 1));
        };
        return std::any_of(reader->uses.begin(), reader->uses.end(), decides) ||
               std::any_of(reader->flows.begin(), reader->flows.end(),
                           [](const Flow& flow) { return flow.sets_flags && !flow.pushes; });
    }

    void end_sample(const std::optional<Verdict>& verdict) {
        constexpr int enough = 3;
        sampling_.reset();
        const bool interrupted = std::exchange(interrupted_, false);
        if (!verdict || std::exchange(address_, verdict->bit.address) != verdict->bit.address) sightings_ = 0;
        if (!verdict) return;
        if (++sightings_ == 1) handlers_run_ = false;
        handlers_run_ = handlers_run_ || (interrupted && sightings_ > 1);
        // While handlers run, one of them may yet set the device up.
        if (sightings_ != (handlers_run_ ? 2 * enough : enough)) return;

        Finding finding = scene().draft(FindingKind::stuck_poll, sample_.back(), handlers_run_ ? " with handlers" : "");
        finding.severity =
            handlers_run_ || (verdict->by_wiring && scene().faults_may_end) ? Severity::warning : Severity::fatal;
        finding.pc = verdict->bit.reader;
        finding.address = verdict->bit.address;
        finding.message =
            fmt::format("the loop at {} waits in vain for {}", scene().words.code(verdict->bit.reader), verdict->what);
        scene().add_causes(finding, verdict->why);
        scene().report(std::move(finding));
    }

    Subscription sampling_;
    std::array<Effect, 2 * longest_loop + 1> store_;  // Their lists keep their memory.
    std::span<const Effect> sample_;
    std::size_t round_ = 0;  // How many instructions it took to come back to the first.
    RegisterWords values_{};

    bool interrupted_ = false;
    bool handlers_run_ = false;
    std::int64_t sightings_ = 0;
    std::uint32_t address_ = 0;
};

}  // namespace

std::unique_ptr<Monitor> make_poll_monitor(Scene& scene) { return std::make_unique<PollMonitor>(scene); }

}  // namespace boardtwin

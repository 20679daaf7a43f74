// `cpu.engine: lockstep`.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "models/cpu/m68000/engine.hpp"
#include "models/cpu/m68000/machine.hpp"
#include "models/cpu/unicorn/m68000/corrections.hpp"
#include "models/cpu/unicorn/m68000/instruction_facts.hpp"

namespace boardtwin::m68000 {
namespace {

constexpr std::uint32_t pin_mask = 0xFFFFFF;

/// Stands in for the machine's host during one instruction, and notes what passes until any exception begins.
class Journal : public Host {
public:
    struct Byte {
        std::uint32_t address = 0;
        std::uint8_t value = 0;
        auto operator<=>(const Byte&) const = default;  // NOLINT(modernize-use-nullptr)
    };

    Journal(Machine& m, std::vector<Byte>& reads, std::vector<Byte>& writes)
        : m_(m), host_(*std::exchange(m.host, this)), reads_(reads), writes_(writes) {
        reads.clear();
        writes.clear();
    }
    Journal(const Journal&) = delete;
    Journal& operator=(const Journal&) = delete;
    ~Journal() override { m_.host = &host_; }

    int vector() const { return vector_; }
    /// As the instruction itself left them.
    const Registers& registers() const { return vector_ != 0 ? trapped_ : m_.r; }

private:
    Termination transfer(BusCycle& cycle) override {
        const Termination termination = host_.transfer(cycle);
        std::vector<Byte>& bytes = cycle.write ? writes_ : reads_;
        if (vector_ == 0 && cycle.upper) bytes.push_back({cycle.address, static_cast<std::uint8_t>(cycle.data >> 8)});
        if (vector_ == 0 && cycle.lower) bytes.push_back({cycle.address + 1, static_cast<std::uint8_t>(cycle.data)});
        return termination;
    }
    void on_exception(const ExceptionEvent& event) override {
        vector_ = event.vector;
        trapped_ = m_.r;
        host_.on_exception(event);
    }
    void drive_reset(bool asserted) override { host_.drive_reset(asserted); }
    void on_aborted_cycle(const BusCycle& cycle) override { host_.on_aborted_cycle(cycle); }
    void on_watched(std::uint32_t previous) override { host_.on_watched(previous); }

    Machine& m_;
    Host& host_;
    std::vector<Byte>& reads_;
    std::vector<Byte>& writes_;
    int vector_ = 0;
    Registers trapped_;
};

class LockstepEngine : public Engine {
public:
    explicit LockstepEngine(std::function<void(const std::string&)> differs) : differs_(std::move(differs)) {}

    bool sees_every_cycle() const override { return !parted_; }

    void execute(Machine& m, unsigned opcode) override {
        const Instruction& instruction = decoded(opcode);
        if (parted_ || !runs_on_unicorn(instruction)) return m.handlers[opcode](m, opcode);
        const Registers before = m.r;
        const Journal journal(m, reads_, writes_);
        // A bus or address error leaves by an exception, and is the core's on either engine.
        m.handlers[opcode](m, opcode);

        difference_.clear();
        const Stepper::Read read = [this](std::uint32_t address, unsigned size) { return read_again(address, size); };
        const Words words =
            words_of(instruction, [&](unsigned n) { return n == 1 ? before.irc : read(before.start + 2 * n, 2); });
        compare(journal, run_corrected(stepper_, before, instruction, words, read));
        parted_ = !difference_.empty();
        if (parted_) differs_(difference_);
    }

private:
    void note(std::string difference) {
        if (difference_.empty()) difference_ = std::move(difference);
    }

    std::uint32_t read_again(std::uint32_t address, unsigned size) {
        std::uint32_t value = 0;
        for (unsigned i = 0; i < size; ++i) {
            const auto found = std::find_if(reads_.begin(), reads_.end(), [&](const auto& byte) {
                return byte.address == ((address + i) & pin_mask);
            });
            if (found == reads_.end()) {
                note(fmt::format("only unicorn reads ${:06X}", (address + i) & pin_mask));
                return 0;
            }
            value = value << 8 | found->value;
            reads_.erase(found);
        }
        return value;
    }

    void compare(const Journal& journal, const Outcome& outcome) {
        const auto check = [&](const auto& name, std::uint32_t exact, std::uint32_t unicorn) {
            if (exact != unicorn)
                note(fmt::format("{} is ${:X} on exact and ${:X} on unicorn", name(), exact, unicorn));
        };
        const Registers& r = journal.registers();
        check([] { return "the exception vector"; }, journal.vector(), outcome.vector);
        for (std::size_t i = 0; i < outcome.registers.size(); ++i) {
            check([&] { return fmt::format("{}{}", i < 8 ? 'D' : 'A', i % 8); }, (i < 8 ? r.d : r.a)[i % 8],
                  outcome.registers[i]);
        }
        check([] { return "CCR"; }, r.flags.ccr(), outcome.ccr);
        if (outcome.target) check([] { return "PC"; }, r.next_instruction_address(), *outcome.target);

        unicorn_writes_.clear();
        for (const auto& [address, size, value] : outcome.writes) {
            for (unsigned i = 0; i < size; ++i) {
                unicorn_writes_.push_back(
                    {(address + i) & pin_mask, static_cast<std::uint8_t>(value >> 8 * (size - 1 - i))});
            }
        }
        std::sort(writes_.begin(), writes_.end());
        std::sort(unicorn_writes_.begin(), unicorn_writes_.end());
        const auto [exact, unicorn] =
            std::mismatch(writes_.begin(), writes_.end(), unicorn_writes_.begin(), unicorn_writes_.end());
        const auto text = [](auto byte, auto end) {
            return byte != end ? fmt::format("${:02X} to ${:06X}", byte->value, byte->address) : "nothing more";
        };
        if (writes_ != unicorn_writes_) {
            note(fmt::format("exact writes {}, and unicorn {}", text(exact, writes_.end()),
                             text(unicorn, unicorn_writes_.end())));
        }
    }

    std::function<void(const std::string&)> differs_;
    Stepper stepper_;
    std::vector<Journal::Byte> reads_, writes_, unicorn_writes_;
    std::string difference_;
    bool parted_ = false;
};

}  // namespace

std::unique_ptr<Engine> make_lockstep_engine(std::function<void(const std::string&)> differs) {
    return std::make_unique<LockstepEngine>(std::move(differs));
}

}  // namespace boardtwin::m68000

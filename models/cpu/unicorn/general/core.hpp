// A CPU whose arithmetic, loads and branches Unicorn runs.
//
// A hook sees each instruction before Unicorn does, counts its cycles, and keeps for itself whatever Unicorn 2.0.1
// would do wrongly, inexactly or slowly: system instructions, faults, device accesses, and stores (260 ns there, 110 ns
// here). So Unicorn holds only the general registers and the flags, and never meets an exception. To stop and start it
// takes 13 us, so the core does not return to its host between instructions, but calls it from within the hook.
#pragma once

#include <exception>
#include <memory>
#include <optional>
#include <vector>

#include "models/cpu/mcu/core_state.hpp"
#include "models/cpu/unicorn/engine.hpp"
#include "models/cpu/unicorn/general/instruction.hpp"
#include "models/cpu/unicorn/general/system_bus.hpp"
#include "sim/program_probe.hpp"
#include "sim/roles.hpp"

namespace boardtwin::unicorn {

class Host {
public:
    /// Does all that happens between two instructions, and returns when one is to run.
    virtual void pass_turn() = 0;
    /// Lets the nets settle, and time pass up to the core's `cycle`.
    virtual void synchronise() = 0;
    /// `effect` has all but its time and place. `level` is 0 for what is no interrupt.
    virtual void tell_exception(const Effect& told, int level) = 0;
    virtual void find(FindingKind kind, Severity severity, const std::string& message,
                      std::optional<std::uint32_t> address) = 0;
    virtual void lacks(const std::string& what) = 0;
    /// Only from service().
    virtual void restart(const std::string& reason) = 0;

protected:
    ~Host() = default;
};

enum class Fault : std::uint8_t { fetch, illegal, load, store, unaligned_load, unaligned_store, division };

class Core : public mcu::CoreState {
public:
    /// How Unicorn knows the architecture, and what else differs without needing code.
    struct Traits {
        uc_arch architecture;
        int mode, model;
        std::vector<int> registers;  ///< By Reg, and then the flags if there are any.
        int pc;
        std::uint32_t thumb_bit;
        Reg stack_pointer;
        std::uint32_t callee_saved;  ///< A bit for each Reg.
        const char* machine;         ///< As Image::cpu names it.
    };
    static constexpr int taken_branch_cycles = 2;

    Core(Traits traits, Region flash, Region ram);
    virtual ~Core() = default;

    void attach(Host& host) { host_ = &host; }
    const Traits& traits() const { return traits_; }
    /// Ends only by what the host throws.
    [[noreturn]] void run();

    std::uint32_t get(Reg reg) const {
        std::uint32_t value = 0;
        if (reg != no_reg) library().uc_reg_read(engine_->get(), traits_.registers[reg], &value);
        return value;
    }
    void set(Reg reg, std::uint32_t value) {
        if (reg != no_reg) library().uc_reg_write(engine_->get(), traits_.registers[reg], &value);
    }
    /// All that Unicorn holds.
    std::array<std::uint32_t, 32> snapshot() const;
    /// Of the first item of a transfer.
    std::uint32_t address_of(const Instruction& op) const {
        return get(op.a) + op.value + (op.b != no_reg ? get(op.b) << op.shift : 0);
    }
    /// Where the instruction at `pc` would go, with any Thumb bit. Empty if it is no jump, or its target is unknown.
    std::optional<std::uint32_t> target_of(const Instruction& op) const;
    /// Illegal and of no length, where there is no whole instruction to fetch.
    Decoded decode_at(std::uint32_t address) const;
    const Instruction& present();
    /// Changes any memory, the flash too.
    void put(const Region& region, std::uint32_t address, unsigned length, std::uint32_t value);
    /// After a change to the flash or the RAM that put() has not made.
    void forget_code_in(const Region& memory);

    // The architecture's own, as mcu::Microcontroller and ProgramProbe describe them.
    using Next = mcu::Next;
    virtual void reset();
    virtual void boot() = 0;
    virtual Next service() = 0;
    virtual std::int64_t next_event() const = 0;
    /// A bit for each interrupt line. Above them is NMI.
    virtual void set_lines(std::uint64_t lines) = 0;
    virtual bool has_masked_request() const = 0;
    virtual std::string exception_name(int vector) const = 0;
    virtual std::vector<Processor::Register> registers() const = 0;
    virtual void set_register(std::size_t index, std::uint32_t value) = 0;
    virtual const std::vector<ProgramProbe::Register>& register_set() const = 0;
    virtual void read_registers(RegisterWords& values) const = 0;
    /// In register_set().
    virtual Place place_of(Reg reg) const = 0;
    virtual void describe_reset(Effect& /*told*/) const {}
    /// For the instruction at `pc`: adds what the Instruction does not say. False if it will be skipped.
    virtual bool describe(const Instruction& op, Effect& told) const = 0;
    /// Where any return may end a handler, none does by its opcode. That is told as an effect of its own.
    virtual bool ends_handler(const Instruction& /*op*/) const { return false; }
    virtual bool leaves_flags(const Instruction& /*op*/) const { return false; }

    SystemBus bus;
    bool flags_watched = false;

protected:
    virtual Decoded decode(std::uint32_t address, std::uint32_t bits) const = 0;
    /// Ends with complete() or refuse().
    virtual void execute_system(const Instruction& op) = 0;
    /// For service() to take.
    virtual void raise(Fault fault, std::uint32_t address) = 0;
    /// Gives the next PC for a jump that the core makes itself.
    virtual std::uint32_t go_to(std::uint32_t target, bool /*interworks*/) { return target & ~1U; }
    virtual bool holds(const Instruction& op) const;
    virtual bool permits(std::uint32_t /*address*/) const { return true; }
    /// Around each instruction while `guarded_`. False if that has already completed or refused it.
    virtual bool enter_guarded(const Instruction& /*op*/) { return true; }
    virtual void leave_guarded() {}
    virtual bool skips_next() const { return false; }

    void complete(const Instruction& op, std::uint32_t next);
    [[gnu::noinline]] void refuse(Fault fault, std::uint32_t address);
    /// Where the bus answers. Either may let time pass.
    std::uint32_t load(std::uint32_t address, unsigned length);
    void store(std::uint32_t address, unsigned length, std::uint32_t value);
    /// Tells of an exception, and goes to its handler.
    void enter_handler(const Effect& effect, int level, int entry_cycles);
    void leave_handler();
    void halt(Effect effect, const std::string& why);
    Host& host() const { return *host_; }

    bool guarded_ = false;
    bool halted_ = false;
    bool traps_unaligned_ = true;
    bool traps_division_ = false;
    bool exclusive_ = false;

private:
    static constexpr std::size_t page_slots = 256;
    using Page = std::array<Instruction, page_slots>;
    enum class Verdict : std::uint8_t { for_unicorn, done, minded };

    void open_engine();
    static void hook(uc_engine* engine, std::uint64_t address, std::uint32_t size, void* core);
    void arrive(std::uint32_t address);
    void admit(bool granted);
    bool passes_unheard(std::size_t slot);
    Verdict judge(const Instruction& op);
    Verdict judge_transfer(const Instruction& op);
    [[gnu::noinline]] void transfer(const Instruction& op, std::uint32_t address);
    std::uint32_t access(const Region& region, std::uint32_t address, unsigned length,
                         std::optional<std::uint32_t> value);
    bool only_loops(std::uint32_t address);
    bool is_plain_target(std::uint32_t target, bool interworks) const;
    const Instruction& decoded(std::size_t slot, std::uint32_t address);
    [[gnu::noinline]] void decode_run(std::uint32_t first);
    [[gnu::noinline]] void forget_code();
    std::int64_t handler_height() const { return (nesting_ << 34) - (std::int64_t{1} << 33); }

    Traits traits_;
    Host* host_ = nullptr;
    std::unique_ptr<Engine> engine_;
    std::exception_ptr thrown_;
    const Instruction* running_ = nullptr;  // What Unicorn has been let run.
    bool redirected_ = false;               // It has yet to come to that.
    bool stopped_ = false;

    std::vector<std::unique_ptr<Page>> pages_;
    std::size_t first_stale_page_;  // Their code has been overwritten.
    int translations_dropped_ = 0;
    bool translations_stale_ = false;
    std::int64_t nesting_ = 0;
};

}  // namespace boardtwin::unicorn

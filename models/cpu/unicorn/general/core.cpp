// Unicorn's run, and the choice of what it may do.
#include "models/cpu/unicorn/general/core.hpp"

#include <algorithm>
#include <utility>

namespace boardtwin::unicorn {
namespace {

constexpr Instruction nothing_there{.kind = Instruction::Kind::illegal};

}  // namespace

Core::Core(Traits traits, Region flash, Region ram)
    : CoreState{.attention = mcu::Attention((flash.size + ram.size) / 2, ram.size + 1)},
      bus(std::move(flash), std::move(ram)),
      traits_(std::move(traits)),
      pages_(bus.code_slots() / page_slots + 1),
      first_stale_page_(pages_.size()) {
    open_engine();
}

void Core::open_engine() {
    const auto values = engine_ ? snapshot() : decltype(snapshot()){};
    engine_ = std::make_unique<Engine>(traits_.architecture, traits_.mode, traits_.model);
    for (const Region* memory : {&bus.flash, &bus.ram}) {
        const Region& other = memory == &bus.ram ? bus.flash : bus.ram;
        std::uint32_t size = SystemBus::padded(memory->size);
        if (other.size != 0 && other.base - memory->base < size) size = other.base - memory->base;
        if (memory->size != 0)
            require(library().uc_mem_map_ptr(engine_->get(), memory->base, size, UC_PROT_ALL, memory->bytes));
    }
    engine_->hook(UC_HOOK_CODE, &hook, this);
    for (std::size_t reg = 0; reg < traits_.registers.size(); ++reg) set(reg, values[reg]);
}

void Core::reset() {
    guarded_ = halted_ = exclusive_ = false;
    retired = nesting_ = 0;
}

void Core::run() {
    for (bool granted = true;; granted = false) {
        admit(granted);
        do {
            if (std::exchange(translations_stale_, false)) {
                // What Unicorn drops it does not free, and it crashes when its buffer, which may be small, is full.
                if (++translations_dropped_ % 512 == 0) open_engine();
                for (const Region* memory : {&bus.flash, &bus.ram}) {
                    const std::uint64_t base = memory->base;
                    if (memory->size != 0)
                        require(library().uc_ctl_remove_cache(engine_->get(), base, base + memory->size));
                }
            }
            redirected_ = true;
            stopped_ = false;
            library().uc_emu_start(engine_->get(), pc | traits_.thumb_bit, /*until=*/1, 0, 0);
            if (thrown_) std::rethrow_exception(std::exchange(thrown_, nullptr));
        } while (stopped_);
        refuse(Fault::illegal, pc);  // Unicorn does not know an instruction that the decoder does.
    }
}

/// This is where the time goes. With all but the seldom-used functions inlined it takes half as long.
[[gnu::flatten]] void Core::hook(uc_engine* engine, std::uint64_t address, std::uint32_t /*size*/, void* core) {
    Core& self = *static_cast<Core*>(core);
    if (std::exchange(self.redirected_, false) || self.stopped_) return;
    try {
        self.arrive(address);
    } catch (...) {
        self.thrown_ = std::current_exception();
        self.stopped_ = true;
    }
    if (self.stopped_) library().uc_emu_stop(engine);
}

void Core::arrive(std::uint32_t address) {
    complete(*running_, address);
    admit(false);
    stopped_ = translations_stale_;
    if (pc == address || stopped_) return;
    const std::uint32_t next = pc | traits_.thumb_bit;
    library().uc_reg_write(engine_->get(), traits_.pc, &next);
    redirected_ = true;
}

/// Goes on until the instruction at `pc` is one for Unicorn. `granted` says that the host has just had its turn.
void Core::admit(bool granted) {
    for (;;) {
        const std::optional<std::size_t> slot = bus.code_slot(pc);
        const Instruction& op = slot ? decoded(*slot, pc) : nothing_there;
        const bool free = granted || (cycle < deadline && slot && (!attention.wants(*slot) || passes_unheard(*slot)));
        const Verdict verdict = free ? judge(op) : Verdict::minded;
        if (verdict == Verdict::for_unicorn) [[likely]] {
            running_ = &op;
            return;
        }
        granted = verdict == Verdict::minded;
        if (granted) host_->pass_turn();
    }
}

/// An instruction that will be skipped touches none of the registers that make it wanted. Left to be described, a
/// conditional return would keep its waiting loop from being skipped.
bool Core::passes_unheard(std::size_t slot) {
    return guarded_ && !flags_watched && !attention.wants_all() &&
           (attention.code()[slot] & (mcu::Attention::unseen | mcu::Attention::breakpoint)) == 0 && skips_next();
}

Core::Verdict Core::judge(const Instruction& op) {
    using enum Instruction::Kind;
    if (guarded_ && !enter_guarded(op)) return Verdict::done;
    if (op.kind == compute) [[likely]] {
        if (!traps_division_ || op.arithmetic != Instruction::Arithmetic::divide || get(op.b) != 0) {
            return Verdict::for_unicorn;
        }
        refuse(Fault::division, pc);
    } else if (op.transfers()) {
        return judge_transfer(op);
    } else if (op.kind == branch || op.kind == jump) {
        const std::uint32_t target = op.kind == branch ? op.value : get(op.a) + op.value;
        if (is_plain_target(target, op.interworks)) return Verdict::for_unicorn;
        const std::uint32_t next = pc + op.length;
        set(op.to, next | traits_.thumb_bit);
        complete(op, holds(op) ? go_to(target, op.interworks) : next);
    } else if (op.kind == system) {
        execute_system(op);
    } else {
        refuse(op.length == 0 ? Fault::fetch : Fault::illegal, pc);
    }
    return Verdict::done;
}

bool Core::is_plain_target(std::uint32_t target, bool interworks) const {
    return (!interworks || bit(target, 0)) && bus.code_slot(target);
}

bool Core::holds(const Instruction& op) const {
    const std::uint32_t a = op.when != When::always ? get(op.a) : 0, b = get(op.b);
    switch (op.when) {
        case When::equal: return a == b;
        case When::unequal: return a != b;
        case When::less: return static_cast<std::int32_t>(a) < static_cast<std::int32_t>(b);
        case When::not_less: return static_cast<std::int32_t>(a) >= static_cast<std::int32_t>(b);
        case When::below: return a < b;
        case When::not_below: return a >= b;
        case When::always: break;
    }
    return true;
}

void Core::complete(const Instruction& op, std::uint32_t next) {
    cycle += op.cycles;
    ++retired;
    if (next != pc + op.length) {
        cycle += taken_branch_cycles;
        if (op.calls() || op.returns) {
            const std::int64_t height = (nesting_ << 34) - get(traits_.stack_pointer);
            op.returns ? calls.leave(height) : calls.enter({cycle, pc, next, height});
        }
    }
    previous = std::exchange(pc, next);
    if (guarded_) leave_guarded();
}

const Instruction& Core::present() {
    const std::optional<std::size_t> slot = bus.code_slot(pc);
    return slot ? decoded(*slot, pc) : nothing_there;
}

std::array<std::uint32_t, 32> Core::snapshot() const {
    std::array<std::uint32_t, 32> values{};
    for (std::size_t reg = 0; reg < traits_.registers.size(); ++reg) values[reg] = get(reg);
    return values;
}

}  // namespace boardtwin::unicorn

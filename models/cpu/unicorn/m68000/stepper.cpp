#include "models/cpu/unicorn/m68000/stepper.hpp"

#include <algorithm>
#include <utility>

#include "models/cpu/unicorn/m68000/instruction_facts.hpp"

namespace boardtwin::m68000 {
namespace {

using unicorn::require;

/// Unicorn 2.0.1's list of models is off by one: the one that it calls M68000 runs 68020 instructions.
constexpr int plain_68000 = 0;

/// No program runs at an odd address, so Unicorn can be sent there to end a block.
constexpr std::uint16_t landing = 1;
constexpr std::uint16_t move_from_sr = 0x40C0, jump_short = 0x4EF8, supervisor = 0x2700;
/// What Unicorn finds anywhere but at the instruction.
constexpr std::array<std::uint16_t, 3> sr_to_d0{move_from_sr, jump_short, landing};

constexpr int unicorn_register(std::size_t index) {
    if (index == 16) return UC_M68K_REG_SR;
    return static_cast<int>(index < 8 ? UC_M68K_REG_D0 + index : UC_M68K_REG_A0 + index - 8);
}

unsigned spare_register(unsigned opcode) {
    unsigned spare = 0;
    while (spare == field_x(opcode) || spare == field_y(opcode)) ++spare;
    return spare;
}

Stepper& self(void* user) { return *static_cast<Stepper*>(user); }

}  // namespace

void Stepper::restart() {
    unicorn::Engine& engine = engine_.emplace(UC_ARCH_M68K, UC_MODE_BIG_ENDIAN, plain_68000);
    // With no right to write or execute, Unicorn asks before each word that it translates, and stores nothing.
    memory_.map_into(engine.get(), UC_PROT_READ);
    require(unicorn::library().uc_ctl_exits_enable(engine.get()));
    engine.hook(
        UC_HOOK_MEM_FETCH_PROT | UC_HOOK_MEM_WRITE_PROT,
        +[](uc_engine*, uc_mem_type type, std::uint64_t address, int size, std::int64_t, void* user) {
            if (type == UC_MEM_FETCH_PROT) self(user).on_fetch(address, size);
            return true;
        },
        this);
    engine.hook(
        UC_HOOK_MEM_READ | UC_HOOK_MEM_WRITE,
        +[](uc_engine*, uc_mem_type type, std::uint64_t address, int size, std::int64_t value, void* user) {
            if (type == UC_MEM_READ) return self(user).on_read(address, size);
            self(user).outcome_.writes.push_back(
                {static_cast<std::uint32_t>(address), static_cast<unsigned>(size), static_cast<std::uint32_t>(value)});
        },
        this);
    engine.hook(
        UC_HOOK_BLOCK,
        +[](uc_engine*, std::uint64_t address, std::uint32_t, void* user) { self(user).on_block(address); }, this);
    engine.hook(
        UC_HOOK_INTR,
        +[](uc_engine* running, std::uint32_t vector, void* user) {
            self(user).outcome_.vector = static_cast<int>(vector);
            unicorn::library().uc_emu_stop(running);
        },
        this);
    held_ = {};
    held_[sr] = supervisor;
    for (const std::size_t index : {sr, std::size_t{15}})
        unicorn::library().uc_reg_write(engine.get(), unicorn_register(index), &held_[index]);
    translated_.clear();
    translations_ = 0;
}

void Stepper::on_fetch(std::uint32_t address, unsigned size) {
    // Unicorn translates the next block before it can be stopped there.
    if (begun_ && !std::exchange(stray_translation_, true)) {
        code_ = sr_to_d0;
        code_at_ = address;
    }
    for (unsigned offset = 0; offset < size; offset += 2) {
        const std::size_t index = (address + offset - code_at_) / 2;
        memory_.put(address + offset, 2, index < code_.size() ? code_[index] : 0);
    }
}

void Stepper::on_read(std::uint32_t address, unsigned size) {
    // Unicorn follows a read that crosses one of its pages with two aligned ones of its own.
    constexpr std::uint32_t page = 4096;
    if (echoes_ > 0) {
        --echoes_;
        return;
    }
    if (address % page + size > page) echoes_ = 2;
    if (failure_) return;
    try {
        memory_.put(address, size,
                    outcome_.reads.emplace_back(Outcome::Operand{address, size, (*read_)(address, size)}).value);
    } catch (...) {
        failure_ = std::current_exception();
    }
}

void Stepper::on_block(std::uint32_t address) {
    if (!std::exchange(begun_, true)) return;
    next_block_ = address;
    unicorn::library().uc_emu_stop(engine_->get());
}

void Stepper::run_block(std::uint32_t address, std::span<const std::uint16_t> code) {
    code_ = code;
    code_at_ = next_block_ = address;
    begun_ = stray_translation_ = false;
    require(unicorn::library().uc_emu_start(engine_->get(), address, 0, 0, 0));
    if (stray_translation_) {
        ++translations_;
        translated_.erase(code_at_);
    }
}

void Stepper::put(const State& state) {
    for (std::size_t index = 0; index < state.size(); ++index) {
        if (state[index] != held_[index])
            unicorn::library().uc_reg_write(engine_->get(), unicorn_register(index), &state[index]);
    }
    held_ = state;
}

void Stepper::take() {
    std::array<int, 16> names{};
    std::array<void*, 16> values{};
    for (std::size_t index = 0; index < names.size(); ++index) {
        names[index] = unicorn_register(index);
        values[index] = &held_[index];
    }
    unicorn::library().uc_reg_read_batch(engine_->get(), names.data(), values.data(), names.size());
}

Outcome& Stepper::run(const Registers& r, const Instruction& instruction, const Words& words, const Read& read) {
    // Unicorn never takes back the memory of a block that is out of date.
    constexpr std::size_t most_translations = 50'000;
    if (!engine_ || translations_ > most_translations) restart();
    if (const auto [entry, fresh] = translated_.try_emplace(r.start, words); fresh || entry->second != words) {
        entry->second = words;
        ++translations_;
        require(
            unicorn::library().uc_ctl_remove_cache(engine_->get(), std::uint64_t{r.start}, std::uint64_t{r.start} + 1));
    }

    State state;
    std::copy(r.a.begin(), r.a.end(), std::copy(r.d.begin(), r.d.end(), state.begin()));
    state[sr] = supervisor | r.flags.ccr();
    put(state);

    // MOVEM may load every register, and keeps the flags. A jump never reaches what follows it.
    const bool gives_sr = instruction.operation != Operation::movem && !is_jump(instruction);
    const unsigned spare = spare_register(instruction.opcode);
    const unsigned length = 1 + extension_words(instruction);
    std::array<std::uint16_t, 8> code{};
    auto* end = std::copy_n(words.begin(), length, code.begin());
    if (gives_sr) *end++ = move_from_sr | spare;
    *end++ = jump_short;
    *end = landing;

    read_ = &read;
    outcome_.reads.clear();
    outcome_.writes.clear();
    outcome_.vector = 0;
    run_block(r.start, code);
    take();
    std::copy_n(held_.begin(), outcome_.registers.size(), outcome_.registers.begin());
    outcome_.target = is_jump(instruction) ? std::optional(next_block_) : std::nullopt;
    if (gives_sr && outcome_.vector == 0 && next_block_ != r.start + 2 * length) {
        held_[sr] = held_[spare] & 0xFFFF;
        outcome_.registers[spare] = state[spare];
    } else if (gives_sr) {
        // An exception or the end of a page has cut the block short.
        run_block(landing, sr_to_d0);
        take();
        held_[sr] = held_[0] & 0xFFFF;
    }
    outcome_.ccr = held_[sr] & 0x1F;
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
    return outcome_;
}

}  // namespace boardtwin::m68000

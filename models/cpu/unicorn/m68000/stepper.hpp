// Has Unicorn execute one 68000 instruction at its true address, on registers and operands that come from outside.
//
// Unicorn keeps its condition codes in a form that is only sound between its blocks, and its API does not give them.
// So each instruction is made a block of its own, which ends by copying SR into a spare register. That is possible
// because Unicorn's memory holds nothing: hooks put each word of code or data there just as it is about to be read.
#pragma once

#include <array>
#include <cstdint>
#include <exception>
#include <functional>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "models/cpu/m68000/registers.hpp"
#include "models/cpu/unicorn/engine.hpp"
#include "models/cpu/unicorn/m68000/instruction_facts.hpp"
#include "models/cpu/unicorn/m68000/scratch_memory.hpp"

namespace boardtwin::m68000 {

struct Outcome {
    struct Operand {
        std::uint32_t address = 0;
        unsigned size = 0;  ///< In bytes.
        std::uint32_t value = 0;
    };

    std::array<std::uint32_t, 16> registers{};  ///< D0 to A7.
    std::uint8_t ccr = 0;
    std::optional<std::uint32_t> target;  ///< Where a jump, a call, a return or a branch went on; even if not taken.
    int vector = 0;                       ///< Of the exception that it raised.
    std::vector<Operand> reads;
    std::vector<Operand> writes;  ///< Not yet done.
};

class Stepper {
public:
    /// May throw. run() then throws the same.
    using Read = std::function<std::uint32_t(std::uint32_t address, unsigned size)>;

    /// The instruction is at `r.start`. What is returned lasts until the next call.
    Outcome& run(const Registers& r, const Instruction& instruction, const Words& words, const Read& read);

private:
    static constexpr std::size_t sr = 16;
    using State = std::array<std::uint32_t, 17>;

    void restart();
    void put(const State& state);
    void take();
    void run_block(std::uint32_t address, std::span<const std::uint16_t> code);

    void on_fetch(std::uint32_t address, unsigned size);
    void on_read(std::uint32_t address, unsigned size);
    void on_block(std::uint32_t address);

    ScratchMemory memory_;
    std::optional<unicorn::Engine> engine_;
    State held_{};  // What Unicorn's registers are known to hold.
    std::unordered_map<std::uint32_t, Words> translated_;
    std::size_t translations_ = 0;

    // Of the present block.
    std::span<const std::uint16_t> code_;
    std::uint32_t code_at_ = 0;
    bool begun_ = false;
    bool stray_translation_ = false;
    std::uint32_t next_block_ = 0;
    int echoes_ = 0;
    const Read* read_ = nullptr;
    std::exception_ptr failure_;
    Outcome outcome_;
};

}  // namespace boardtwin::m68000

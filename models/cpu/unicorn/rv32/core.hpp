// One hart in machine mode, with the usual CLINT and a mask for its external interrupt lines.
#pragma once

#include "models/cpu/unicorn/general/core.hpp"
#include "models/cpu/unicorn/rv32/decoder.hpp"

namespace boardtwin::unicorn::rv32 {

class Hart final : public Core {
public:
    Hart(Region flash, Region ram);

    void reset() override;
    void boot() override;
    Next service() override;
    std::int64_t next_event() const override;
    void set_lines(std::uint64_t lines) override;
    bool has_masked_request() const override;
    std::string exception_name(int vector) const override;
    std::vector<Processor::Register> registers() const override;
    void set_register(std::size_t index, std::uint32_t value) override;
    const std::vector<ProgramProbe::Register>& register_set() const override;
    void read_registers(RegisterWords& values) const override;
    Place place_of(Reg reg) const override;
    bool describe(const Instruction& op, Effect& told) const override;
    bool ends_handler(const Instruction& op) const override {
        return op.kind == Instruction::Kind::system && op.operation == mret;
    }

private:
    /// One or two words of the hart's that are on the bus.
    class Window final : public soc::Device {
    public:
        enum Register : std::uint8_t { msip, mtimecmp, mtime, lines };

        Window(Hart& hart, Register first) : hart_(hart), first_(first) {}
        std::optional<std::uint32_t> peek(std::uint32_t offset) const override;
        void write(soc::Transfer& transfer) override;
        bool steady(std::uint32_t /*offset*/) const override { return first_ != mtime; }

    private:
        Hart& hart_;
        Register first_;
    };
    struct Trap {
        std::uint32_t cause = 0, value = 0;
    };
    /// All that reset gives a value.
    struct State {
        std::uint32_t mstatus = 0, mie = 0, mscratch = 0, mepc = 0, mcause = 0, mtval = 0;
        std::optional<std::uint32_t> mtvec;
        std::uint64_t mtimecmp = ~std::uint64_t{0};
        std::uint64_t time_offset = 0, cycle_offset = 0, instret_offset = 0;
        std::uint32_t lines = 0, line_enable = 0;
        std::uint32_t unserved = 0;  // The lines that have risen since the last external interrupt.
        bool msip = false, waiting = false;
        std::optional<Trap> trap;
        bool takes_external = false, in_external = false;
    };

    Decoded decode(std::uint32_t address, std::uint32_t bits) const override { return rv32::decode(address, bits); }
    void execute_system(const Instruction& op) override;
    void raise(Fault fault, std::uint32_t address) override;
    void access_csr(const Instruction& op);
    std::optional<std::uint32_t> read_csr(unsigned number) const;
    void write_csr(unsigned number, std::uint32_t value);
    void take(Trap trap);
    std::uint64_t mtime() const { return cycle + state_.time_offset; }
    std::uint32_t mip() const;

    State state_;
    std::array<Window, 4> windows_;
};

}  // namespace boardtwin::unicorn::rv32

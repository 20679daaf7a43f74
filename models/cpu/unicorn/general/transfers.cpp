// The loads and stores that the core makes itself.
#include "models/cpu/unicorn/general/core.hpp"

namespace boardtwin::unicorn {
namespace {

class HostTransfer final : public soc::Transfer {
public:
    HostTransfer(mcu::CoreState& core, Host& host) : core_(core), host_(host) {}
    void wait(int cycles) override {
        core_.cycle += cycles;
        host_.synchronise();
    }

private:
    mcu::CoreState& core_;
    Host& host_;
};

}  // namespace

std::optional<std::uint32_t> Core::target_of(const Instruction& op) const {
    if (op.kind == Instruction::Kind::branch) return op.value;
    if (op.kind == Instruction::Kind::jump) return get(op.a) + op.value;
    if (!op.loads_pc()) return std::nullopt;
    const auto value = bus.peek(address_of(op) + op.bytes() - op.size, op.size);
    return value && op.table ? pc + op.length + 2 * *value : value;
}

Core::Verdict Core::judge_transfer(const Instruction& op) {
    const bool loads = op.kind == Instruction::Kind::load;
    const std::uint32_t address = address_of(op);
    const Region* region = bus.find(address, op.bytes());
    if (region != nullptr && region->slot) {
        const std::size_t first = *region->slot + (address - region->base);
        const unsigned accesses = loads ? quiet::read : op.pushes ? quiet::push : quiet::write;
        for (unsigned i = 0; i < op.bytes(); ++i) {
            if (attention.minds(first + i, accesses)) return Verdict::minded;
        }
    } else if (op.pushes && !loads && attention.minds(bus.ram.size, quiet::push)) {
        return Verdict::minded;  // The slot after those of the RAM stands for all that is no RAM, and is never quiet.
    }
    const bool unaligned = (address & (op.size - 1)) != 0;
    if (unaligned && (traps_unaligned_ || !op.may_be_unaligned)) {
        refuse(loads ? Fault::unaligned_load : Fault::unaligned_store, address);
        return Verdict::done;
    }
    if (loads && region != nullptr && region->device == nullptr && !op.exclusive && !unaligned &&
        (!op.loads_pc() || is_plain_target(target_of(op).value_or(0), op.interworks))) {
        return Verdict::for_unicorn;
    }
    transfer(op, address);
    return Verdict::done;
}

void Core::transfer(const Instruction& op, std::uint32_t address) {
    const bool loads = op.kind == Instruction::Kind::load;
    const bool skipped = op.exclusive && !loads && !exclusive_;
    std::array<std::uint32_t, 16> values{};
    for (std::uint32_t i = 0, at = address; i < op.count && !skipped; ++i, at += op.size) {
        if (!bus.answers(at, op.size, !loads) || !permits(at)) return refuse(loads ? Fault::load : Fault::store, at);
        if (loads) {
            values[i] = load(at, op.size);
        } else {
            store(at, op.size, get(op.data[i]));
        }
    }
    if (op.step != 0) set(op.a, get(op.a) + op.step);
    if (op.exclusive) {
        set(op.to, skipped ? 1 : 0);
        exclusive_ = loads;
        waiting.spoil();
    }
    std::uint32_t next = pc + op.length;
    for (unsigned i = 0; loads && i < op.count; ++i) {
        if (op.data[i] == program_counter) {
            next = go_to(op.table ? next + 2 * values[i] : values[i], op.interworks);
        } else {
            set(op.data[i], op.sign_extends ? sign_extended(values[i], 8 * op.size) : values[i]);
        }
    }
    complete(op, next);
}

std::uint32_t Core::load(std::uint32_t address, unsigned length) {
    const Region& region = *bus.find(address, length);
    return region.device != nullptr ? access(region, address, length, std::nullopt)
                                    : bus.peek(address, length).value_or(0);
}

void Core::store(std::uint32_t address, unsigned length, std::uint32_t value) {
    const Region& region = *bus.find(address, length);
    if (region.device == nullptr) return put(region, address, length, value);
    access(region, address, length, value);
}

/// What straddles two words takes two transfers.
std::uint32_t Core::access(const Region& region, std::uint32_t address, unsigned length,
                           std::optional<std::uint32_t> value) {
    // A fault that rewires the bus meanwhile replaces the regions.
    soc::Device& device = *region.device;
    const std::uint32_t offset = address - region.base;
    const unsigned shift = offset % 4 * 8;
    const std::uint64_t lanes = ((std::uint64_t{1} << 8 * length) - 1) << shift;
    const std::uint64_t written = std::uint64_t{value.value_or(0)} << shift & lanes;
    std::uint64_t read = 0;
    host_->synchronise();
    for (unsigned word = 0; word < 2 && lanes >> 32 * word != 0; ++word) {
        HostTransfer transfer(*this, *host_);
        transfer.offset = offset / 4 * 4 + 4 * word;
        transfer.lanes = lanes >> 32 * word;
        transfer.value = written >> 32 * word;
        if (value) {
            if (!device.ignores(transfer)) waiting.spoil();
            device.write(transfer);
        } else {
            if (!device.steady(transfer.offset)) waiting.spoil();
            read |= std::uint64_t{device.read(transfer)} << 32 * word;
        }
    }
    host_->synchronise();
    return (read & lanes) >> shift;
}

}  // namespace boardtwin::unicorn

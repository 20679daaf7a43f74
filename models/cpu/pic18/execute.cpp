// The instruction loop. Each function that returns a bool gives false, with nothing changed, if an access is minded.
#include "models/cpu/pic18/core.hpp"

namespace boardtwin::pic18 {

namespace {

// What follow() gives in place of an address.
constexpr unsigned minded = file_size, finished = file_size + 1;

}  // namespace

[[gnu::always_inline]] inline void Core::finish(Opcode code, const Op& op, const Outcome& outcome, Course& next) {
    if (outcome.affected != 0) set_flags(outcome);
    if (has_destination(code) && op.to_w) file[WREG] = outcome.value;
    if (code == Opcode::mulwf) set_pair(PRODL, outcome.value);
    if (outcome.skips) next = {next.pc + op.skipped, next.cycle + op.skipped / 2};
}

/// `code` is that of `op`, as a constant, so that each instruction compiles to just its own steps.
[[gnu::always_inline]] inline bool Core::on_file(Opcode code, const Op& op, Course& next) {
    unsigned address = op.in_access_ram ? op.f : address_of(op);
    if (op.in_access_ram || (special_[address] & op.access) == 0) [[likely]] {
        const bool known = code >= Opcode::bcf && (known_bits[address] & op.k) != 0;
        if (!known && attention.minds(address, op.access)) return false;
    } else if (address = follow(op, address); address >= minded) {
        next = special_next_;
        return address == finished;
    }
    const Outcome outcome = compute(code, op.k, file[address], file[WREG], file[STATUS]);
    if (has_destination(code) ? !op.to_w : access_of(code) != reads) set(address, outcome.value);
    finish(code, op, outcome, next);
    return true;
}

/// Gives the byte of RAM that an indirect access reaches, or else runs the whole instruction.
unsigned Core::follow(const Op& op, unsigned address) {
    const Operand operand = locate(address);
    if (attention.minds(operand.address, op.access)) return minded;
    if (operand.address < ram_size) {
        set_pair(operand.pointer, operand.stepped);
        return operand.address;
    }
    step(operand, op.access);
    on_special_file(op, operand.address);
    return finished;
}

[[gnu::noinline]] void Core::on_special_file(const Op& op, unsigned address) {
    special_next_ = {pc + 2, cycle + 1};
    // ADDWF PCL leaves the latches as they are, or no table could cross a page (section 5.1.4.1).
    const bool latches_pc = op.access == reads || op.code == Opcode::movf;
    const unsigned value = (op.access & reads) != 0 ? load(address, latches_pc) : 0;
    const Outcome outcome = compute(op.code, op.k, value, file[WREG], file[STATUS]);
    // STATUS takes the flags of an instruction that sets any, and not its result (section 5.3.5).
    if ((op.access & writes) != 0 && (address != STATUS || outcome.affected == 0)) {
        store(address, outcome.value);
    }
    finish(op.code, op, outcome, special_next_);
}

bool Core::move_file(const Op& op) {
    const Operand from = locate(op.f);
    const Operand to = locate(op.target, from);
    if (attention.minds(from.address, reads) || attention.minds(to.address, writes)) return false;
    special_next_ = {pc + 4, cycle + 2};
    const unsigned value = from.address < ram_size ? file[from.address] : load(from.address, true);
    step(from, reads);
    step(to, writes);
    ++cycle;
    to.address < ram_size ? set(to.address, value) : store(to.address, value);
    return true;
}

/// A round that changed nothing will be repeated exactly, until something happens at the deadline.
std::int64_t Core::skip_rounds(std::int64_t now) {
    constexpr std::int64_t longest_round = 256;
    const std::int64_t length = now - round_.cycle;
    const bool again =
        round_.pc == pc && round_.w == file[WREG] && round_.flags == file[STATUS] && round_.depth == stack_depth();
    if (again && deadline > now && may_skip_rounds()) {
        const std::int64_t skipped = (deadline - now) / length * length;
        if (watchdog_cleared >= round_.cycle) watchdog_cleared += skipped;
        now += skipped;
    }
    // One round may take several backward branches.
    if (round_.pc == pc || round_.pc == Round{}.pc || length > longest_round) {
        round_ = {pc, now, file[WREG], file[STATUS], stack_depth()};
    }
    return now;
}

[[gnu::always_inline]] inline void Core::branch(const Op& op, Course& next) {
    const bool backward = op.target < next.pc;
    next = {op.target, next.cycle + 1};
    if (!backward) return;
    if (stirred_ == 0) {
        next.cycle = skip_rounds(next.cycle);
    } else {
        stirred_ = 0;
        round_.pc = Round{}.pc;
    }
}

[[gnu::always_inline]] inline void Core::enter_routine(const Op& op, Course& next) {
    if (op.k != 0) save_shadows();
    push_address(pc + op.size);
    calls.enter({cycle, pc, op.target, stack_depth()});
    next = {op.target, next.cycle + 1};
}

void Core::do_rare(const Op& op) {
    switch (op.code) {
        case Opcode::push: return push_address(pc + 2);
        case Opcode::pop: pop_address(); return;
        case Opcode::daw: return set_w(decimal_adjusted(file[WREG], file[STATUS]));
        case Opcode::retfie: return store(INTCON, file[INTCON] | (IPEN(file) && GIEH(file) ? GIEL : GIEH).mask());
        default: request = op.code == Opcode::sleep ? Request::sleep : Request::reset; deadline = 0;
    }
}

[[gnu::always_inline]] inline bool Core::execute(const Op& op, Course& next) {
    using enum Opcode;
    switch (op.code) {
        case addwf: return on_file(addwf, op, next);
        case addwfc: return on_file(addwfc, op, next);
        case andwf: return on_file(andwf, op, next);
        case clrf: return on_file(clrf, op, next);
        case comf: return on_file(comf, op, next);
        case cpfseq: return on_file(cpfseq, op, next);
        case cpfsgt: return on_file(cpfsgt, op, next);
        case cpfslt: return on_file(cpfslt, op, next);
        case decf: return on_file(decf, op, next);
        case decfsz: return on_file(decfsz, op, next);
        case dcfsnz: return on_file(dcfsnz, op, next);
        case incf: return on_file(incf, op, next);
        case incfsz: return on_file(incfsz, op, next);
        case infsnz: return on_file(infsnz, op, next);
        case iorwf: return on_file(iorwf, op, next);
        case movf: return on_file(movf, op, next);
        case movwf: return on_file(movwf, op, next);
        case mulwf: return on_file(mulwf, op, next);
        case negf: return on_file(negf, op, next);
        case rlcf: return on_file(rlcf, op, next);
        case rlncf: return on_file(rlncf, op, next);
        case rrcf: return on_file(rrcf, op, next);
        case rrncf: return on_file(rrncf, op, next);
        case setf: return on_file(setf, op, next);
        case subfwb: return on_file(subfwb, op, next);
        case subwf: return on_file(subwf, op, next);
        case subwfb: return on_file(subwfb, op, next);
        case swapf: return on_file(swapf, op, next);
        case tstfsz: return on_file(tstfsz, op, next);
        case xorwf: return on_file(xorwf, op, next);
        case bcf: return on_file(bcf, op, next);
        case bsf: return on_file(bsf, op, next);
        case btfsc: return on_file(btfsc, op, next);
        case btfss: return on_file(btfss, op, next);
        case btg: return on_file(btg, op, next);
        case addlw: set_w(sum(op.k, file[WREG], 0)); break;
        case andlw: set_w(logical(op.k & file[WREG])); break;
        case iorlw: set_w(logical(op.k | file[WREG])); break;
        case sublw: set_w(difference(op.k, file[WREG])); break;
        case xorlw: set_w(logical(op.k ^ file[WREG])); break;
        case movlw: file[WREG] = op.k; break;
        case mullw: set_pair(PRODL, op.k * file[WREG]); break;
        case movlb: set(BSR, op.k); break;
        case lfsr:
            set_pair(op.f, op.target);
            next = {next.pc + 2, next.cycle + 1};
            break;
        case movff:
            if (!move_file(op)) return false;
            next = special_next_;
            break;
        case branch_if_set:
            if ((file[STATUS] & op.k) != 0) branch(op, next);
            break;
        case branch_if_clear:
            if ((file[STATUS] & op.k) == 0) branch(op, next);
            break;
        case bra:
        case go_to: branch(op, next); break;
        case call:
        case rcall: enter_routine(op, next); break;
        case retlw:
            file[WREG] = op.k;
            next = {pop_address(), next.cycle + 1};
            break;
        case retfie: do_rare(op); [[fallthrough]];
        case ret:
            if (op.k != 0) restore_shadows();
            next = {pop_address(), next.cycle + 1};
            break;
        case clrwdt:
            watchdog_cleared = cycle;
            watchdog_cleared_by = pc;
            set(RCON, file[RCON] | TO.mask() | PD.mask());
            break;
        case tblrd:
        case tblwt:
            access_table(op);
            ++next.cycle;
            break;
        case nop:
        case unassigned: break;
        case push:
        case pop:
        case daw:
        case sleep:
        case Opcode::reset: do_rare(op); break;
        default: __builtin_unreachable();
    }
    return true;
}

void Core::run() {
    const Op* const ops = program.ops();
    Course at{pc, cycle};
    stirred_ = 1;
    while (at.cycle < deadline) {
        std::size_t slot = at.pc / 2;
        if (slot >= ProgramMemory::slots - 1) [[unlikely]] {
            pc = at.pc &= pc_mask;
            slot = ProgramMemory::slot_of(at.pc);
        }
        if (attention.wants(slot)) break;
        const Op& op = ops[slot];
        Course next{at.pc + 2, at.cycle + 1};
        if (!execute(op, next)) break;
        previous = at.pc;
        pc = at.pc = next.pc;
        cycle = at.cycle = next.cycle;
    }
    pc &= pc_mask;
}

}  // namespace boardtwin::pic18

// Faults inside parts: flipped bits, and values that are off.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "formats/text.hpp"
#include "harness/faults/effect.hpp"
#include "sim/board/addresses.hpp"

namespace boardtwin {
namespace {

std::optional<std::int64_t> bounded_integer(const Fault& fault, const char* key, std::int64_t least,
                                            std::int64_t most) {
    const Node* node = fault.keys.find(key);
    return node != nullptr ? std::optional(node->integer(least, most)) : std::nullopt;
}

FaultEffect flip_register(Processor& processor, std::size_t index, const Fault& fault, Dice& dice) {
    bounded_integer(fault, "bytes", 1, 1);
    struct Pending {
        std::uint32_t bits = 0;
        Subscription next_instruction;
    };
    return [&processor, index, &dice, bit = bounded_integer(fault, "bit", 0, 31),
            pending = std::make_shared<Pending>()](bool on) {
        if (!on) return;
        pending->bits ^= 1U << (bit ? *bit : dice() % 32);
        if (pending->next_instruction) return;
        pending->next_instruction =
            processor.watch_instructions(std::nullopt, [&processor, index, &due = *pending](std::uint32_t) {
                processor.set_register(index, processor.registers()[index].value ^ std::exchange(due.bits, 0));
                due.next_instruction.reset();
            });
    };
}

FaultEffect flip_memory(Board& board, std::uint32_t first, const Fault& fault, Dice& dice) {
    Processor& processor = *board.processor();
    const std::int64_t bytes = bounded_integer(fault, "bytes", 1, 1 << 24).value_or(1);
    for (const std::uint32_t address : {first, static_cast<std::uint32_t>(first + bytes - 1)}) {
        if (!can_poke(processor, address)) {
            fault.refuse("there is no memory at " + address_text(board, address),
                         "bits flip in RAM, ROM and registers");
        }
    }
    return [&processor, first, bytes, &dice, bit = bounded_integer(fault, "bit", 0, 7)](bool on) {
        if (!on) return;
        const auto address = static_cast<std::uint32_t>(first + dice() % bytes);
        processor.poke(address, processor.peek(address).value_or(0) ^ 1U << (bit ? *bit : dice() % 8));
    };
}

Setting setting_for(const Part& part, const ParameterSpec& spec, double value, const Location& where) {
    return {part.name(), spec.name, format_in_full(value, spec.unit), where};
}

/// Scales whatever the parameter holds at the time, so that faults and `set` steps add up.
FaultEffect scale(Board& board, const Part& part, const ParameterSpec& spec, double factor, const Location& where) {
    return [&board, &part, &spec, factor, where](bool on) {
        const double value = part.parameters().number(spec.name) * (on ? factor : 1 / factor);
        board.set(setting_for(part, spec, std::clamp(value, spec.least, spec.most), where));
    };
}

FaultEffects tolerances(Board& board, const Fault& fault, Dice& dice) {
    const double most = parse_error(fault.subject);
    if (most <= 0 || most >= 1) fault.refuse("there is no such tolerance", "give more than 0 and less than 100%");
    std::vector<const Part*> parts;
    if (const Node* of = fault.keys.find("of")) {
        for (const std::string& name : split_names(joined_text(*of))) parts.push_back(&board.part(name, of->where));
    } else {
        for (const auto& part : board.parts()) parts.push_back(part.get());
    }
    FaultEffects effects;
    for (const Part* part : parts) {
        for (const ParameterSpec& spec : part->type().parameters) {
            if (!is_component_value(spec)) continue;
            const double factor = 1 + most * (2 * throw_fraction(dice) - 1);
            effects.push_back(scale(board, *part, spec, factor, fault.subject.where));
        }
    }
    if (effects.empty()) {
        fault.refuse("there is no resistance, inductance or capacitance to vary", "use `value` for other parameters");
    }
    return effects;
}

}  // namespace

double parse_error(const Node& node) {
    const std::string text = to_lower(trim(node.text()));
    if (!text.ends_with("ppm")) return parse_quantity(node.text(), Unit::ratio, node.where);
    return parse_quantity(text.substr(0, text.size() - 3), Unit::ratio, node.where) * 1e-6;
}

bool is_component_value(const ParameterSpec& spec) {
    return spec.adjustable && (spec.unit == Unit::ohm || spec.unit == Unit::henry || spec.unit == Unit::farad);
}

const ParameterSpec* rate_parameter(const PartType& type) {
    for (const ParameterSpec& spec : type.parameters) {
        if (spec.adjustable && (spec.unit == Unit::hertz || spec.unit == Unit::baud)) return &spec;
    }
    return nullptr;
}

FaultEffects flip_effects(Session& session, const Fault& fault, Dice& dice) {
    Processor& processor = session.processor(fault.subject.where);
    const std::vector<Processor::Register> registers = processor.registers();
    for (std::size_t index = 0; index < registers.size(); ++index) {
        if (same_name(registers[index].name, trim(fault.subject.text()))) {
            return {flip_register(processor, index, fault, dice)};
        }
    }
    return {flip_memory(session.board(), session.data_address(fault.subject), fault, dice)};
}

FaultEffects value_effects(Board& board, const Fault& fault, Dice& dice) {
    if (fault.kind == Fault::Kind::tolerance) return tolerances(board, fault, dice);
    const Location& where = fault.subject.where;
    const bool clock = fault.kind == Fault::Kind::clock;
    const Setting named =
        clock ? Setting{std::string(trim(fault.subject.text()))} : Setting::from(fault.subject.text(), "", where, {});
    const Part& part = board.part(named.part, where);

    const ParameterSpec* spec = clock ? rate_parameter(part.type()) : nullptr;
    std::vector<std::string> names;
    for (const ParameterSpec& each : part.type().parameters) {
        if (each.kind != ParameterSpec::Kind::quantity) continue;
        names.push_back(each.name);
        if (same_name(each.name, named.parameter)) spec = &each;
    }
    if (spec == nullptr && clock) fault.refuse(part.name() + " has no frequency", "name an oscillator or a terminal");
    if (spec == nullptr) {
        fault.refuse(fmt::format("{} has no quantity '{}'", part.name(), named.parameter),
                     names.empty() ? "it has none" : suggest(named.parameter, names));
    }
    const Node& error = fault.keys.at("error");
    const double factor = 1 + parse_error(error);
    if (factor <= 0) throw InputError(error.where, "the error leaves nothing of the value", "give more than -100%");
    board.check(setting_for(part, *spec, part.parameters().number(spec->name) * factor, error.where));
    return {scale(board, part, *spec, factor, where)};
}

}  // namespace boardtwin

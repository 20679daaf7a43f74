// The function that executes each opcode, and the means of picking one from a family of templates.
#pragma once

#include <array>
#include <cstddef>
#include <utility>

#include "models/cpu/m68000/encoding.hpp"
#include "models/cpu/m68000/machine.hpp"

namespace boardtwin::m68000 {

using HandlerTable = std::array<Handler, 0x10000>;

Handler handler_for(const Instruction& instruction);
/// Each entry is filled in when its opcode first runs.
const HandlerTable& handler_table();

// One for each file of instructions. They return null for an instruction that is not theirs.
Handler arithmetic_handler(const Instruction& instruction);
Handler bit_handler(const Instruction& instruction);
Handler flow_handler(const Instruction& instruction);
Handler move_handler(const Instruction& instruction);
Handler multiply_handler(const Instruction& instruction);
Handler shift_handler(const Instruction& instruction);
Handler system_handler(const Instruction& instruction);
Handler transfer_handler(const Instruction& instruction);
Handler unary_handler(const Instruction& instruction);

/// Turns a value into a template argument: returns make.operator()<value>(), for the first `Count` values of T.
template <std::size_t Count, typename T, typename Make>
Handler pick(T value, Make make) {
    constexpr auto last = static_cast<T>(Count - 1);
    if constexpr (Count > 1) {
        if (value != last) return pick<Count - 1>(value, make);
    }
    return make.template operator()<last>();
}

template <typename Make>
Handler pick_size(Size size, Make make) {
    return pick<3>(size, make);
}

namespace detail {
template <ModeSet Allowed, typename Make, Mode M>
constexpr Handler if_allowed() {
    if constexpr (modes::has(Allowed, M)) return Make().template operator()<M>();
    return nullptr;
}

template <ModeSet Allowed, typename Make, std::size_t... I>
constexpr std::array<Handler, mode_count> by_mode(std::index_sequence<I...> /*modes*/) {
    return {if_allowed<Allowed, Make, static_cast<Mode>(I)>()...};
}
}  // namespace detail

/// Like pick(), but instantiates only the modes in `Allowed`, and at compile time: `Make` cannot capture.
template <ModeSet Allowed, typename Make>
Handler pick_mode(Mode mode, Make /*make*/) {
    static constexpr auto table = detail::by_mode<Allowed, Make>(std::make_index_sequence<mode_count>());
    return table[static_cast<std::size_t>(mode)];
}

}  // namespace boardtwin::m68000

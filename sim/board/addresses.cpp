#include "sim/board/addresses.hpp"

#include <fmt/format.h>

#include <cctype>

#include "formats/address_space.hpp"
#include "formats/text.hpp"
#include "sim/bus/port.hpp"
#include "sim/program_probe.hpp"

namespace boardtwin {
namespace {

const PartType& cpu_type(const Board& board) {
    static const PartType none;
    return board.processor() != nullptr ? dynamic_cast<const Part&>(*board.processor()).type() : none;
}

bool is_number(std::string_view text) {
    return text.empty() || text[0] == '$' || std::isdigit(static_cast<unsigned char>(text[0])) != 0;
}

std::string prefixed(const AddressSpace& memory, std::uint32_t address) {
    const int digits = space::offset_of(memory.last) > 0xFFF ? 4 : space::offset_of(memory.last) > 0xFF ? 3 : 2;
    return fmt::format("{}:${:0{}X}", memory.prefix, space::offset_of(address), digits);
}

std::string list_of_spaces(const PartType& cpu) {
    std::vector<std::string> items;
    items.reserve(cpu.spaces.size());
    for (const AddressSpace& memory : cpu.spaces) {
        items.push_back(
            fmt::format("{} to {} ({})", prefixed(memory, memory.first), prefixed(memory, memory.last), memory.name));
    }
    return fmt::format("the {} has {}", cpu.name, fmt::join(items, ", "));
}

std::uint32_t find_prefixed(const PartType& cpu, std::string_view text, const Location& where) {
    const std::size_t colon = text.find(':');
    const std::uint32_t offset = parse_address(trim(text.substr(colon + 1)), where);
    for (const AddressSpace& memory : cpu.spaces) {
        const std::uint32_t from_first = offset - space::offset_of(memory.first);
        if (same_name(trim(text.substr(0, colon)), memory.prefix) && from_first <= memory.last - memory.first) {
            return memory.first + from_first;
        }
    }
    throw InputError(where, fmt::format("there is no address {}", text), list_of_spaces(cpu));
}

std::uint32_t find_named(const Board& board, std::string_view name, const Location& where) {
    if (const Symbol* symbol = board.symbols().find(name)) return symbol->value;
    std::vector<std::string> names;
    for (const Symbol& symbol : board.symbols().all()) names.push_back(symbol.name);
    const bool no_symbols = names.empty();
    for (const RegisterSpec& spec : cpu_type(board).registers) {
        if (same_name(spec.name, name)) return spec.offset;
        names.push_back(spec.name);
    }
    throw InputError(where, fmt::format("unknown symbol '{}'", name),
                     no_symbols ? "the firmware has no symbols: use an ELF file, or put NAME.sym, NAME.L68, NAME.lst "
                                  "or NAME.map beside it"
                                : suggest(name, names));
}

}  // namespace

std::string address_text(const Board& board, std::uint32_t address) {
    for (const AddressSpace& memory : cpu_type(board).spaces) {
        if (address >= space::data && address >= memory.first && address <= memory.last) {
            return prefixed(memory, address);
        }
    }
    return fmt::format("${:06X}", address);
}

std::string register_name(const Board& board, std::uint32_t address) {
    for (const RegisterSpec& spec : cpu_type(board).registers) {
        if (spec.offset == address) return spec.name;
    }
    return "";
}

std::uint32_t find_address(const Board& board, std::string_view text, const Location& where) {
    text = trim(text);
    if (is_number(text)) return parse_address(text, where);
    if (text.size() > 1 && trim(text.substr(1)).starts_with(':') && !cpu_type(board).spaces.empty()) {
        return find_prefixed(cpu_type(board), text, where);
    }
    const std::size_t plus = text.find('+');
    return find_named(board, trim(text.substr(0, plus)), where) +
           (plus != std::string_view::npos ? parse_address(text.substr(plus + 1), where) : 0);
}

std::uint32_t find_data_address(const Board& board, std::string_view text, const Location& where) {
    const std::uint32_t address = find_address(board, text, where);
    if (is_number(trim(text)) && !cpu_type(board).spaces.empty()) {
        throw InputError(where, fmt::format("{} does not say which memory is meant", trim(text)),
                         list_of_spaces(cpu_type(board)));
    }
    return address;
}

bool can_poke(Processor& cpu, std::uint32_t address) {
    ProgramProbe* probe = cpu.program_probe();
    const PortSpec* port = probe != nullptr ? probe->locate(address, false).port : nullptr;
    // Some registers take a poke too. Writing back what is there changes nothing.
    return (port != nullptr && port->is_memory()) || cpu.poke(address, cpu.peek(address).value_or(0));
}

}  // namespace boardtwin

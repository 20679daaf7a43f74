// The listings of MPASM and gpasm for the PIC18. Their symbol table does not say what a name stands for, so that is
// taken from the source: how the name is defined, and whether an instruction uses it as a file register.
#include <map>
#include <set>

#include "formats/address_space.hpp"
#include "formats/scan.hpp"
#include "formats/symbols/readers.hpp"

namespace boardtwin::formats {
namespace {

class MpasmSource {
public:
    void read(std::string_view line) {
        constexpr std::size_t line_number_at = 22, source_at = 28;
        if (line.size() <= source_at || !(is_digit(line[line_number_at]) || line[source_at - 2] == 'M')) return;
        std::string_view source = line.substr(source_at);
        source = source.substr(0, source.find(';'));
        const std::string_view first = take_name(source);
        const std::optional<std::uint64_t> location = parse_hex(line.substr(0, 6));
        if (in_block_) return read_block(first, source);
        if (read_statement(first, source)) return;
        const std::string_view second = take_name(source);
        if (same_name(second, "res")) variables_.insert(first);
        if (is_one_of(second, "equ set") || !location) {
            constants_.insert(first);
        } else {
            labels_.emplace(first, *location);
        }
        read_statement(second, source);
    }

    /// Its addresses are for the linker to settle.
    bool is_relocatable() const { return relocatable_; }

    /// Nothing for the names of an include file that is not listed, unless they are used as file registers.
    std::optional<Symbol> classify(std::string_view name, std::uint32_t value) const {
        constexpr std::uint32_t file_size = 0x1000;
        const auto label = labels_.find(name);
        const bool is_label = label != labels_.end() && label->second == value;
        if (value < file_size && (variables_.contains(name) || (!is_label && operands_.contains(name)))) {
            return Symbol{std::string(name), space::data + value, Symbol::Kind::data};
        }
        if (is_label && value >= space::pic_eeprom_in_image) {
            return Symbol{std::string(name), space::eeprom + value - space::pic_eeprom_in_image, Symbol::Kind::data};
        }
        if (!is_label && !constants_.contains(name)) return std::nullopt;
        return Symbol{std::string(name), value, is_label ? Symbol::Kind::code : Symbol::Kind::constant};
    }

private:
    static std::string_view take_name(std::string_view& text) {
        const auto is_part = [](char c) { return is_letter(c) || is_digit(c) || c == '_' || c == '?' || c == '.'; };
        const auto* start = std::find_if(text.begin(), text.end(), is_part);
        const std::string_view name(start, std::find_if_not(start, text.end(), is_part));
        text = {name.end(), text.end()};
        return name;
    }

    void read_block(std::string_view name, std::string_view rest) {
        in_block_ = !same_name(name, "endc");
        while (!name.empty()) {
            variables_.insert(name);
            rest.remove_prefix(std::min(rest.find(','), rest.size()));
            name = take_name(rest);
        }
    }

    /// False if `word` is none of the instructions and directives that matter here, and so may be a label.
    bool read_statement(std::string_view word, std::string_view operands) {
        constexpr std::string_view on_file =
            "addwf addwfc andwf clrf comf cpfseq cpfsgt cpfslt decf decfsz dcfsnz incf incfsz infsnz iorwf movf movff "
            "movwf mulwf negf rlcf rlncf rrcf rrncf setf subfwb subwf subwfb swapf tstfsz xorwf bcf bsf btfsc btfss "
            "btg";
        if (same_name(word, "cblock")) return in_block_ = true;
        if (is_one_of(word, "code code_pack udata udata_acs udata_ovr idata idata_acs")) return relocatable_ = true;
        const bool first = is_one_of(word, on_file);
        const bool second = is_one_of(word, "movff lfsr");
        if (first) operands_.insert(take_name(operands));
        operands.remove_prefix(std::min(operands.find(','), operands.size()));
        if (second) operands_.insert(take_name(operands));
        return first || second;
    }

    std::map<std::string_view, std::uint64_t> labels_;
    std::set<std::string_view> constants_, variables_, operands_;
    bool in_block_ = false;
    bool relocatable_ = false;
};

}  // namespace

std::optional<std::vector<Symbol>> parse_mpasm_listing(std::string_view text) {
    const std::string_view heading = text.substr(0, 1000);
    if (!contains(heading, "OBJECT CODE") || !(contains(heading, "gpasm") || contains(heading, "MPASM"))) {
        return std::nullopt;
    }
    MpasmSource source;
    LineReader lines(text);
    while (lines.next() && trim(lines.line()) != "SYMBOL TABLE") source.read(lines.line());
    std::vector<Symbol> symbols;
    while (!source.is_relocatable() && lines.next()) {
        std::string_view rest = lines.line();
        const std::string_view name = take_word(rest);
        const std::optional<std::uint64_t> value = rest.size() == 8 ? parse_hex(rest) : std::nullopt;
        if (auto symbol = value ? source.classify(name, *value) : std::nullopt) symbols.push_back(std::move(*symbol));
    }
    return symbols;
}

}  // namespace boardtwin::formats

// What a kind of part declares about itself, once. Validation, checks, traces and `boardtwin parts` read this.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "formats/error.hpp"
#include "formats/quantity.hpp"
#include "sim/datasheet.hpp"

namespace boardtwin {

enum class PinKind : std::uint8_t {
    input,
    output,
    tri_state,
    open_drain,  ///< Only pulls low; may also be read.
    bidirectional,
    passive,  ///< A resistor's end or a switch's contact.
    analog_in,
    analog_out,
    loop_in,  ///< A current loop, whose net carries amperes.
    loop_out
};

enum class Family : std::uint8_t { none, ls, hc, cmos, nmos, rs232 };

/// Who wins a net. Any two that disagree, if both are stronger than a pull, are in contention, unless one overrides.
enum class Strength : std::uint8_t { pull, mos, push_pull, supply, overriding };

struct FamilySpec {
    std::string_view name;
    Strength strength;
    Voltage low, high;                            ///< Typical output levels.
    Voltage rising_threshold, falling_threshold;  ///< Where an input on an analog net switches.
};
const FamilySpec& spec_of(Family family);
std::string_view name_of(PinKind kind);

struct PinSpec {
    std::string name;  ///< A declaration may give a range, "D0..D7", or several names with spaces between.
    PinKind kind = PinKind::input;
    Family family = Family::none;

    /// The registry fills these in.
    int section = 0;            ///< Counts from 1 in PartType::sections; 0 is a pin that serves the whole part.
    std::vector<Limit> limits;  ///< At most one of a rating: the type's, or else the family's.
};

struct ParameterSpec {
    enum class Kind : std::uint8_t { quantity, integer, choice, path };

    std::string name;
    Kind kind = Kind::quantity;
    std::string initial;
    std::string summary;
    Unit unit = Unit::ratio;
    double least = 0;
    double most = 0;
    std::vector<std::string> choices;
    bool adjustable = true;  ///< May be set while the board runs.

    ParameterSpec fixed() const;
    /// "1 Hz to 1 GHz", "even, odd"
    std::string range() const;
};

ParameterSpec quantity_parameter(std::string name, std::string initial, Unit unit, double least, double most,
                                 std::string summary);
ParameterSpec integer_parameter(std::string name, std::string initial, std::int64_t least, std::int64_t most,
                                std::string summary);
ParameterSpec choice_parameter(std::string name, std::vector<std::string> choices, std::string summary);
ParameterSpec path_parameter(std::string name, std::string summary);

struct RegisterSpec {
    std::string name;
    std::uint32_t offset = 0;  ///< Of a CPU's own register: its address.
    std::string access;
    std::string summary;
};

class Part;
class Parameters;
struct PartContext;

struct PartType {
    std::string name;
    std::vector<std::string> aliases;
    std::string summary;
    std::string not_modelled;
    std::vector<PinSpec> pins;
    std::vector<ParameterSpec> parameters;
    std::vector<RegisterSpec> registers;
    /// The pins of each gate or channel that may be left unused. One is in use if an output of it leads somewhere.
    std::vector<std::string> sections;
    std::vector<Limit> limits;  ///< Where the pins' families do not say it all. A later one replaces an earlier one.
    BusSpec bus;                ///< Of a CPU.
    GdbSpec gdb;                ///< Of a CPU.
    std::vector<AddressSpace> spaces;  ///< Of a CPU with several memories. The first that fits names an address.
    bool off_board = false;            ///< An instrument, with a supply of its own.
    /// Of a part whose parameters can make it large: the bytes that it holds.
    std::function<std::int64_t(const Parameters&)> memory;
    std::function<std::unique_ptr<Part>(const PartContext&)> make;
};

/// The `make` of a part whose constructor takes the context and then `args`.
template <typename Model, typename... Args>
auto maker(Args... args) {
    return [=](const PartContext& context) { return std::make_unique<Model>(context, args...); };
}

class PartRegistry {
public:
    /// Expands the ranges in the pin declarations, and gives each pin its section and limits.
    void add(PartType type);
    const PartType& find(std::string_view name, const Location& where) const;
    const std::vector<PartType>& all() const { return types_; }

private:
    std::vector<PartType> types_;
};

/// The names and ranges of a list that spaces or commas separate.
std::vector<std::string> split_names(std::string_view text);
using NameTest = std::function<bool(const std::string&)>;
/// "A1..A3 RW" gives A1, A2, A3, RW. The number may stand anywhere in the name ("1Y..4Y"), and may count down.
/// "P08..P10" gives P8, P9, P10, but keeps the zeros of each name that `exists` with them.
std::vector<std::string> expand_names(std::string_view text, const Location& where, const NameTest& exists = {});

}  // namespace boardtwin

#include "api/user_types.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "api/user_part.hpp"
#include "formats/text.hpp"
#include "harness/scenario/scenario.hpp"
#include "models/catalogue.hpp"

namespace boardtwin {
namespace {

PinSpec declared_pins(const api::PinDeclaration& pins, const Location& where) {
    constexpr std::array kinds{PinKind::input,         PinKind::output,    PinKind::tri_state, PinKind::open_drain,
                               PinKind::bidirectional, PinKind::analog_in, PinKind::analog_out};
    constexpr std::array families{Family::ls, Family::hc, Family::cmos, Family::nmos};
    const Family family = families[parse_choice(pins.family, {"ls", "hc", "cmos", "nmos"}, "logic family", where)];
    return {pins.names, kinds.at(static_cast<std::size_t>(pins.kind)),
            pins.kind >= api::PinKind::analog_in ? Family::none : family};
}

ParameterSpec declared_parameter(const api::ParameterDeclaration& given, const Location& where) {
    using Kind = ParameterSpec::Kind;
    if (same_name(given.name, "type") || same_name(given.name, "pins")) {
        throw InputError(where, fmt::format("a parameter cannot be called '{}'", given.name),
                         "board files use that key");
    }
    ParameterSpec spec{given.name, Kind::quantity, given.initial, given.summary, Unit::ratio, given.least, given.most};
    if (!given.choices.empty()) {
        spec.kind = Kind::choice;
        spec.choices = given.choices;
    } else if (!given.unit.empty()) {
        constexpr std::array units{Unit::second, Unit::hertz, Unit::volt,  Unit::ampere,
                                   Unit::ohm,    Unit::farad, Unit::henry, Unit::ratio};
        spec.unit = units[parse_choice(given.unit, {"s", "Hz", "V", "A", "ohm", "F", "H", "integer"}, "unit", where)];
        if (spec.unit == Unit::ratio) spec.kind = Kind::integer;
    }
    return spec;
}

/// Names that a board file could not tell apart, or could not write.
class DistinctNames {
public:
    DistinctNames(const char* what, Location where) : what_(what), where_(std::move(where)) {}

    void add(const std::string& name) {
        if (name.empty() || printable(name) != name || name.find(' ') != std::string::npos) {
            throw InputError(where_, fmt::format("a {} cannot be called {}", what_, excerpt(name)), "give it one word");
        }
        if (!has(name)) return void(names_.insert(to_lower(name)));
        throw InputError(where_, fmt::format("the {} {} is declared twice", what_, excerpt(name)),
                         "letter case does not tell names apart");
    }
    bool has(const std::string& name) const { return names_.contains(to_lower(name)); }

private:
    const char* what_;
    Location where_;
    std::set<std::string> names_;
};

PartType declared_type(const api::PartType& given, const std::function<void()>& on_throw) {
    const Location where{given.name};
    if (!given.make) throw InputError(where, "this part type has no `make`", "give a function that makes the part");
    PartType type{.name = given.name, .summary = given.summary};
    DistinctNames pins("pin", where), parameters("parameter", where);
    for (const api::PinDeclaration& group : given.pins) {
        for (const std::string& name : expand_names(group.names, where)) pins.add(name);
        type.pins.push_back(declared_pins(group, where));
    }
    for (const api::ParameterDeclaration& parameter : given.parameters) {
        parameters.add(parameter.name);
        type.parameters.push_back(declared_parameter(parameter, where));
    }
    const Parameters initial_values_are_checked(type);
    type.make = [make = given.make, on_throw](const PartContext& context) {
        return make_user_part(context, make, on_throw);
    };
    return type;
}

}  // namespace

PartRegistry catalogue_with(const std::vector<api::PartType>& types, const std::function<void()>& on_throw) {
    PartRegistry registry;
    DistinctNames names("part type", {});
    for (const api::PartType& type : types) {
        names.add(type.name);
        registry.add(declared_type(type, on_throw));
    }
    for (const PartType& type : catalogue().all()) {
        if (!names.has(type.name)) registry.add(type);
    }
    return registry;
}

}  // namespace boardtwin

// Everything about a part comes from its declaration.
#include "harness/schema/builder.hpp"
#include "harness/schema/schemas.hpp"

namespace boardtwin::schema {
namespace {

Names names_of(const PartType& type) {
    Names names{type.name};
    names.insert(names.end(), type.aliases.begin(), type.aliases.end());
    return names;
}

Json parameter(const ParameterSpec& spec) {
    using enum ParameterSpec::Kind;
    if (spec.kind == path) return described(spec.summary, refer_to("text"));
    const std::string help = fmt::format("{} ({}; by default {})", spec.summary, spec.range(), spec.initial);
    if (spec.kind == choice) return described(help, schema::choice(spec.choices));
    return described(help, refer_to(spec.kind == integer ? "integer" : kind_of(spec.unit)))
        .add("minimum", spec.least)
        .add("maximum", spec.most);
}

Json pins_of(const PartType& type) {
    Names names;
    for (const PinSpec& pin : type.pins) names.push_back(pin.name);
    const std::string list = fmt::format("Its pins are {}", fmt::join(names, " "));
    // A range may end in a bare number, as A0..7 does.
    const std::string pattern = fmt::format(R"(^({}(\s*\.\.\s*[^\s,]+)?([\s,]+|$))+$)", any_spelling(names));
    return map_of(refer_to("names")).add("description", list).add("propertyNames", matching(pattern, list));
}

Json rule_for(const PartType& type) {
    Json properties = Json::object({{"type", true}, {"bus", true}, {"pins", pins_of(type)}});
    for (const ParameterSpec& spec : type.parameters) properties.add(spec.name, parameter(spec));
    const Json is_of_type =
        Json::object({{"required", Names{"type"}}, {"properties", Json::object({{"type", choice(names_of(type))}})}});
    return Json::object(
        {{"if", is_of_type},
         {"then",
          Json::object({{"description", type.summary}, {"properties", properties}, {"additionalProperties", false}})}});
}

Json any_part(const PartRegistry& registry) {
    Names types;
    for (const PartType& type : registry.all()) {
        for (const std::string& name : names_of(type)) types.push_back(name);
    }
    const Json common = Json::object(
        {{"type", described("The kind of part; `boardtwin parts` lists them", choice(types))},
         {"pins", Json::object({{"description", "Pins, and the nets that they are on, as in A0..A12: A1..A13"}})},
         {"bus", described("Joins each unlisted pin to this part's pin of the same name", refer_to("text"))}});
    return Json::object({{"type", "object"},
                         {"required", Names{"type"}},
                         {"properties", common},
                         {"allOf", Json::lines(registry.all(), rule_for)}});
}

}  // namespace

Json of_board(const PartRegistry& registry) {
    Json definitions = basic_definitions();
    const Json name = matching("^[-A-Za-z0-9_#]{1,64}$", "Use up to 64 letters, digits and the signs _-#");
    definitions.add("parts", Json::object({{"type", "object"},
                                           {"minProperties", 1},
                                           {"propertyNames", name},
                                           {"additionalProperties", any_part(registry)}}));
    const Json root = record({{"format", "format", "The version of this file's format"},
                              {"description", "text", "What the board is"},
                              {"firmware", "text", "The default image: a file, or a built-in program as BOARD/NAME"},
                              {"binary_base", "integer", "Where a raw binary is loaded"},
                              {"parts", "parts", "The chips and instruments, by name"}},
                             {"parts"});
    return document("boardtwin board", root, definitions);
}

}  // namespace boardtwin::schema

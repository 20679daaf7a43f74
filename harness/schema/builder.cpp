#include "harness/schema/builder.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <cstring>
#include <set>
#include <stdexcept>

#include "formats/scan.hpp"
#include "harness/data_files.hpp"
#include "harness/faults/fault_syntax.hpp"
#include "sim/part_type.hpp"

namespace boardtwin::schema {
namespace {

struct QuantityKind {
    std::string_view name;
    const char* symbols;  ///< Empty where a plain number will do.
    const char* examples;
};

/// In the order of Unit.
constexpr std::array<QuantityKind, 9> quantity_kinds{{
    {"ratio", "", "0.5, 50% or -12dB"},
    {"time", "s sec second min minute h hr hour", "250ms or 2s"},
    {"frequency", "Hz hertz", "440Hz or 8MHz"},
    {"voltage", "V volt volts", "5V or 200mV"},
    {"current", "A amp amps ampere amperes", "5mA"},
    {"resistance", "", "220R or 4.7k"},
    {"capacitance", "F farad farads", "47uF"},
    {"inductance", "H henry henries", "10mH"},
    {"baud", "", "9600 or 38.4k"},
}};

Json of_type(const Json& type) { return Json::object({{"type", type}}); }

/// Leaves the prefix to the product.
Json quantity(const QuantityKind& kind) {
    const Names symbols = split_names(kind.symbols);
    const std::string complaint = fmt::format("Write it like {}", kind.examples);
    const std::string number = "^\\s*[-+\u2212]?[0-9.]";
    if (symbols.empty()) return any_of({of_type("number"), matching(number, complaint)});
    // The digits after a symbol are for 3V3.
    const std::string pattern = fmt::format(R"({}.*{}[0-9]*\s*$|^\s*[0.]+\s*$)", number, any_spelling(symbols));
    return any_of({matching(pattern, complaint), Json::object({{"const", 0}})});
}

/// That a map has one subject, and only the keys that go with it.
void add_subjects(Json& map, const std::vector<Key>& keys) {
    std::set<std::string, std::less<>> bound;
    for (const Key& key : keys) {
        if (key.companions == nullptr) continue;
        bound.emplace(key.name);
        for (const std::string& name : split_names(key.companions)) bound.insert(name);
    }
    if (bound.empty()) return;

    std::vector<Json> subjects;
    Json dependencies = Json::object();
    for (const Key& subject : keys) {
        if (subject.companions == nullptr) continue;
        Names allowed = split_names(subject.companions);
        for (const Key& key : keys) {
            if (&key == &subject || !bound.contains(key.name)) allowed.emplace_back(key.name);
        }
        subjects.push_back(Json::object({{"required", Json::array({subject.name})}}));
        dependencies.add(subject.name, Json::object({{"propertyNames", Json::object({{"enum", allowed}})}}));
    }
    map.add("anyOf", subjects).add("dependencies", dependencies);
}

Json fault() {
    std::vector<Key> keys{
        {"open", "names", "Parts these pins from their nets, or all the pins of these nets"},
        {"stuck", "names", "Holds these nets or pins at `level`"},
        {"short", "names", "Joins these nets"},
        {"delay", "names", "Makes every edge of these nets or pins late, `by` a time"},
        {"glitch", "names", "Upsets these nets or pins for `width`"},
        {"flip", "text", "Flips a bit at this address or symbol, or in this register"},
        {"ramp", "time", "The supply takes this long to rise"},
        {"brown_out", "voltage", "The supply falls to this voltage"},
        {"clock", "text", "The frequency or baud rate of this part is off by `error`"},
        {"value", "text", "This PART.PARAMETER is off by `error`"},
        {"tolerance", "ratio", "Resistances, inductances and capacitances are drawn within this, by the seed"},
        {"at", "time", "When it begins"},
        {"for", "time", "How long it lasts; by default for ever"},
        {"every", "time", "The mean gap between episodes"},
        {"width", "time", "How long an episode lasts"},
        {"level", "text", "high, low, or a voltage"},
        {"by", "time", "The delay"},
        {"bit", "integer", "Which bit; by default the seed picks one"},
        {"bytes", "integer", "The seed picks a byte among this many"},
        {"error", "ratio", "Such as 500ppm or -60%"},
        {"of", "names", "The parts; by default all"},
    };
    for (const FaultSyntax& syntax : fault_syntax) key_named(keys, syntax.key).companions = syntax.other_keys;
    return record(keys);
}

}  // namespace

Json refer_to(std::string_view kind) { return Json::object({{"$ref", fmt::format("#/definitions/{}", kind)}}); }

Json described(std::string_view help, const Json& value) {
    // Draft 7 ignores whatever stands beside a $ref.
    return Json::object({{"description", help}, {"allOf", Json::array({value})}});
}

Json any_of(const std::vector<Json>& choices) { return Json::object({{"anyOf", choices}}); }
Json list_of(const Json& item) { return of_type(Names{"array", "null"}).add("items", item); }
Json one_or_list_of(const Json& item) { return any_of({item, list_of(item)}); }
Json map_of(const Json& value) { return of_type(Names{"object", "null"}).add("additionalProperties", value); }

Json record(const std::vector<Key>& keys, const Names& required) {
    Json properties = Json::object();
    for (const Key& key : keys) properties.add(key.name, described(key.help, refer_to(key.kind)));
    Json map = of_type("object").add("properties", properties).add("additionalProperties", false);
    if (!required.empty()) map.add("required", required);
    add_subjects(map, keys);
    return map;
}

Key& key_named(std::vector<Key>& keys, std::string_view name) {
    for (Key& key : keys) {
        if (key.name == name) return key;
    }
    throw std::logic_error(fmt::format("harness/schema does not describe `{}`", name));
}

std::string any_spelling(const Names& names) {
    std::string pattern;
    for (const std::string& name : names) {
        pattern += pattern.empty() ? "(" : "|";
        for (const unsigned char c : name) {
            if (std::isalpha(c) != 0) {
                pattern += fmt::format("[{:c}{:c}]", std::toupper(c), std::tolower(c));
            } else if (c == '-' || c == '_') {
                pattern += "[-_ ]";
            } else {
                pattern += fmt::format("{}{:c}", std::strchr("^$\\.*+?()[]{}|", c) != nullptr ? "\\" : "", c);
            }
        }
    }
    return pattern + ")";
}

Json matching(const std::string& pattern, std::string_view complaint) {
    // The last is what the YAML language server shows.
    return of_type("string").add("pattern", pattern).add("patternErrorMessage", complaint);
}

Json choice(const Names& names) {
    // Editors offer the first list. YAML takes 6264 for a number, and `on` perhaps for true.
    std::vector<Json> values(names.begin(), names.end());
    for (const std::string& name : names) {
        if (std::all_of(name.begin(), name.end(), formats::is_digit)) values.emplace_back(std::stoll(name));
    }
    for (const bool truth : {true, false}) {
        const auto means = [&](const std::string& name) {
            return formats::is_one_of(name, truth ? "true yes on" : "false no off");
        };
        if (std::any_of(names.begin(), names.end(), means)) values.emplace_back(truth);
    }
    return any_of({Json::object({{"enum", values}}),
                   matching(fmt::format(R"(^\s*{}\s*$)", any_spelling(names)), "This is not one of the choices")});
}

Json board_name() {
    Names names;
    for (const std::filesystem::path& file : built_in_boards()) names.push_back(file.stem());
    return any_of({choice(names), matching(R"([./\\])", "Name a built-in board, or a board file")});
}

std::string_view kind_of(Unit unit) { return quantity_kinds.at(static_cast<std::size_t>(unit)).name; }

Json basic_definitions() {
    const Json whole =
        matching(R"(^\s*[-+]?((0[Xx]|\$)[0-9A-Fa-f]+|(0[Bb]|%)[01]+|[0-9]+)\s*([KkMm]([Ii]?[Bb])?)?\s*$)",
                 "Write a whole number like 100, 0x1F, $1F or 64K");
    Json definitions = Json::object({{"text", of_type(Names{"string", "number", "boolean"})},
                                     {"names", one_or_list_of(refer_to("text"))},
                                     {"integer", any_of({of_type("integer"), whole})},
                                     {"flag", choice({"true", "false", "yes", "no", "on", "off", "1", "0"})},
                                     {"format", choice({"1"})}});
    for (const QuantityKind& kind : quantity_kinds) definitions.add(kind.name, quantity(kind));
    return definitions;
}

void define_changes(Json& definitions) {
    const Json by_part = map_of(refer_to("text"));
    definitions.add("settings", map_of(by_part).add("patternProperties", Json::object({{"\\.", refer_to("text")}})))
        .add("fault", fault())
        .add("faults", one_or_list_of(refer_to("fault")));
}

Json document(std::string_view title, Json root, const Json& definitions) {
    return root.add("$schema", "http://json-schema.org/draft-07/schema#")
        .add("title", title)
        .add("definitions", definitions);
}

}  // namespace boardtwin::schema

#include "harness/faults/fault.hpp"

#include <fmt/format.h>

#include <cctype>

#include "formats/text.hpp"
#include "harness/faults/fault_syntax.hpp"
#include "harness/scenario/scenario.hpp"

namespace boardtwin {
namespace {

void parse_timing(const Node& node, Fault& fault) {
    fault.at = optional_time(node, "at").value_or(Time{});
    fault.lasting = optional_time(node, "for");
    fault.every = optional_time(node, "every");
    fault.width = optional_time(node, "width");
    if (fault.lasting == Time{} || fault.width == Time{}) {
        throw InputError(node.where, "the fault lasts no time", "give a longer `for` or `width`");
    }
    if (fault.every && *fault.every < microseconds(1)) {
        throw InputError(node.at("every").where, "the fault comes too often", "give `every` as 1us or more");
    }
    if (fault.kind == Fault::Kind::flip) fault.width = Time{};
    if (fault.kind == Fault::Kind::glitch && !fault.width) {
        fault.width = fault.every ? nanoseconds(100) : fault.lasting.value_or(nanoseconds(100));
    }
    if (fault.every && !fault.width) {
        throw InputError(node.where, "an intermittent fault needs a `width`",
                         "say how long each episode lasts, as in `every: 50ms, width: 1ms`");
    }
}

void relocate(Node& node, const Location& where) {
    node.where = where;
    for (Node& child : node.children) relocate(child, where);
}

}  // namespace

std::vector<std::string> nets_and_pins(const Node& subject) {
    std::vector<std::string> names;
    for (const std::string& word : split_names(joined_text(subject))) {
        const std::size_t dot = word.find('.');
        const bool short_form =
            dot < word.find("..") && word.rfind('.') <= std::max(dot, word.find("..") + 1) && dot + 1 < word.size();
        const std::string part = short_form ? word.substr(0, dot + 1) : "";
        for (const std::string& name : expand_names(word.substr(part.size()), subject.where)) {
            names.push_back(part + name);
        }
    }
    if (names.empty()) throw InputError(subject.where, "no net is named", "give a net, a PART.PIN or a range");
    return names;
}

Fault parse_fault(const Node& node) {
    std::vector<std::string> kinds;
    kinds.reserve(fault_syntax.size());
    for (const FaultSyntax& syntax : fault_syntax) kinds.emplace_back(syntax.key);
    if (node.kind != Node::Kind::map || node.children.empty()) {
        throw InputError(node.where, "a fault is its kind with what it acts on, such as {stuck: AS, level: high}",
                         fmt::format("the kinds are {}", fmt::join(kinds, ", ")));
    }
    const auto given = [&](const std::string& kind) { return node.find(kind) != nullptr; };
    const Node& subject = std::any_of(kinds.begin(), kinds.end(), given) ? one_of(node, kinds) : node.children.front();
    const std::size_t kind = parse_choice(subject.key, kinds, "kind of fault", subject.where);

    std::vector<std::string> keys = split_names(fault_syntax[kind].other_keys);
    keys.insert(keys.end(), {subject.key, "at"});
    node.allow_keys(keys);

    Fault fault{static_cast<Fault::Kind>(kind), node, subject};
    if (fault_syntax[kind].on_nets) fault.names = nets_and_pins(subject);
    parse_timing(node, fault);
    return fault;
}

std::vector<Fault> faults_of(const Scenario& scenario) {
    std::vector<Fault> faults;
    faults.reserve(scenario.faults.size());
    for (const Node& fault : scenario.faults) faults.push_back(parse_fault(fault));
    for (const Node& step : scenario.steps) {
        const Node* fault = step.kind == Node::Kind::map ? step.find("fault") : nullptr;
        if (fault != nullptr) faults.push_back(parse_fault(*fault));
    }
    return faults;
}

Node fault_from_text(std::string text, const Location& where) {
    for (std::size_t at = 0; (at = text.find_first_of("=:", at)) != std::string::npos; at += 2) {
        // No key is a single letter, as the memory of D:$30 is.
        const bool after_letter = at >= 2 && std::isalpha(static_cast<unsigned char>(text[at - 1])) != 0;
        if (after_letter && text[at] == ':' && text[at - 2] == ' ') continue;
        text.replace(at, 1, ": ");
    }
    Node node = parse_document(trim(text).starts_with('{') ? text : "{" + text + "}", where.file);
    relocate(node, where);
    return node;
}

bool names_pin(std::string_view name, const Netlist::Part& part, std::size_t pin) {
    const std::size_t dot = name.find('.');
    if (dot == std::string_view::npos) return same_name(name, part.pins[pin].net);
    return same_name(name.substr(0, dot), part.name) && same_name(name.substr(dot + 1), part.type->pins[pin].name);
}

void make_room_for(const Fault& fault, Netlist& netlist) {
    for (const std::string& name : fault.names) {
        if (!is_pin_name(name) && fault.kind != Fault::Kind::open) continue;
        for (Netlist::Part& part : netlist.parts) {
            for (std::size_t pin = 0; pin < part.pins.size(); ++pin) {
                if (names_pin(name, part, pin)) part.pins[pin].separable = true;
            }
        }
    }
}

}  // namespace boardtwin

#include "sim/board/netlist.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <unordered_set>

#include "formats/quantity.hpp"
#include "formats/text.hpp"
#include "sim/board/wiring_rules.hpp"

namespace boardtwin {
namespace {

constexpr int format_version = 1;

/// Names become file names and trace names, so they are kept plain.
void check_name(const std::string& name, std::string_view what, std::string_view extra, const Location& where) {
    const auto allowed = [&](char c) {
        return std::isalnum(static_cast<unsigned char>(c)) != 0 || extra.find(c) != std::string_view::npos;
    };
    if (name.empty() || name.size() > 64 || !std::all_of(name.begin(), name.end(), allowed)) {
        throw InputError(where, fmt::format("'{}' cannot be the name of a {}", name, what),
                         fmt::format("use up to 64 letters, digits and the signs {}", extra));
    }
}

std::size_t pin_index(const Netlist::Part& part, const std::string& pin, const Location& where) {
    std::vector<std::string> names;
    for (const PinSpec& spec : part.type->pins) {
        if (same_name(spec.name, pin)) return names.size();
        names.push_back(spec.name);
    }
    throw InputError(where, fmt::format("{} ({}) has no pin '{}'", part.name, part.type->name, pin),
                     fmt::format("{} (`boardtwin parts {}` lists its pins)", suggest(pin, names), part.type->name));
}

std::string net_list(const Node& node) {
    if (node.kind != Node::Kind::list) return node.text();
    std::string all;
    for (const Node& item : node.items()) all += item.text() + " ";
    return all;
}

/// Whether the file names a net by itself, outside any range.
NameTest nets_written_in(const Node& parts) {
    std::unordered_set<std::string> written;
    for (const Node& part : parts.entries()) {
        const Node* pins = part.find("pins");
        if (pins == nullptr) continue;
        for (const Node& entry : pins->entries()) {
            if (entry.kind == Node::Kind::empty) continue;
            for (const std::string& name : split_names(net_list(entry))) written.insert(to_lower(name));
        }
    }
    return [written = std::move(written)](const std::string& name) { return written.contains(to_lower(name)); };
}

void connect(Netlist::Part& part, const Node& entry, const NameTest& is_net) {
    const std::vector<std::string> pins = expand_names(entry.key, entry.where, [&](const std::string& name) {
        return std::any_of(part.type->pins.begin(), part.type->pins.end(),
                           [&](const PinSpec& pin) { return same_name(pin.name, name); });
    });
    if (entry.kind == Node::Kind::empty) {
        throw InputError(entry.where, fmt::format("no net is named for {}.{}", part.name, entry.key),
                         "name a net, or write NC to leave the pin open");
    }
    const std::vector<std::string> nets = expand_names(net_list(entry), entry.where, is_net);
    if (nets.size() != pins.size() && nets.size() != 1) {
        throw InputError(entry.where, fmt::format("{} pins of {} meet {} nets", pins.size(), part.name, nets.size()),
                         "give one net for each pin, or one net for all of them");
    }
    for (std::size_t i = 0; i < pins.size(); ++i) {
        Netlist::Connection& connection = part.pins[pin_index(part, pins[i], entry.where)];
        if (!connection.where.file.empty()) {
            throw InputError(entry.where, fmt::format("{}.{} is connected twice", part.name, pins[i]),
                             fmt::format("a pin is on one net; see line {}", connection.where.line));
        }
        const std::string& net = nets[nets.size() == 1 ? 0 : i];
        check_name(net, "net", "_-+/'", entry.where);
        connection = {same_name(net, "NC") ? "" : net, entry.where};
    }
}

Netlist::Part parse_part(const Node& node, const std::filesystem::path& folder, const PartRegistry& registry,
                         const NameTest& is_net) {
    check_name(node.key, "part", "_-#", node.where);
    const Node& type = node.at("type");
    Netlist::Part part{node.key, &registry.find(type.text(), type.where), node.where};
    part.pins.resize(part.type->pins.size());

    std::vector<std::string> keys{"type", "pins", "bus"};
    for (const ParameterSpec& spec : part.type->parameters) {
        keys.push_back(spec.name);
        if (const Node* value = node.find(spec.name)) {
            part.settings.push_back({part.name, spec.name, value->text(), value->where, folder});
            Parameters(*part.type).set(part.settings.back());
        }
    }
    node.allow_keys(keys);
    if (const Node* pins = node.find("pins")) {
        for (const Node& entry : pins->entries()) connect(part, entry, is_net);
    }
    return part;
}

/// `bus: cpu` joins each pin that is not yet named to the pin of that name on the other part.
void join_bus(Netlist::Part& part, const Node& bus, std::vector<Netlist::Part>& parts) {
    const auto master =
        std::find_if(parts.begin(), parts.end(), [&](const auto& other) { return same_name(other.name, bus.text()); });
    if (master == parts.end() || &*master == &part) {
        throw InputError(bus.where, fmt::format("there is no other part '{}'", bus.text()),
                         "name the CPU, as in `bus: cpu`");
    }
    for (std::size_t own = 0; own < part.pins.size(); ++own) {
        for (std::size_t other = 0; other < master->pins.size(); ++other) {
            const std::string& name = master->type->pins[other].name;
            if (name != part.type->pins[own].name || !part.pins[own].where.file.empty()) continue;
            if (master->pins[other].where.file.empty()) master->pins[other] = {name, bus.where};
            part.pins[own] = {master->pins[other].net, bus.where};
        }
    }
}

}  // namespace

std::uint32_t parse_address(std::string_view text, const Location& where) {
    const std::int64_t value = parse_integer(text, where);
    if (value < 0 || value > 0xFFFFFFFF) {
        throw InputError(where, fmt::format("{} is not an address", text), "give a number from 0 to $FFFFFFFF");
    }
    return static_cast<std::uint32_t>(value);
}

Netlist parse_netlist(const Node& root, const std::filesystem::path& file, const PartRegistry& registry) {
    check_format_version(root, format_version);
    root.allow_keys({"format", "description", "firmware", "binary_base", "parts"});

    Netlist netlist{file.stem(), file};
    if (const Node* node = root.find("description")) netlist.description = trim(node->scalar);
    if (const Node* node = root.find("binary_base")) netlist.binary_base = parse_address(node->text(), node->where);
    if (const Node* node = root.find("firmware")) {
        netlist.firmware = node->text();
        netlist.firmware_where = node->where;
    }

    const Node& parts = root.at("parts");
    if (parts.entries().empty() || parts.entries().size() > Netlist::most_parts) {
        throw InputError(parts.where, fmt::format("the board has {} parts", parts.entries().size()),
                         fmt::format("a board takes 1 to {}", Netlist::most_parts));
    }
    const NameTest is_net = nets_written_in(parts);
    for (const Node& node : parts.entries()) {
        netlist.parts.push_back(parse_part(node, file.parent_path(), registry, is_net));
    }
    for (std::size_t i = 0; i < netlist.parts.size(); ++i) {
        if (const Node* bus = parts.entries()[i].find("bus")) join_bus(netlist.parts[i], *bus, netlist.parts);
    }
    check_wiring(netlist);
    return netlist;
}

Netlist read_netlist(const std::filesystem::path& file, const PartRegistry& registry) {
    return parse_netlist(read_document(file), file, registry);
}

}  // namespace boardtwin

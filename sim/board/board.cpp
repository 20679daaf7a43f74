#include "sim/board/board.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/text.hpp"
#include "sim/board/wiring_rules.hpp"
#include "sim/bus/port.hpp"

namespace boardtwin {
namespace {

const PinSpec rail{"OUT", PinKind::passive, Family::none};

[[noreturn]] void refuse_part(const Netlist& netlist, std::string_view name, const Location& where) {
    std::vector<std::string> names;
    for (const Netlist::Part& part : netlist.parts) names.push_back(part.name);
    throw InputError(where, fmt::format("board {} has no part '{}'", netlist.name, name), suggest(name, names));
}

/// The line that connects the net's first driver, or else its first pin.
Location place_of(const Netlist& netlist, const Net& net) {
    std::vector<Pin*> pins = net.pins();
    std::stable_partition(pins.begin(), pins.end(), [](const Pin* pin) { return !only_listens(pin->spec().kind); });
    for (const Pin* pin : pins) {
        for (const Netlist::Part& part : netlist.parts) {
            if (part.name != pin->part()) continue;
            for (std::size_t i = 0; i < part.pins.size(); ++i) {
                const Location& where = part.pins[i].where;
                if (&part.type->pins[i] == &pin->spec()) return where.file.empty() ? part.where : where;
            }
        }
    }
    return {netlist.file};
}

void check_memory(std::int64_t bytes, const Netlist::Part& last) {
    constexpr std::int64_t most_mebibytes = 256;
    if (bytes <= most_mebibytes << 20) return;
    throw InputError(last.where, fmt::format("with {}, the board has over {} MiB of memory", last.name, most_mebibytes),
                     "use fewer or smaller memories");
}

}  // namespace

Board::Board(Netlist netlist, const RunConditions& conditions, const std::vector<Setting>& settings)
    : netlist_(std::move(netlist)),
      conditions_(conditions),
      circuit_(kernel_, [this](const Net& net) { return place_of(netlist_, net); }),
      analog_(kernel_),
      findings_([this](Finding& finding) { locate(finding); }) {
    for (const Setting& setting : settings) {
        const auto part = std::find_if(netlist_.parts.begin(), netlist_.parts.end(),
                                       [&](const auto& each) { return same_name(each.name, setting.part); });
        if (part == netlist_.parts.end()) refuse_part(netlist_, setting.part, setting.where);
        part->settings.push_back(setting);
    }
    for (const Netlist::Part& part : netlist_.parts) {
        for (std::size_t i = 0; i < part.pins.size(); ++i) {
            if (part.type->pins[i].kind == PinKind::analog_out) analog_nets_.insert(to_lower(part.pins[i].net));
        }
    }
    analog_nets_.erase("");

    for (const bool positive : {false, true}) {
        supply_ = &circuit_.add_pin(net_for({positive ? "VCC" : "GND"}, ""), "supply", rail);
        supply_->set_strength(Strength::supply);
        supply_->drive(positive);
    }

    // Every net is whole before any part is made, so that a part can see which of its pins are connected.
    std::vector<PartContext> contexts;
    std::int64_t memory = 0;
    for (const Netlist::Part& part : netlist_.parts) {
        Parameters parameters(*part.type);
        for (const Setting& setting : part.settings) parameters.set(setting);
        if (part.type->memory) check_memory(memory += part.type->memory(parameters), part);
        contexts.push_back(
            {part.name, *part.type, parameters, wire(part, parameters), circuit_, analog_, findings_, conditions_});
    }
    circuit_.rejoin();
    for (const PartContext& context : contexts) {
        parts_.push_back(context.type.make(context));
        auto* processor = dynamic_cast<Processor*>(parts_.back().get());
        if (processor != nullptr && processor_ != nullptr) {
            throw InputError(netlist_.parts[parts_.size() - 1].where, fmt::format("{} is a second CPU", context.name),
                             "a board has one CPU");
        }
        if (processor != nullptr) processor_ = processor;
    }
    if (const Net* loop = analog_.sort()) {
        throw InputError(place_of(netlist_, *loop), fmt::format("analog net {} feeds back into itself", loop->name()),
                         "analog signals flow one way here; model a stage with feedback as one part");
    }
    for (const auto& part : parts_) part->connect();
    kernel_.elaborate();

    contention_ = circuit_.contended.subscribe([this](const Net& net) { report_contention(net); });
    for (const auto& part : parts_) part->set_powered(true);
    circuit_.settle();
}

Board::~Board() { circuit_.dismantle(); }

Net& Board::net_for(const Netlist::Connection& connection, const std::string& pin_name) {
    if (connection.net.empty()) return circuit_.add_net(pin_name);
    Net*& net = nets_[to_lower(connection.net)];
    if (net == nullptr) {
        net = &circuit_.add_net(connection.net);
        named_nets_.push_back(net);
    }
    return *net;
}

Pins Board::wire(const Netlist::Part& part, const Parameters& parameters) {
    Pins pins;
    for (std::size_t i = 0; i < part.pins.size(); ++i) {
        const PinSpec& spec = part.type->pins[i];
        const std::string name = part.name + "." + spec.name;
        Net* net = &net_for(part.pins[i], name);
        nets_[to_lower(name)] = net;
        if (spec.kind == PinKind::input && analog_nets_.contains(to_lower(part.pins[i].net))) {
            // The pin gets a logic net of its own, behind its thresholds.
            const auto threshold = [&](std::string_view parameter, Voltage typical) {
                return parameters.has(parameter) ? Voltage{parameters.number(parameter)} : typical;
            };
            Net& logic = circuit_.add_net(name);
            Pin& output = circuit_.add_pin(logic, net->name(), rail);
            comparators_.emplace_back(*net, output,
                                      threshold("rising_threshold", spec_of(spec.family).rising_threshold),
                                      threshold("falling_threshold", spec_of(spec.family).falling_threshold));
            net = &logic;
        }
        if (part.pins[i].separable) {
            Net& own = circuit_.add_net(name);
            circuit_.bridges.push_back({Bridge::Kind::contact, *net, own});
            if (nets_[to_lower(name)] == net) nets_[to_lower(name)] = &own;
            net = &own;
        }
        pins.push_back(&circuit_.add_pin(*net, part.name, spec));
    }
    return pins;
}

Part* Board::find_part(std::string_view name) const {
    for (const auto& candidate : parts_) {
        if (same_name(candidate->name(), name)) return candidate.get();
    }
    return nullptr;
}

Part& Board::part(std::string_view name, const Location& where) const {
    Part* found = find_part(name);
    if (found == nullptr) refuse_part(netlist_, name, where);
    return *found;
}

Net* Board::find_net(std::string_view name) const {
    const auto entry = nets_.find(to_lower(trim(name)));
    return entry != nets_.end() ? entry->second : nullptr;
}

Net& Board::net(std::string_view name, const Location& where) const {
    if (Net* found = find_net(name)) return *found;
    std::vector<std::string> names;
    if (const std::size_t dot = name.find('.'); dot != std::string_view::npos) {
        const Part& owner = part(name.substr(0, dot), where);
        for (const PinSpec& spec : owner.type().pins) names.push_back(spec.name);
        throw InputError(where, fmt::format("{} has no pin '{}'", owner.name(), name.substr(dot + 1)),
                         suggest(name.substr(dot + 1), names));
    }
    for (const Net* each : named_nets_) names.push_back(each->name());
    throw InputError(where, fmt::format("board {} has no net '{}'", netlist_.name, name), suggest(name, names));
}

bool Board::has_stored_program() const {
    return std::any_of(circuit_.ports.begin(), circuit_.ports.end(),
                       [](const BusPort* port) { return port->spec().preloaded; });
}

void Board::load(const Image& image) {
    if (processor_ == nullptr) {
        throw InputError({image.file}, fmt::format("board {} has no CPU to run this", netlist_.name),
                         "leave the firmware out");
    }
    processor_->load(image);
    if (!image.unended) return;
    const std::string file = std::filesystem::path(image.unended->file).filename();
    findings_.report({.kind = FindingKind::incomplete_image,
                      .message = fmt::format("{} has no end record after line {}, so it may be cut short; if it is "
                                             "whole, add the line :00000001FF",
                                             file, image.unended->line),
                      .concerns_cpu = false});
}

void Board::check(const Setting& setting) const {
    Parameters trial = part(setting.part, setting.where).parameters();
    if (!trial.set(setting).adjustable) {
        throw InputError(setting.where,
                         fmt::format("{}.{} cannot change while the board runs", setting.part, setting.parameter),
                         "put it under `set:` at the top of the scenario");
    }
}

void Board::set(const Setting& setting) {
    check(setting);
    analog_.catch_up();
    part(setting.part, setting.where).set(setting);
    circuit_.settle();
}

void Board::set_power(bool on) {
    power_switched(on);
    switched_on_ = on;
    follow_supply();
}

void Board::limit_supply(Voltage most) {
    supply_limit_ = most;
    follow_supply();
}

void Board::follow_supply() {
    analog_.catch_up();
    circuit_.supply = switched_on_ ? supply_limit_ : Voltage{};
    circuit_.supply_changed();
    const bool on = circuit_.supply >= working_supply;
    supply_->drive(on);
    for (const auto& each : parts_) {
        if (!each->type().off_board) each->set_powered(on);
    }
    circuit_.settle();
}

SignalGenerator& Board::clip_generator_to(Net& net) {
    analog_.catch_up();
    return generators_.try_emplace(&net, analog_, net).first->second;
}

void Board::flush_findings() {
    for (const auto& each : parts_) each->flush_findings();
}

void Board::save() {
    for (const auto& each : parts_) each->save();
}

void Board::locate(Finding& finding) const {
    if (!finding.time) finding.time = kernel_.now();
    if (processor_ == nullptr || !finding.concerns_cpu) return;
    if (!finding.pc) finding.pc = processor_->pc();
    if (finding.pc) {
        finding.symbol = symbols_.describe(*finding.pc);
        finding.instruction = processor_->disassemble(*finding.pc);
    }
    for (Cause& cause : finding.causes) {
        if (cause.pc) cause.symbol = symbols_.describe(*cause.pc);
    }
}

void Board::report_contention(const Net& net) {
    std::vector<std::string> drivers;
    std::vector<std::string> owners;
    for (const Pin* pin : net.pins()) {
        if (pin->driven() == Level::floating || pin->strength() == Strength::pull) continue;
        const char* what = pin->driven() == Level::clock ? "a clock" : pin->driven() == Level::high ? "high" : "low";
        drivers.push_back(fmt::format("{} drives {}", pin->name(), what));
        owners.push_back(pin->part());
    }
    // Two chips that fight over a whole bus are one finding.
    findings_.report({FindingKind::bus_contention, Severity::warning, fmt::format("{}", fmt::join(owners, ", ")),
                      fmt::format("on net {}, {}", net.name(), fmt::join(drivers, " while "))});
}

}  // namespace boardtwin

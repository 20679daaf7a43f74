#include "harness/scenario/session.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "formats/text.hpp"
#include "harness/bench/fitting.hpp"
#include "harness/check/circuit_monitors.hpp"
#include "harness/diagnosis/diagnosis.hpp"
#include "harness/faults/emulator.hpp"
#include "harness/faults/injector.hpp"
#include "harness/scenario/host.hpp"
#include "sim/board/addresses.hpp"

namespace boardtwin {
namespace {

/// When the progress bar and Ctrl-C are next looked at. A program that waits has to be woken for that, so it falls
/// together with the monitors' look. A bench's batches end there too, and its recordings rest on the shorter slice.
Time end_of_slice(const Scenario& scenario, Time now) {
    return scenario.bench ? now + milliseconds(20) : look_period * (now.ps / look_period.ps + 1);
}

Netlist netlist_of(const Scenario& scenario) {
    Netlist netlist = read_board_of(scenario);
    for (const Fault& fault : faults_of(scenario)) make_room_for(fault, netlist);
    fit_emulator(scenario.emulator, netlist);
    if (scenario.bench) scenario.bench->fit(scenario, netlist);
    return netlist;
}

RunConditions conditions_of(const Scenario& scenario) {
    RunConditions conditions = scenario.conditions;
    if (scenario.emulator.contains(Difference::cleared_memory)) conditions.fill = 0;
    return conditions;
}

}  // namespace

Session::Session(const Scenario& scenario, RunResult& result, std::function<void(Time)> tick)
    : scenario_(scenario),
      result_(result),
      tick_(std::move(tick)),
      board_(netlist_of(scenario), conditions_of(scenario), scenario.settings) {
    result_.board = board_.netlist().name;
    if (!scenario.bench || scenario.bench->takes_firmware()) load_firmware();
    for (const auto& part : board_.parts()) {
        auto* sink = dynamic_cast<ByteSink*>(part.get());
        if (sink == nullptr) continue;
        StreamLog* log = result_.streams.emplace_back(std::make_unique<StreamLog>(part->name(), sink->content())).get();
        cursors_[sink] = {log, sink};
        subscriptions_.push_back(sink->received.subscribe([this, log](std::uint8_t byte) { log->add(now(), byte); }));
    }
    if (!scenario.bench || scenario.bench->wants_monitors()) {
        subscriptions_.push_back(start_monitors(*this));
        subscriptions_.push_back(start_circuit_monitors(board_));
    }
    subscriptions_.push_back(board_.findings().reported.subscribe([this](const Finding& finding) {
        const auto& allowed = scenario_.allowed;
        if (finding.severity != Severity::fatal || std::count(allowed.begin(), allowed.end(), finding.kind) > 0) return;
        locked_up_ = true;
        interrupt();
    }));

    // The firmware is loaded, and the faults are checked, while the board is still sound.
    faults_ = std::make_shared<FaultInjector>(*this);
    for (const Node& fault : scenario.faults) faults_->add(parse_fault(fault));
    for (std::size_t fault = 0; fault < scenario.faults.size(); ++fault) faults_->start(fault, {});
    board_.circuit().settle();
    if (scenario.bench) subscriptions_.push_back(scenario.bench->attach(*this));
}

void Session::load_firmware() {
    const Netlist& netlist = board_.netlist();
    FirmwareChoice firmware = scenario_.firmware;
    if (!firmware.file && !board_.has_stored_program() && board_.processor() != nullptr) {
        if (netlist.firmware.empty()) {
            throw InputError({netlist.file}, fmt::format("board {} has no firmware of its own", netlist.name),
                             "name an image with --firmware or `firmware:`, or give `none` to run empty memory");
        }
        firmware.file = {netlist.firmware, netlist.firmware_where, netlist.file.parent_path()};
    }
    std::optional<Image> image;
    if (firmware.file && !same_name(firmware.file->text, "none")) {
        const std::filesystem::path file = find_firmware(*firmware.file, netlist.name);
        const std::uint32_t base = firmware.base.value_or(netlist.binary_base);
        result_.firmware = file.filename();
        image = firmware.odd ? read_image_halves(file, firmware.odd->existing(), base) : read_image(file, base);
        board_.load(*image);
        if (!firmware.symbols) board_.use_symbols(find_symbols(file, &*image));
    }
    if (firmware.symbols) board_.use_symbols(read_symbols(firmware.symbols->existing(), image ? &*image : nullptr));
}

bool Session::run_until(Time deadline, const std::function<bool()>& done) {
    board_.circuit().settle();
    for (bool ran = false;; ran = true) {
        if (done && done()) return true;
        if (locked_up_ && !std::exchange(drained_, true)) {
            drain();
            continue;
        }
        check();
        if (ran && now() >= deadline) return false;
        board_.kernel().run_until(std::min(deadline, end_of_slice(scenario_, now())));
        if (scenario_.host && scenario_.host->tick) scenario_.host->tick(*this);
        tick_(now());
    }
}

/// A serial port goes on sending the two bytes that it holds after the CPU has stopped, and the user would see them.
void Session::drain() {
    Time slowest;
    for (const auto& entry : cursors_) slowest = std::max(slowest, entry.first->byte_time());
    for (const Time end = now() + slowest * 5 / 2; now() < end;) board_.kernel().run_until(end);
}

void Session::fail(Failure failure) {
    if (!failure_) failure_ = std::move(failure);
    interrupt();
}

void Session::check() {
    if (locked_up_) throw RunEnded{Status::lockup};
    if (failure_) throw RunEnded{Status::failed, failure_};
}

Part& Session::part_that(const std::function<bool(Part&)>& fits, std::string_view name, const Location& where,
                         std::string_view able) {
    Part* part = board_.find_part(trim(name));
    if (part != nullptr && fits(*part)) return *part;
    std::vector<std::string> names;
    for (const auto& other : board_.parts()) {
        if (fits(*other)) names.push_back(other->name());
    }
    throw InputError(where,
                     part != nullptr ? fmt::format("{} cannot {}", name, able)
                                     : fmt::format("board {} has no part '{}'", board_.netlist().name, name),
                     names.empty() ? fmt::format("no part of this board can {}", able) : suggest(name, names));
}

StreamCursor& Session::stream(const Node& name) {
    return cursors_.at(&role<ByteSink>(name.text(), name.where, "receive bytes"));
}

Processor& Session::processor(const Location& where) {
    if (board_.processor() == nullptr) {
        throw InputError(where, fmt::format("board {} has no CPU", board_.netlist().name), "this step needs one");
    }
    return *board_.processor();
}

std::uint32_t Session::address(const Node& node) const { return find_address(board_, node.text(), node.where); }

std::uint32_t Session::data_address(const Node& node) const {
    return find_data_address(board_, node.text(), node.where);
}

}  // namespace boardtwin

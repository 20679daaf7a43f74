#include "models/cpu/m68000/part/router.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <utility>

namespace boardtwin::m68000 {
namespace {

/// A cycle that waits longer than this is left to the pins.
constexpr Step longest_wait = 64;
/// Firmware that roams over the whole address space must not fill the host's memory.
constexpr std::size_t most_routes = 100'000;

MasterPins master_pins(const Pinout& pins) {
    Pins control = pins.control;
    control.insert(control.end(), pins.function.begin(), pins.function.end());
    return {pins.address, pins.data, control, {&pins.clk, &pins.e, &pins.reset, &pins.halt}, pins.replies};
}

}  // namespace

/// The wires of play_cycle(), on the copy of the glue logic.
class Router::Wires {
public:
    Wires(Router& router, const Detail& detail, Step start)
        : router_(router), rehearsal_(router.rehearsal_), glue_(rehearsal_.glue()), detail_(detail), start_(start) {
        const Clock* clock = router.pins_.clk.net().clock();
        half_clock_ = clock != nullptr ? 0.5 / clock->frequency().hertz : 0;
    }

    void prepare(const BusCycle& cycle) {
        constexpr Bits unknown{0, ~std::uint64_t{0}};
        rehearsal_.start();
        if (detail_.debug) glue_.force(router_.reset_, {3});
        glue_.force(router_.clocks_, unknown);
        glue_.drive(router_.control_, {~std::uint64_t{0}});
        glue_.drive(router_.function_, unknown);
        glue_.drive(router_.address_, unknown);
        rehearsal_.note_idle();

        const std::uint64_t in_page = detail_.block / 2 - 1;
        glue_.drive(router_.function_, {static_cast<unsigned>(cycle.space)});
        glue_.drive(router_.address_, {cycle.address >> 1 & ~in_page, in_page});
        step_ = start_;
        set_clocks();
        rehearsal_.begin();
    }

    void at(Step step) {
        while (step_ < step) {
            ++step_;
            set_clocks();
            settle();
        }
    }
    void before(Step step) { at(step - 1); }
    void function(Space /*space*/) {}
    void address(std::uint32_t /*address*/) {}
    void control(unsigned asserted) {
        glue_.drive(router_.control_, {~asserted});
        settle();
    }
    void data(std::uint16_t /*word*/) { rehearsal_.set_master_drives_data(true); }
    void release_data() { rehearsal_.set_master_drives_data(false); }
    std::uint16_t latch() {
        rehearsal_.sample(static_cast<int>(step_ + 1 - start_));
        return 0;
    }

    unsigned await_reply(Step& step) {
        const Step patience = detail_.debug || glue_.longest_delay() == Time{} ? 2 : longest_wait;
        for (const Step last = step + patience; step <= last; step += 2) {
            at(step);
            const Bits lines = glue_.read(router_.replies_);
            const unsigned replies = ~(lines.value | lines.unknown) & reply::any;
            if (lines.unknown != 0 || (replies == reply::vpa && !detail_.e_phase)) {
                rehearsal_.leave_undecided();
                return reply::dtack;
            }
            // Whether a bus error is a request for a rerun depends on HALT, which only the pins follow.
            if ((replies & reply::berr) != 0) break;
            if (replies != 0) return replies;
        }
        rehearsal_.leave_to_pins();
        return reply::dtack;
    }

private:
    void set_clocks() {
        const std::uint64_t clk = step_ % 2 == 0 ? 1 : 0;
        glue_.force(router_.clocks_, detail_.e_phase ? Bits{clk | (e_is_high(step_) ? 2 : 0)} : Bits{clk, 2});
    }
    void settle() {
        const Step steps = step_ - start_;
        rehearsal_.step(static_cast<int>(steps), Time::from_seconds(half_clock_ * static_cast<double>(steps)));
    }

    Router& router_;
    Rehearsal& rehearsal_;
    Glue& glue_;
    const Detail& detail_;
    Step start_;
    Step step_ = 0;
    double half_clock_ = 0;
};

Router::Router(Circuit& circuit, const Pinout& pins)
    : circuit_(circuit), pins_(pins), rehearsal_(circuit, master_pins(pins)), interconnect_(circuit) {
    Glue& glue = rehearsal_.glue();
    address_ = glue.group(pins.address);
    function_ = glue.group(pins.function);
    control_ = glue.group(pins.control);
    replies_ = glue.group(pins.replies);
    clocks_ = glue.group({&pins.clk, &pins.e});
    reset_ = glue.group({&pins.reset, &pins.halt});
    for (std::size_t bit = 0; bit < pins.address.size(); ++bit) {
        if (pins.address[bit]->connected()) connected_lines_ |= 2U << bit;
    }
}

Route Router::compile(BusCycle cycle, const Detail& detail) {
    const Step start = detail.e_phase.value_or(0);
    Wires wires(*this, detail, start);
    wires.prepare(cycle);
    const Ending ending = play_cycle(wires, cycle, start);
    Route compiled{rehearsal_.finish(), ending.termination, ending.end - start,
                   static_cast<std::uint16_t>(rehearsal_.open_bus()), detail.e_phase.has_value()};
    if (compiled.verdict == Verdict::transaction || detail.debug) compiled.transfers = rehearsal_.transfers();
    compiled.plain = compiled.length == 8 && compiled.transfers.size() == (cycle.upper && cycle.lower ? 2U : 1U) &&
                     circuit_.ports[compiled.transfers.front().port]->is_memory();
    const auto any = [&](const auto& test) {
        return std::any_of(compiled.transfers.begin(), compiled.transfers.end(), test);
    };
    if (!cycle.write && ending.termination == Termination::dtack && !compiled.follows_e &&
        !any([&](const Transfer& each) { return circuit_.ports[each.port]->is_memory(); })) {
        const bool addressed =
            any([&](const Transfer& each) { return chip_address(each, ~0U) != chip_address(each, 0); });
        compiled.repeats_within = addressed ? ~0U : ~(detail.block - 1);
    }
    return compiled;
}

inline std::uint64_t Router::key_of(const BusCycle& cycle, const Detail& detail) const {
    const std::uint64_t address = cycle.address & connected_lines_ & ~(detail.block - 1);
    return address << 12 | detail.e_phase.value_or(e_period) << 7 | static_cast<unsigned>(cycle.space) << 4 |
           cycle.write << 3 | cycle.upper << 2 | cycle.lower << 1 | (detail.block == page_size ? 1 : 0);
}

const Route& Router::route(const BusCycle& cycle, const Detail& detail) {
    const std::uint64_t key = key_of(cycle, detail);
    auto& routes = (detail.debug ? debug_ : cycles_).routes;
    const auto found = routes.find(key);
    return found != routes.end() ? found->second : routes.emplace(key, compile(cycle, detail)).first->second;
}

bool Router::Table::drop_if_stale() {
    if (!std::exchange(stale, false) && routes.size() <= most_routes) return false;
    routes.clear();
    return true;
}

const Route* Router::find(const BusCycle& cycle, Step start) {
    if (cycles_.drop_if_stale()) recent_ = {};
    const auto look_up = [&](const Detail& detail) {
        const std::uint64_t key = key_of(cycle, detail);
        Recent& recent = recent_[key * 0x9E3779B97F4A7C15 >> 58];  // Fibonacci hashing, to 6 bits.
        if (recent.key != key) recent = {key, &route(cycle, detail)};
        return recent.route;
    };
    for (const std::uint32_t block : {page_size, 2U}) {
        const Route* found = look_up({block});
        if (found->verdict == Verdict::undecided) found = look_up({block, start % e_period});
        if (found->verdict != Verdict::undecided) return found->verdict == Verdict::transaction ? found : nullptr;
    }
    return nullptr;
}

std::optional<DirectPage> Router::direct(const BusCycle& cycle) {
    DirectPage page;
    for (const auto& [upper, lower] : {std::pair(true, true), std::pair(true, false), std::pair(false, true)}) {
        const Route& plain = route({cycle.address, 0, cycle.space, cycle.write, upper, lower}, {});
        if (plain.verdict != Verdict::transaction || plain.termination != Termination::dtack || plain.length != 8) {
            return std::nullopt;
        }
        DirectPage seen;
        for (const Transfer& transfer : plain.transfers) {
            const std::span<std::uint8_t> bytes = interconnect_.direct(transfer.port, transfer.address);
            std::uint8_t*& lane = transfer.lane == 0 ? seen.lower : seen.upper;
            if (bytes.size() < page_size / 2 || !rehearsal_.is_linear(transfer) || transfer.write != cycle.write ||
                transfer.floating || lane != nullptr) {
                return std::nullopt;
            }
            lane = bytes.data();
        }
        if (upper && lower) page = seen;
        // A byte read may select the other half as well, and comes to no harm. A byte write must not.
        const auto agrees = [&](bool strobed, const std::uint8_t* byte, const std::uint8_t* word) {
            return strobed ? byte != nullptr && byte == word : byte == nullptr || !cycle.write;
        };
        if (!agrees(upper, seen.upper, page.upper) || !agrees(lower, seen.lower, page.lower)) return std::nullopt;
    }
    return page;
}

std::optional<Cell> Router::locate(std::uint32_t address, bool write) {
    const bool upper = address % 2 == 0;
    const BusCycle cycle{address & address_mask & ~1U, 0, Space::supervisor_data, write, upper, !upper};
    debug_.drop_if_stale();
    const Route* found = &route(cycle, {page_size, 0, true});
    if (found->verdict == Verdict::undecided) found = &route(cycle, {2, 0, true});
    for (const Transfer& transfer : found->transfers) {
        if (transfer.write == write && transfer.lane == (upper ? 8 : 0))
            return Cell{transfer.port, chip_address(transfer, address)};
    }
    return std::nullopt;
}

std::vector<Processor::Region> Router::memory_map() {
    std::vector<Processor::Region> regions;
    survey(0, address_mask + 1, regions);
    return regions;
}

/// Halves the block until the same chips answer all over it.
void Router::survey(std::uint32_t first, std::uint32_t size, std::vector<Processor::Region>& regions) {
    const Route block = compile({first}, {size, 0, true});
    if (rehearsal_.selection_undecided() && size > 2) {
        survey(first, size / 2, regions);
        if ((connected_lines_ & size / 2) != 0) survey(first + size / 2, size / 2, regions);
        return;
    }
    Processor::Region region{first, first + ((size - 1) & (std::bit_ceil(connected_lines_) - 1)), "", true};
    std::array<std::string, 2> names;
    for (const Transfer& transfer : block.transfers) {
        if (transfer.write) continue;
        names[transfer.lane == 0 ? 1 : 0] = circuit_.ports[transfer.port]->part().name();
        region.memory = region.memory && circuit_.ports[transfer.port]->is_memory();
    }
    if (names[0].empty() && names[1].empty()) return;
    region.parts = names[0] == names[1] ? names[0]
                                        : fmt::format("{} (even), {} (odd)", names[0].empty() ? "nothing" : names[0],
                                                      names[1].empty() ? "nothing" : names[1]);
    if (!regions.empty() && regions.back().last + 1 == first && regions.back().parts == region.parts) {
        regions.back().last = region.last;
    } else {
        regions.push_back(std::move(region));
    }
}

}  // namespace boardtwin::m68000

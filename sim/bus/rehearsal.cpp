#include "sim/bus/rehearsal.hpp"

#include <algorithm>
#include <utility>

namespace boardtwin {
namespace {

Pins joined(std::initializer_list<const Pins*> groups) {
    Pins all;
    for (const Pins* group : groups) all.insert(all.end(), group->begin(), group->end());
    return all;
}

bool same_net(const Pin* a, const Pin* b) { return &a->net().leader() == &b->net().leader(); }

}  // namespace

Rehearsal::Rehearsal(Circuit& circuit, MasterPins master) : circuit_(circuit), master_(std::move(master)) { survey(); }

void Rehearsal::survey() {
    layout_ = circuit_.layout();
    glue_.copy(circuit_, joined({&master_.address, &master_.data, &master_.control}), master_.forced);
    data_ = glue_.group(master_.data);
    sites_.assign(circuit_.ports.size(), {});
    on_bus_.clear();
    always_pins_ = false;
    following_ = 0;
    glue_.group(master_.sensed);
    const auto touches_bus = [&](const Pins& pins) {
        return std::any_of(pins.begin(), pins.end(), [&](const Pin* pin) { return glue_.moves_with_bus(pin->net()); });
    };

    std::unordered_set<const Pin*> rehearsed;
    for (std::uint32_t index = 0; index < sites_.size(); ++index) {
        Site& site = sites_[index];
        site.port = circuit_.ports[index];
        const PortSpec& spec = site.port->spec();
        if (touches_bus(spec.control)) {
            describe(site);
            on_bus_.push_back(index);
            // A chip that cannot be routed to drives its data pins only in cycles that go over the pins.
            rehearsed.insert(spec.data.begin(), spec.data.end());
        } else if (touches_bus(spec.address) || touches_bus(spec.data)) {
            always_pins_ = true;  // It looks at the bus on a timing of its own.
        }
    }
    glue_.seal(rehearsed);
}

void Rehearsal::describe(Site& site) {
    const PortSpec& spec = site.port->spec();
    site.control = glue_.view(spec.control);
    site.address = glue_.group(spec.address);

    for (std::size_t lane = 0; !spec.data.empty() && lane + spec.data.size() <= master_.data.size(); lane += 8) {
        const auto first = master_.data.begin() + static_cast<std::ptrdiff_t>(lane);
        if (std::equal(spec.data.begin(), spec.data.end(), first, same_net)) site.lane = static_cast<int>(lane);
    }
    site.routable = spec.data.empty() || site.lane >= 0;
}

std::uint32_t Rehearsal::lines_that_follow() const {
    std::uint32_t lines = 0;
    for (int line = 0; line < page_lines; ++line) lines |= glue_.follows(*master_.address[line]) ? 1U << line : 0;
    return lines;
}

void Rehearsal::trace_page_lines(Site& site) {
    const PortSpec& spec = site.port->spec();
    site.from_page_lines[0] = 0;
    site.linear = true;
    for (int line = 0; line < page_lines; ++line) {
        const std::uint32_t weight = 1U << line;
        std::uint32_t pins = 0;
        for (std::size_t bit = 0; bit < spec.address.size() && (following_ & weight) != 0; ++bit) {
            if (same_net(spec.address[bit], master_.address[line])) pins |= 1U << bit;
        }
        site.linear = site.linear && pins == weight;
        for (std::uint32_t lower = 0; lower < weight; ++lower) {
            site.from_page_lines[weight | lower] = pins | site.from_page_lines[lower];
        }
    }
}

void Rehearsal::start() {
    if (layout_ != circuit_.layout()) survey();
    glue_.reload();
    if (const std::uint32_t lines = lines_that_follow(); std::exchange(following_, lines) != lines) {
        for (const std::uint32_t index : on_bus_) trace_page_lines(sites_[index]);
    }
    glue_.drive(data_, {0, ~std::uint64_t{0}});
    const Bits resting = glue_.resting(data_);
    open_bus_ = resting.value;
    needs_pins_ = always_pins_ || resting.unknown != 0;
    undecided_ = address_undecided_ = false;
    master_drives_data_ = false;
    transfers_.clear();
}

void Rehearsal::note_idle() {
    glue_.settle({});
    idle_.clear();
    for (const std::uint32_t net : glue_.guarded()) {
        idle_.push_back(glue_.read({net}));
        needs_pins_ = needs_pins_ || idle_.back().unknown != 0;
    }
}

void Rehearsal::begin() {
    glue_.settle({});
    for (const std::uint32_t index : on_bus_) {
        Site& site = sites_[index];
        site.last_control = glue_.read(site.control);
        const Bits access = evaluate(site.port->spec().select, site.last_control);
        undecided_ = undecided_ || access.unknown != 0;
        site.access = site.first_access = access.value;
        site.selected_at = 0;
        site.sampled_at = -1;
    }
}

void Rehearsal::step(int number, Time elapsed) {
    glue_.settle(elapsed);
    for (std::size_t i = 0; i < idle_.size(); ++i) {
        const Bits level = glue_.read({glue_.guarded()[i]});
        if (level != idle_[i]) (level.unknown != 0 ? undecided_ : needs_pins_) = true;
    }
    for (const std::uint32_t index : on_bus_) {
        Site& site = sites_[index];
        const Bits control = glue_.read(site.control);
        if (std::exchange(site.last_control, control) == control) continue;
        const Bits access = evaluate(site.port->spec().select, control);
        undecided_ = undecided_ || access.unknown != 0;
        if (access.unknown == 0 && access.value != site.access) change_access(index, access.value, number);
    }
    for (const std::uint32_t index : on_bus_) {
        const Site& site = sites_[index];
        if (site.access == Access::read && (master_drives_data_ || readers_on(site.lane) > 1)) needs_pins_ = true;
    }
}

void Rehearsal::change_access(std::uint32_t index, std::uint64_t access, int number) {
    Site& site = sites_[index];
    const std::uint64_t before = std::exchange(site.access, access);
    needs_pins_ = needs_pins_ || !site.routable;
    // A transaction has a read's side effects as the data is latched, so the pins must have them then too.
    if (before == Access::read && site.port->spec().after_read && site.sampled_at != number) needs_pins_ = true;

    if (site.port->spec().acts_on_select) site.selected_at = number;
    if ((site.port->spec().acts_on_select ? access : before) == Access::write) record(index, true, number);
    site.selected_at = number;
}

void Rehearsal::record(std::uint32_t index, bool write, int number) {
    const Site& site = sites_[index];
    const Bits address = glue_.read(site.address);
    address_undecided_ = address_undecided_ || (address.unknown & ~std::uint64_t{site.from_page_lines.back()}) != 0;
    const bool floating = write && !master_drives_data_;
    if (floating && site.lane >= 0 && readers_on(site.lane) > 0) needs_pins_ = true;

    // A latch that is clocked again with the same data stays as it is.
    const auto same = [&](const Transfer& other) { return other.port == index && other.floating == floating; };
    if (write && site.port->spec().acts_on_select && std::any_of(transfers_.begin(), transfers_.end(), same)) return;
    transfers_.push_back({index, write, floating, std::max(site.lane, 0), site.selected_at, number,
                          static_cast<std::uint32_t>(address.value)});
}

int Rehearsal::readers_on(int lane) const {
    return static_cast<int>(std::count_if(on_bus_.begin(), on_bus_.end(), [&](std::uint32_t index) {
        return sites_[index].access == Access::read && sites_[index].lane == lane;
    }));
}

void Rehearsal::sample(int number) {
    for (const std::uint32_t index : on_bus_) {
        Site& site = sites_[index];
        if (site.access != Access::read || site.lane < 0) continue;
        site.sampled_at = number;
        record(index, false, number);
    }
}

Verdict Rehearsal::finish() {
    for (const std::uint32_t index : on_bus_) {
        const Site& site = sites_[index];
        // Only a memory that is read, or a latch whose clock rests high, can be left selected with no consequence.
        const bool harmless =
            site.routable && (site.access == Access::read ? site.port->is_memory() : site.port->spec().acts_on_select);
        if (site.access != site.first_access || (site.access != Access::none && !harmless)) needs_pins_ = true;
    }
    if (undecided_ || address_undecided_) return Verdict::undecided;
    return needs_pins_ || circuit_.pin_holds > 0 || glue_.needs_pins() ? Verdict::pins : Verdict::transaction;
}

}  // namespace boardtwin

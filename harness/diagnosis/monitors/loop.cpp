#include "harness/diagnosis/monitors/loop.hpp"

#include <algorithm>
#include <set>

#include "harness/diagnosis/monitors/taint.hpp"

namespace boardtwin {

std::uint32_t Loop::read(const Taints& taints, const Place& place) const {
    if (place.is_register()) return taints.registers[place.at] & place.all_bits();
    if (!place.is_memory()) return 0;
    std::uint32_t bits = 0;
    for (const auto& [address, byte] : taints.bytes) {
        const std::uint32_t offset = address - place.at;
        if (offset >= place.size) continue;
        const unsigned shift = 8 * (scene_.cpu.big_endian() ? place.size - 1 - offset : offset);
        bits |= static_cast<std::uint32_t>(byte) << shift;
    }
    return bits;
}

void Loop::write(Taints& taints, const Place& place, std::uint32_t bits) const {
    if (place.is_register()) set_taint(taints.registers[place.at], place, bits);
    if (!place.is_memory()) return;
    std::erase_if(taints.bytes, [&](const auto& entry) { return entry.first - place.at < place.size; });
    for (unsigned i = 0; bits != 0 && i < place.size; ++i) {
        taints.bytes.emplace_back(place.at + i, bits >> 8 * (scene_.cpu.big_endian() ? place.size - 1 - i : i));
    }
}

bool Loop::steers(Taints taints) const {
    // What one round leaves behind may steer only the next.
    for (int pass = 0; pass < 2; ++pass) {
        for (const Effect& effect : round_) {
            for (const Use& use : effect.uses) {
                if ((read(taints, use.place) & use.matters) != 0) return true;
            }
            for (const Flow& flow : effect.flows) {
                const Tainted tainted = spread_taint(flow, read(taints, flow.from[0]), read(taints, flow.from[1]));
                write(taints, flow.to, tainted.result);
                if (flow.sets_flags) taints.registers[scene_.flags] = tainted.flags;
            }
        }
    }
    return false;
}

bool Loop::is_written(std::uint32_t address) const {
    return std::any_of(round_.begin(), round_.end(), [&](const Effect& effect) {
        return std::any_of(effect.flows.begin(), effect.flows.end(),
                           [&](const Flow& flow) { return flow.to.overlaps(Place::in_memory(address, 1)); });
    });
}

bool Loop::writes_to_device() const {
    for (const Effect& effect : round_) {
        for (const Flow& flow : effect.flows) {
            for (unsigned i = 0; flow.to.is_memory() && i < flow.to.size; ++i) {
                if (!scene_.memory.written(flow.to.at + i).is_memory()) return true;
            }
        }
    }
    return false;
}

bool Loop::makes_progress(const RegisterWords& changing) const {
    Taints taints{changing};
    // A counter's higher bits change too, in time.
    for (std::uint32_t& bits : taints.registers) bits = bits != 0 ? ~0U : 0;
    for (const Effect& effect : round_) {
        for (const Flow& flow : effect.flows) {
            if (flow.to.is_memory() && !flow.pushes) write(taints, flow.to, ~0U);
        }
    }
    return steers(std::move(taints));
}

std::optional<std::vector<Loop::Bit>> Loop::inputs(ShadowByte::Kind kind,
                                                   const std::function<bool(const Bit&)>& frees) const {
    std::vector<Bit> bits;
    bool free = false;
    std::set<std::uint32_t> tried;
    const auto try_place = [&](const Place& place, std::uint32_t reader) {
        for (std::uint32_t address = place.at; !free && place.is_memory() && address != place.at + place.size;
             ++address) {
            if (scene_.memory.read(address).kind != kind || !tried.insert(address).second || is_written(address))
                continue;
            if (!steers({{}, {{address, 0xFF}}})) continue;
            for (int bit = 0; !free && bit < 8; ++bit) {
                if (steers({{}, {{address, 1 << bit}}})) free = frees(bits.emplace_back(Bit{address, bit, reader}));
            }
        }
    };
    for (const Effect& effect : round_) {
        for (const Flow& flow : effect.flows) {
            for (const Place& source : flow.from) try_place(source, effect.pc);
        }
        for (const Use& use : effect.uses) {
            if (use.purpose == Use::Purpose::decision) try_place(use.place, effect.pc);
        }
    }
    return free ? std::nullopt : std::optional(std::move(bits));
}

}  // namespace boardtwin

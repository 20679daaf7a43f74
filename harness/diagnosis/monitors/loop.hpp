// What a loop's way out depends on.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "harness/diagnosis/monitors/monitor.hpp"

namespace boardtwin {

/// One round of a loop, as it was seen to run.
class Loop {
public:
    struct Bit {
        std::uint32_t address = 0;
        int bit = 0;
        std::uint32_t reader = 0;  ///< The instruction.
    };

    Loop(Scene& scene, std::span<const Effect> round) : scene_(scene), round_(round) {}

    bool writes_to_device() const;
    /// Whether its course depends on these registers, or on memory that it changes itself.
    bool makes_progress(const RegisterWords& changing) const;
    /// The bits that steer it, of devices or of the RAM that it only reads. Empty if one of them `frees` it.
    std::optional<std::vector<Bit>> inputs(ShadowByte::Kind kind, const std::function<bool(const Bit&)>& frees) const;

private:
    struct Taints {
        RegisterWords registers{};
        std::vector<std::pair<std::uint32_t, std::uint8_t>> bytes;  // By address.
    };
    bool steers(Taints taints) const;
    std::uint32_t read(const Taints& taints, const Place& place) const;
    void write(Taints& taints, const Place& place, std::uint32_t bits) const;
    bool is_written(std::uint32_t address) const;

    Scene& scene_;
    std::span<const Effect> round_;
};

}  // namespace boardtwin

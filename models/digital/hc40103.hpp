// The 74HC40103 8-bit down counter. It counts on rising edges of CP; its controls and TC are active low.
#pragma once

#include <cstdint>
#include <optional>

namespace boardtwin {

class Hc40103 {
public:
    /// Pin levels.
    struct Inputs {
        bool mr = true;   ///< Sets the count to 255 at once.
        bool pl = true;   ///< Loads P at once.
        bool pe = true;   ///< Loads P on the next edge.
        bool te = false;  ///< Lets it count.
        std::uint8_t p = 0;
    };

    explicit Hc40103(std::uint8_t count = 0) : count_(count) {}

    void set_inputs(const Inputs& inputs) {
        in_ = inputs;
        if (!in_.pl) count_ = in_.p;
        if (!in_.mr) count_ = 0xFF;
    }

    void clock(std::int64_t edges) {
        if (edges == 0 || held()) return;
        if (!in_.pe) {
            count_ = in_.p;
        } else if (!in_.te) {
            count_ = static_cast<std::uint8_t>(count_ - edges);
        }
    }

    std::uint8_t count() const { return count_; }
    /// In edges, with TC wired to PE.
    int period() const { return in_.p + 1; }
    bool tc() const { return count_ != 0 || in_.te; }

    /// How many edges change TC, if the inputs stay as they are.
    std::optional<int> edges_until_tc_changes() const {
        if (held() || in_.te) return std::nullopt;
        if (!in_.pe) return (count_ == 0) != (in_.p == 0) ? std::optional(1) : std::nullopt;
        return count_ == 0 ? 1 : count_;
    }

private:
    bool held() const { return !in_.mr || !in_.pl; }

    Inputs in_;
    std::uint8_t count_;
};

}  // namespace boardtwin

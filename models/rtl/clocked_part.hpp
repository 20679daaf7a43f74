// Gives pins to a ClockedLogic. README.md says how to use it for your own Verilog.
#pragma once

#include <memory>

#include "models/rtl/clocked_logic.hpp"
#include "sim/edge_counter.hpp"
#include "sim/part.hpp"

namespace boardtwin {

/// The pin CLK is the clock. The type's other inputs, and its outputs, are packed in the order of their declaration,
/// the first as bit 0. An input that changes at the instant of a rising edge is too late for that edge.
class ClockedPart : public Part {
public:
    explicit ClockedPart(const PartContext& context);

protected:
    /// At each power-on, as an FPGA is configured anew.
    virtual std::unique_ptr<ClockedLogic> make_logic() = 0;
    virtual void outputs_changed(std::uint64_t /*before*/, std::uint64_t /*after*/) {}

private:
    void power_on() override;
    void power_off() override;
    void catch_up();
    void follow_logic();

    Pins inputs_;
    Pins outputs_;
    EdgeCounter clock_;
    Listener listener_;
    std::unique_ptr<ClockedLogic> logic_;
    bool starting_ = false;
    std::int64_t edges_taken_ = 0;
    std::uint64_t driven_ = 0;
};

}  // namespace boardtwin

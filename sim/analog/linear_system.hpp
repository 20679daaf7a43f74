// A linear circuit with one input and one output, as dx/dt = A x + B u and y = C x + D u.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "formats/units.hpp"

namespace boardtwin {

struct StateSpace {
    std::vector<std::vector<double>> a;
    std::vector<double> b;
    std::vector<double> c;
    double d = 0;
};

/// Steps the circuit exactly, for an input that runs straight from each sample to the next.
class LinearSystem {
public:
    static constexpr std::size_t largest_order = 8;

    /// Keeps the state, as a circuit keeps its charge when a knob is turned.
    void design(const StateSpace& circuit, Time step);
    void process(std::span<float> samples);

private:
    using Vector = std::array<double, largest_order + 2>;  // With the output, in whole pairs.
    template <std::size_t Order>
    void run(std::span<float> samples);

    std::size_t order_ = 0;
    std::array<Vector, largest_order> transition_{};  // By columns.
    Vector from_input_{};
    Vector state_{};
    std::size_t since_flush_ = 0;
    // The circuit's own state, which a new design takes over, is last_state_ + direct_ * last_input_.
    Vector last_state_{};
    Vector direct_{};
    double last_input_ = 0;
};

}  // namespace boardtwin

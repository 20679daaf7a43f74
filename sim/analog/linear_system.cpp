#include "sim/analog/linear_system.hpp"

#include <unsupported/Eigen/MatrixFunctions>

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace boardtwin {

void LinearSystem::design(const StateSpace& circuit, Time step) {
    order_ = circuit.a.size();
    if (order_ == 0 || order_ > largest_order) throw std::logic_error("unsupported filter order");

    // Taking the input and its slope as two more states makes one matrix exponential give all three terms.
    const auto n = static_cast<Eigen::Index>(order_);
    Eigen::MatrixXd m = Eigen::MatrixXd::Zero(n + 2, n + 2);
    for (Eigen::Index row = 0; row < n; ++row) {
        for (Eigen::Index column = 0; column < n; ++column) m(row, column) = circuit.a[row][column] * step.seconds();
        m(row, n) = circuit.b[row] * step.seconds();
    }
    m(n, n + 1) = 1;
    const Eigen::MatrixXd e = m.exp();

    // A step is x' = T x + P u + Q u'. What is kept is T x + P u, so that each step needs only the newest input.
    Vector x{};
    for (Eigen::Index row = 0; row < n; ++row) x[row] = last_state_[row] + direct_[row] * last_input_;
    from_input_ = state_ = {};
    from_input_[n] = circuit.d;
    for (Eigen::Index row = 0; row < n; ++row) {
        direct_[row] = e(row, n + 1);
        from_input_[row] = e(row, n) - direct_[row];
        state_[row] = from_input_[row] * last_input_;
        for (Eigen::Index column = 0; column < n; ++column) {
            transition_[column][row] = e(row, column);
            from_input_[row] += e(row, column) * e(column, n + 1);
            state_[row] += e(row, column) * x[column];
        }
        transition_[row][n] = circuit.c[row];
        from_input_[n] += circuit.c[row] * direct_[row];
        last_state_[row] = x[row] - direct_[row] * last_input_;
    }
}

template <std::size_t Order>
void LinearSystem::run(std::span<float> samples) {
    if constexpr (Order > 1) {
        if (order_ < Order) return run<Order - 1>(samples);
    }
    // Two rows at a time, as every 64-bit host can. The output is the row after the last state.
    using Pair = Eigen::Vector2d;
    constexpr std::size_t pairs = Order / 2 + 1;
    const auto pair = [](const Vector& vector, std::size_t index) { return Pair::Map(&vector[2 * index]); };
    std::array<Pair, pairs> x;
    for (std::size_t i = 0; i < pairs; ++i) x[i] = pair(state_, i);
    for (float& sample : samples) {
        const double input = sample;
        if (&sample == &samples.back()) {
            for (std::size_t i = 0; i < pairs; ++i) Pair::Map(&last_state_[2 * i]) = x[i];
        }
        std::array<Pair, pairs> next;
#pragma GCC unroll 5
        for (std::size_t i = 0; i < pairs; ++i) {
            next[i] = pair(from_input_, i) * input;
#pragma GCC unroll 8
            for (std::size_t column = 0; column < Order; ++column) {
                next[i] += pair(transition_[column], i) * x[column / 2][column % 2];
            }
        }
        x = next;
        sample = static_cast<float>(x[Order / 2][Order % 2]);
    }
    for (std::size_t i = 0; i < pairs; ++i) Pair::Map(&state_[2 * i]) = x[i];
}

void LinearSystem::process(std::span<float> samples) {
    constexpr std::size_t flush_period = 256;
    while (!samples.empty()) {
        const std::span<float> piece = samples.first(std::min(samples.size(), flush_period - since_flush_));
        samples = samples.subspan(piece.size());
        last_input_ = piece.back();
        run<largest_order>(piece);
        since_flush_ = (since_flush_ + piece.size()) % flush_period;
        if (since_flush_ != 0) continue;
        // In silence the state would decay into denormal numbers, which are slow.
        for (double& each : state_) each = std::abs(each) < 1e-20 ? 0 : each;
    }
}

}  // namespace boardtwin

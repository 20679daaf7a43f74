// How often something happened, and how far that can be trusted.
#pragma once

#include <cmath>
#include <cstddef>

namespace boardtwin::campaign {

struct Rate {
    std::size_t count = 0;
    std::size_t runs = 0;

    double share() const { return runs == 0 ? 0 : static_cast<double>(count) / static_cast<double>(runs); }
    /// The ends of Wilson's 95% score interval.
    double low() const { return count == 0 ? 0 : bound(-1); }
    double high() const { return count == runs ? 1 : bound(1); }

private:
    double bound(double sign) const {
        constexpr double z = 1.959963984540054;
        const auto n = static_cast<double>(runs);
        const double p = share();
        return (p + z * z / (2 * n) + sign * z * std::sqrt(p * (1 - p) / n + z * z / (4 * n * n))) / (1 + z * z / n);
    }
};

}  // namespace boardtwin::campaign

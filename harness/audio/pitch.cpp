// The period is found roughly by YIN (de Cheveigné and Kawahara, 2002), tried against its multiples in case the
// fundamental is weak, and then refined by a correlation across at least 10 ms, which a decay does not bias.
#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "harness/audio/analysis.hpp"

namespace boardtwin::audio {
namespace {

constexpr int compared = 1792;
constexpr int longest_period = 1856;

/// The sum of term(i) for i below `count`, in lanes that the compiler turns into vectors.
template <typename Term>
double sum_of(std::size_t count, const Term& term) {
    std::array<float, 8> lanes{};
    std::size_t i = 0;
    for (; i + lanes.size() <= count; i += lanes.size()) {
#pragma GCC unroll 8
        for (std::size_t lane = 0; lane < lanes.size(); ++lane) lanes[lane] += term(i + lane);
    }
    double sum = std::accumulate(lanes.begin(), lanes.end(), 0.0);
    for (; i < count; ++i) sum += term(i);
    return sum;
}

float squared(float value) { return value * value; }

double variance_of(Samples sound) {
    const auto count = static_cast<double>(sound.size());
    const auto mean =
        static_cast<float>(sound[0] + sum_of(sound.size(), [&](std::size_t i) { return sound[i] - sound[0]; }) / count);
    return sum_of(sound.size(), [&](std::size_t i) { return squared(sound[i] - mean); }) / count;
}

/// Two moving averages of `width`, which make it shorter by nearly twice that. It ends near 0.
std::vector<float> smoothed(Samples sound, std::size_t width) {
    if (sound.size() < 2 * width) return {};
    std::vector<float> result(sound.begin(), sound.end());
    for (int pass = 0; pass < 2; ++pass) {
        const double scale = 1.0 / static_cast<double>(width), origin = result.back();
        double sum = std::accumulate(result.begin(), result.begin() + static_cast<std::ptrdiff_t>(width) - 1, 0.0);
        for (std::size_t i = 0; i + width <= result.size(); ++i) {
            const double oldest = result[i], newest = result[i + width - 1];
            result[i] = static_cast<float>((sum + newest) * scale - origin);
            sum += newest - oldest;
        }
        result.resize(result.size() - width + 1);
    }
    return result;
}

struct Dip {
    double lag;
    double depth;
};

/// The bottom of the parabola through three values at lags -1, 0 and 1.
Dip bottom_of(double before, double at, double after) {
    const double lag = (before - after) / (2 * (before - 2 * at + after));
    return {lag, at - (before - after) * lag / 4};
}

std::optional<double> rough_period(Samples sound) {
    constexpr int longest_short_period = 132, thinning = 4;
    if (sound.size() <= compared) return std::nullopt;
    const Samples recent = sound.last(std::min<std::size_t>(sound.size(), compared + longest_short_period + 2));
    if (const auto period = first_dip(smoothed(recent, 2), compared, longest_short_period)) return period;

    const std::vector<float> low =
        smoothed(sound.last(std::min<std::size_t>(sound.size(), compared + longest_period + 32)), 2 * thinning);
    std::vector<float> thin;
    for (std::size_t i = (low.size() - 1) % thinning; i < low.size(); i += thinning) thin.push_back(low[i]);
    const auto period = first_dip(thin, compared / thinning, longest_period / thinning);
    if (!period || variance_of(Samples(thin).last(compared / thinning)) < 0.02 * variance_of(sound.last(compared))) {
        return std::nullopt;
    }
    return *period * thinning;
}

/// Compares the end of a sound, under a window, with the same sound earlier.
class Correlator {
public:
    /// A dip is located from lags that are `stride` apart.
    Correlator(Samples sound, std::size_t window, int stride)
        : sound_(sound), stride_(stride), weights_(hann(window)), weighted_(window) {
        if (sound.size() < window) return;
        const Samples late = sound.last(window);
        const auto mean = static_cast<float>(sum_of(window, [&](std::size_t i) { return weights_[i] * late[i]; }));
        for (std::size_t i = 0; i < window; ++i) weighted_[i] = weights_[i] * (late[i] - mean);
        power_ = sum_of(window, [&](std::size_t i) { return weighted_[i] * (late[i] - mean); });
    }

    bool reaches(double lag) const { return lag + 2 * stride_ + 1 + std::ssize(weights_) < std::ssize(sound_); }

    std::optional<Dip> dip_near(double guess) const {
        for (int tries = 0; tries < 6 && reaches(guess) && guess > 2 * stride_; ++tries) {
            const auto lag = static_cast<int>(std::lround(guess));
            const double before = mismatch(lag - stride_), at = mismatch(lag), after = mismatch(lag + stride_);
            if (!(before + after > 2 * at)) break;
            const Dip dip = bottom_of(before, at, after);
            guess = lag + std::clamp(dip.lag, -2.0, 2.0) * stride_;
            if (std::abs(guess - lag) < 0.7) return Dip{guess, dip.depth};
        }
        return std::nullopt;
    }

private:
    /// One less the coefficient of correlation.
    double mismatch(int lag) const {
        const std::size_t count = weights_.size();
        const float* early = sound_.last(count + lag).data();
        const float* weights = weights_.data();
        const float* weighted = weighted_.data();
        const auto mean = static_cast<float>(sum_of(count, [=](std::size_t i) { return weights[i] * early[i]; }));
        const double power = sum_of(count, [=](std::size_t i) { return weights[i] * squared(early[i] - mean); });
        const double product = sum_of(count, [=](std::size_t i) { return weighted[i] * (early[i] - mean); });
        return power * power_ > 0 ? 1 - product / std::sqrt(power * power_) : 1;
    }

    Samples sound_;
    int stride_;
    std::vector<float> weights_;
    std::vector<float> weighted_;
    double power_ = 0;
};

/// Where one harmonic has nearly all the power, `first` is its period, and a multiple of that repeats far better.
std::optional<Dip> fundamental_of(const Correlator& correlator, const Dip& first) {
    // Hum or an alias also repeats at some multiple, so the further ones need more evidence.
    for (int times = 2; times <= 5 && first.depth > (times <= 3 ? 0.012 : 0.04); ++times) {
        if (first.lag < 10 || first.lag * times > longest_period) break;
        if (!correlator.reaches(first.lag * times)) return std::nullopt;
        const std::optional<Dip> dip = correlator.dip_near(first.lag * times);
        if (dip && dip->depth < 0.1 * first.depth) return dip;
    }
    return first;
}

}  // namespace

std::optional<double> first_dip(Samples sound, int count, int longest) {
    if (std::ssize(sound) <= count) return std::nullopt;
    const float* late = sound.last(count).data();
    const double variance = variance_of(sound.last(count));
    double sum = 0, before = 0, at = 0;
    for (int lag = 1; lag <= longest && lag + count <= std::ssize(sound); ++lag) {
        const float* early = late - lag;
        const double after = sum_of(count, [=](std::size_t i) { return squared(late[i] - early[i]); }) / count;
        if (lag > 4 && at < before && at <= after) {
            // Over a true period the mean is twice the variance. A ripple on a slower wave falls short of that.
            const double mean = sum / (lag - 1);
            const Dip dip = bottom_of(before, at, after);
            if (dip.depth < 0.15 * mean && mean > variance) return lag - 1 + dip.lag;
        }
        sum += after;
        before = std::exchange(at, after);
    }
    return std::nullopt;
}

std::optional<double> find_period(Samples sound) {
    sound = sound.last(std::min(sound.size(), longest_look));
    const std::optional<double> rough = rough_period(sound);
    if (!rough) return std::nullopt;

    // Enough for a window of two periods and a lag of one, at the longest period that is still possible.
    const double longest = std::min<double>(5 * *rough, longest_period);
    sound = sound.last(std::min(sound.size(), static_cast<std::size_t>(2400 + 3.2 * longest)));
    // Smoothing takes out the steps of a slow DAC, which do not repeat with the note.
    const std::vector<float> low = smoothed(sound, std::lround(*rough / 3));
    const int stride = std::max(1, static_cast<int>(*rough / 32));
    Correlator correlator(low, whole_periods(*rough), stride);
    std::optional<Dip> dip = correlator.dip_near(*rough);
    if (dip) dip = fundamental_of(correlator, *dip);
    if (dip && dip->lag > 1.5 * *rough) {
        correlator = Correlator(low, whole_periods(dip->lag), stride);
        dip = correlator.dip_near(dip->lag);
    }

    constexpr double long_enough = 500;
    double periods = 1;
    while (dip && dip->lag < long_enough) {
        const double period = dip->lag / periods;
        periods = std::min(4 * periods, std::floor(long_enough / period) + 1);
        dip = correlator.dip_near(period * periods);
        if (dip && std::abs(dip->lag - period * periods) > period / 4) return std::nullopt;
        if (period * periods >= long_enough) break;
    }
    return dip && dip->depth < 0.1 ? std::optional(dip->lag / periods) : std::nullopt;
}

}  // namespace boardtwin::audio

// What can be said of the sound at the end of a run of samples, which lie on the analog grid. A steady voltage under
// the sound counts for nothing.
#pragma once

#include <complex>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

namespace boardtwin::audio {

using Samples = std::span<const float>;

/// No function here looks further back.
constexpr std::size_t longest_look = 8192;

/// In samples, for pitches from 27 Hz to 12 kHz. It takes 50 ms of sound, or four periods if those are longer.
std::optional<double> find_period(Samples sound);
/// The first lag at which the last `count` samples differ from earlier ones far less than at shorter lags.
std::optional<double> first_dip(Samples sound, int count, int longest);
/// The MIDI note, in hundredths, that has this frequency; and back.
double cents_of(double hertz);
double hertz_of(double cents);
double cents_of_period(double period);

/// Over the last 70 ms, or all that there is.
double rms(Samples sound);
/// The amplitude of a harmonic over that of the fundamental, for a `period` that find_period() gave.
double harmonic_ratio(Samples sound, double period, int number);
/// The same for all that is not the fundamental.
double distortion_ratio(Samples sound, double period);

/// The sum of the samples, each turned back by its phase in a sine of that period.
std::complex<double> component(Samples sound, double period);
/// The weights of a Hann window. They add up to 1.
std::vector<float> hann(std::size_t size);
/// How many whole periods make a window that suits them, in samples.
std::size_t whole_periods(double period);

}  // namespace boardtwin::audio

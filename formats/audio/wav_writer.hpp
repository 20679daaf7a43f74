// Streams sound into a WAV file: one channel of 16 bits at 48 kHz. The file appears on finish().
#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <vector>

#include "formats/atomic_file.hpp"
#include "formats/units.hpp"

struct soxr;

namespace boardtwin {

/// One channel, exactly as it is given. It must be under 4 GiB.
void write_float_wav(const std::filesystem::path& path, std::span<const float> samples, std::uint32_t rate);

class WavWriter {
public:
    /// `rate` is that of the samples given. Those beyond `full_scale` clip.
    WavWriter(const std::filesystem::path& path, Frequency rate, double full_scale);

    /// What comes after the format's 4 GiB, which is 12 hours, is dropped.
    void add(std::span<const float> samples);
    void finish();

private:
    void convert(bool last);

    AtomicFile file_;
    std::unique_ptr<soxr, void (*)(soxr*)> resampler_;
    float scale_;
    std::vector<float> waiting_;
    std::uint32_t size_ = 0;
};

}  // namespace boardtwin

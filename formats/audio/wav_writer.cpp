#include "formats/audio/wav_writer.hpp"

#include <soxr.h>

#include <algorithm>
#include <array>
#include <bit>
#include <stdexcept>
#include <string>

#include "formats/byte_order.hpp"

namespace boardtwin {
namespace {

constexpr std::uint32_t wav_rate = 48000;
constexpr std::uint32_t most_wav_bytes = 0xFFFFFF00;
constexpr std::size_t wav_block = 4096;

constexpr auto wav_field = formats::little_endian_bytes;

/// A width of 2 bytes is PCM, and one of 4 is float.
std::string wav_header(std::uint32_t size, std::uint32_t rate = wav_rate, std::uint32_t width = 2) {
    const std::string mono = wav_field(width == 2 ? 1 : 3, 2) + wav_field(1, 2);
    return "RIFF" + wav_field(36 + size, 4) + "WAVEfmt " + wav_field(16, 4) + mono + wav_field(rate, 4) +
           wav_field(width * rate, 4) + wav_field(width, 2) + wav_field(8 * width, 2) + "data" + wav_field(size, 4);
}

}  // namespace

void write_float_wav(const std::filesystem::path& path, std::span<const float> samples, std::uint32_t rate) {
    static_assert(std::endian::native == std::endian::little);
    AtomicFile file(path);
    file.write(wav_header(samples.size_bytes(), rate, sizeof(float)));
    file.write({reinterpret_cast<const char*>(samples.data()), samples.size_bytes()});
    file.commit();
}

WavWriter::WavWriter(const std::filesystem::path& path, Frequency rate, double full_scale)
    : file_(path),
      resampler_(soxr_create(rate.hertz, wav_rate, 1, nullptr, nullptr, nullptr, nullptr), soxr_delete),
      scale_(static_cast<float>(32768 / full_scale)) {
    if (!resampler_) throw std::runtime_error("cannot resample audio");
    file_.write(wav_header(0));
}

// Equal blocks make the file the same however its samples came.
void WavWriter::add(std::span<const float> samples) {
    while (!samples.empty()) {
        const auto taken = samples.first(std::min(samples.size(), wav_block - waiting_.size()));
        waiting_.insert(waiting_.end(), taken.begin(), taken.end());
        samples = samples.subspan(taken.size());
        if (waiting_.size() == wav_block) convert(false);
    }
}

void WavWriter::finish() {
    convert(true);
    file_.overwrite(0, wav_header(size_));
    file_.commit();
}

void WavWriter::convert(bool last) {
    std::array<float, wav_block> output;
    std::array<char, 2 * wav_block> bytes;
    std::span<const float> input = waiting_;
    for (std::size_t made = 1; !input.empty() || (last && made > 0);) {
        // A null input asks soxr for the samples that its filters still hold.
        const bool draining = input.empty();
        std::size_t used = 0;
        if (soxr_process(resampler_.get(), draining ? nullptr : input.data(), input.size(), &used, output.data(),
                         output.size(), &made) != nullptr) {
            throw std::runtime_error("cannot resample audio");
        }
        input = input.subspan(used);
        for (std::size_t i = 0; i < made; ++i) {
            const auto word = static_cast<int>(std::clamp(output[i] * scale_ + 32768.5F, 0.0F, 65535.0F)) - 32768;
            bytes[2 * i] = static_cast<char>(word);
            bytes[2 * i + 1] = static_cast<char>(word >> 8);
        }
        const auto size = static_cast<std::uint32_t>(std::min<std::size_t>(2 * made, most_wav_bytes - size_));
        file_.write({bytes.data(), size});
        size_ += size;
        if (!draining) made = 1;
    }
    waiting_.clear();
}

}  // namespace boardtwin

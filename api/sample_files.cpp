#include "api/sample_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <cstdlib>
#include <cstring>

#include "formats/audio/wav_writer.hpp"
#include "formats/error.hpp"

namespace boardtwin {

void SampleFiles::clear() {
    std::error_code ignored;
    if (!folder_.empty()) std::filesystem::remove_all(folder_, ignored);
    folder_.clear();
}

std::filesystem::path SampleFiles::add(std::span<const float> samples, int rate) {
    constexpr std::size_t most_samples = 1'000'000'000;
    if (samples.empty() || samples.size() > most_samples) {
        throw InputError({}, fmt::format("there are {} samples to play", samples.size()), "give from 1 to a billion");
    }
    if (rate <= 0) throw InputError({}, fmt::format("there is no sample rate of {}", rate), "give it in hertz");
    const auto bad = std::find_if(samples.begin(), samples.end(), [](float sample) { return !std::isfinite(sample); });
    if (bad != samples.end()) {
        throw InputError({}, fmt::format("sample {} is {}", bad - samples.begin(), *bad), "1 is full scale");
    }
    if (folder_.empty()) {
        std::string name = std::filesystem::absolute(std::filesystem::temp_directory_path() / "boardtwin-XXXXXX");
        if (mkdtemp(name.data()) == nullptr) throw OutputError("cannot make " + name + ": " + std::strerror(errno));
        folder_ = name;
    }
    std::filesystem::path path = folder_ / fmt::format("samples-{}.wav", ++count_);
    write_float_wav(path, samples, rate);
    return path;
}

}  // namespace boardtwin

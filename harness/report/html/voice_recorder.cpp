#include "harness/report/html/voice_recorder.hpp"

#include <algorithm>
#include <numeric>

#include "harness/audio/analysis.hpp"
#include "harness/report/html/label.hpp"

namespace boardtwin::html {
namespace {

constexpr int thinning = 4;
constexpr Time thinned_step = analog_step * thinning;
constexpr int compared = 256;
constexpr int longest_period = 256;  // 49 Hz.
constexpr int frame_size = compared + longest_period + 1;
constexpr std::int64_t shortest_hop = 125;  // 10 ms.
constexpr std::int64_t most_frames = 6000;

int pitch_of(audio::Samples frame, Voltage full_scale) {
    constexpr double quietest = 0.004;  // From peak to peak: -54 dBFS.
    const auto [low, high] = std::ranges::minmax(frame.last(compared));
    if (high - low <= quietest * full_scale.volts) return 0;
    const std::optional<double> period = audio::first_dip(frame, compared, longest_period);
    return period ? static_cast<int>(std::lround(audio::cents_of_period(*period * thinning))) : 0;
}

}  // namespace

VoiceRecorder::VoiceRecorder(Kernel& kernel, std::string name, SignalGenerator& generator, Time length)
    : name_(std::move(name)),
      generator_(generator),
      envelope_({}, length, std::clamp<std::int64_t>(length.ps / analog_step.ps, 1, 4096)),
      hop_(std::max(shortest_hop, length.ps / thinned_step.ps / most_frames + 1)),
      // Silence, which centres the frames on their times for a period in the usual range.
      recent_(frame_size - compared * 2 / 3),
      feed_(kernel, [this] { take_block(); }) {}

void VoiceRecorder::take_block() {
    const std::span<const float> samples = feed_.read(generator_);
    envelope_.add(feed_.start(), analog_step, samples);
    heard_ = heard_ || std::any_of(samples.begin(), samples.end(), [](float sample) { return sample != 0; });
    for (auto group = samples.begin(); samples.end() - group >= thinning; group += thinning) {
        recent_.push_back(std::accumulate(group, group + thinning, 0.0F) / thinning);
    }
    for (; next_frame_ + frame_size <= std::ssize(recent_); next_frame_ += hop_) {
        pitches_.push_back(pitch_of(audio::Samples(recent_).subspan(next_frame_, frame_size), generator_.full_scale()));
    }
    const std::int64_t used = std::min<std::int64_t>(next_frame_, std::ssize(recent_));
    recent_.erase(recent_.begin(), recent_.begin() + used);
    next_frame_ -= used;
}

Json VoiceRecorder::finish() {
    feed_.flush();
    if (!heard_) return {};
    return Json::object(
        {{"name", label(name_)}, {"envelope", envelope_.json()}, {"hop", thinned_step * hop_}, {"pitches", pitches_}});
}

}  // namespace boardtwin::html

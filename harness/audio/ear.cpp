#include "harness/audio/ear.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formats/midi/message.hpp"

namespace boardtwin {
namespace {

constexpr Time tick_interval = milliseconds(1);
constexpr std::int64_t sample_at(Time time) { return time.ps / analog_step.ps; }

}  // namespace

Ear::Ear(Speaker& speaker)
    : speaker_(speaker),
      swings_(speaker.least_swing().volts),
      hearing_(speaker.played.subscribe([this](std::int64_t first, audio::Samples samples) {
          history_.resize(first - first_, samples.front());  // For any that were computed at power-on.
          history_.insert(history_.end(), samples.begin(), samples.end());
      })),
      timer_(speaker.kernel(), [this] { tick(); }) {
    timer_.after(tick_interval);
}

void Ear::listen() {
    const std::int64_t played = speaker_.catch_up();
    const std::int64_t end = std::min(played, first_ + std::ssize(history_));  // At power-on it may have none yet.
    swings_.take(audio::Samples(history_).first(end - first_).subspan(swings_.position() - first_));
}

void Ear::tick() {
    timer_.after(tick_interval);
    listen();
    if (speaker_.now().ps % frame.ps == 0) {
        if (tracker_) tracker_->advance(sound({}), swings_.position());
        constexpr std::int64_t kept = 3 * audio::longest_look;
        if (std::ssize(history_) > 2 * kept) {
            history_.erase(history_.begin(), history_.begin() + kept);
            first_ += kept;
        }
    }
    listened();
}

audio::Samples Ear::sound(Time since) const {
    const std::int64_t end = swings_.position();
    return audio::Samples(history_).first(end - first_).subspan(std::clamp(sample_at(since), first_, end) - first_);
}

bool Ear::sounding(Time since) const {
    return swings_.sounding() && swings_.sounds().back().end > sample_at(since) + audio::SwingDetector::shortest_sound;
}

bool Ear::silent(Time since) const {
    return swings_.position() >
           std::max(swings_.last_turn(), sample_at(since)) + audio::SwingDetector::shortest_silence;
}

std::optional<double> Ear::level(Time since) const {
    if (std::ssize(sound(since)) < sample_at(frame * 2)) return std::nullopt;
    return decibels(audio::rms(sound(since)) / speaker_.full_scale().volts);
}

std::optional<double> Ear::period(Time since) {
    if (!sounding(since)) return std::nullopt;
    // While one note gives way to the next, the estimate glides through pitches that were never played.
    const auto agree = [](const Estimate& one, const Estimate& other) {
        constexpr double most_cents = 8;
        return one.period && other.period && 1200 * std::abs(std::log2(*one.period / *other.period)) < most_cents;
    };
    const std::int64_t end = swings_.position(), age = end - last_.end;
    const bool usable = last_.from >= sample_at(since) && age <= 2 * sample_at(frame);
    // Estimates are costly, so a steady pitch is looked at every other frame.
    if (usable && last_.steady && age < 2 * sample_at(frame)) return last_.period;

    Estimate latest = estimate(end, since);
    latest.steady = usable && age >= sample_at(frame) && agree(last_, latest);
    if (!latest.steady && latest.period) latest.steady = agree(estimate(end - sample_at(frame), since), latest);
    last_ = latest;
    return latest.steady ? latest.period : std::nullopt;
}

Ear::Estimate Ear::estimate(std::int64_t end, Time since) const {
    const std::int64_t from = std::max(sample_at(since), end - static_cast<std::int64_t>(audio::longest_look));
    if (from >= end) return {};
    return {from, end, audio::find_period(audio::Samples(history_).subspan(from - first_, end - from))};
}

std::string Ear::describe() {
    const auto& sounds = swings_.sounds();
    if (swings_.last_turn() > (sounds.empty() ? -1 : sounds.back().end)) {
        return "the last that it gave was a click at " + format_time(analog_step * swings_.last_turn());
    }
    if (sounds.empty()) return "it has made no sound";
    if (!swings_.sounding()) return "it has been silent since " + format_time(analog_step * sounds.back().end);
    const std::optional<double> steady = period({});
    return fmt::format("it has sounded since {}, now at {:.1f} dB {}", format_time(analog_step * sounds.back().start),
                       level({}).value_or(decibels(0)),
                       steady ? "and " + pitch_text(audio::cents_of_period(*steady)) : "with no steady pitch");
}

void Ear::track_notes() {
    if (tracker_) return;
    tracker_.emplace(speaker_.least_swing().volts, [this](const audio::Note& note) {
        constexpr std::size_t most_notes = 4096;
        notes_.push_back(note);
        if (notes_.size() > most_notes) notes_.pop_front();
    });
}

double decibels(double ratio) { return 20 * std::log10(std::max(ratio, 1e-7)); }

std::string pitch_text(double cents) {
    const auto note = static_cast<int>(std::clamp(std::round(cents / 100), 0.0, 127.0));
    const double off = std::round(10 * (cents - 100 * note)) / 10;
    return fmt::format("{:.2f} Hz ({}{})", audio::hertz_of(cents), note_name(note),
                       off == 0 ? "" : fmt::format(" {:+} cents", off));
}

}  // namespace boardtwin

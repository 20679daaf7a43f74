#include "models/midi/sample_bank.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <set>

#include "formats/audio/audio_reader.hpp"
#include "formats/input_source.hpp"
#include "formats/midi/message.hpp"
#include "formats/text.hpp"

namespace boardtwin {
namespace {

namespace fs = std::filesystem;

constexpr double sample_peak = 127;

/// The note in "E1.wav", "bass_F#2.wav", "Fs2 soft.wav" or "bass-40.wav". A name wins over a number.
/// "bass-40-100.wav" may have two, as one of them is a velocity.
std::set<int> notes_in_name(const fs::path& file) {
    // Numbers below C0 count the files, and do not name notes.
    constexpr int lowest_number = 12;
    const std::string stem = to_lower(file.stem().string());
    std::set<int> named, numbered;
    for (std::size_t begin = 0, end = 0; begin < stem.size(); begin = end + 1) {
        end = std::min(stem.find_first_of(" _-.,()", begin), stem.size());
        std::string word = stem.substr(begin, end - begin);
        if (word.size() == 3 && word[1] == 's') word[1] = '#';
        try {
            const int note = parse_note(word, {});
            if (word[0] > '9') named.insert(note);
            if (note >= lowest_number) numbered.insert(note);
        } catch (const InputError&) {
            // It is some other word.
        }
    }
    return named.empty() ? numbered : named;
}

std::vector<fs::path> audio_files_in(const fs::path& folder, const Location& where) {
    constexpr std::array extensions{".wav", ".flac", ".aif", ".aiff", ".ogg"};
    std::vector<fs::path> files;
    std::error_code error;
    for (const fs::path& path : inputs_in(folder, error)) {
        const std::string extension = to_lower(path.extension().string());
        const bool hidden = path.filename().string().starts_with('.');
        if (!hidden && std::count(extensions.begin(), extensions.end(), extension) > 0) files.push_back(path);
    }
    if (error || files.empty()) {
        throw InputError(where, fmt::format("{}: {}", folder.string(), error ? error.message() : "it has no WAV file"),
                         "give a folder of recordings such as E2.wav, or one recording");
    }
    return files;
}

}  // namespace

void SampleBank::use_recordings(const fs::path& path, std::optional<int> root, const Location& where) {
    const bool single = is_input_file(path);
    for (const fs::path& file : single ? std::vector{path} : audio_files_in(path, where)) {
        AudioReader(file, rate_).duration();  // Refuses what is not audio before any time passes.
        const std::set<int> notes = single && root ? std::set{*root} : notes_in_name(file);
        if (notes.size() != 1) {
            throw InputError({file},
                             notes.empty() ? "the name does not say which note this is"
                                           : fmt::format("the name could mean {} or {}", note_name(*notes.begin()),
                                                         note_name(*notes.rbegin())),
                             fmt::format("name it like E2.wav, bass_F#2.wav or 40.wav, where C4 is 60{}",
                                         single ? "; or set the parameter `root` to that number" : ""));
        }
        const int note = *notes.begin();
        if (const auto [other, fresh] = files_.emplace(note, file); !fresh) {
            throw InputError({file},
                             fmt::format("this and {} are both {}", other->second.filename().string(), note_name(note)),
                             "keep one recording of each note in the folder");
        }
    }
}

std::int8_t SampleBank::sample(int note, std::int64_t index) {
    if (files_.empty()) return synthesise(note, index);
    const auto [entry, fresh] = waves_.try_emplace(note);
    if (fresh) entry->second = resample(note);
    return index < std::ssize(entry->second) ? entry->second[index] : std::int8_t{0};
}

std::int8_t SampleBank::synthesise(int note, std::int64_t index) const {
    constexpr std::array harmonics{0.7, 0.34, 0.17, 0.09, 0.04};  // In phase, they peak just under 1.
    constexpr double sustain = 0.6, decay_seconds = 0.8, attack_seconds = 0.003;
    const double time = static_cast<double>(index) / rate_.hertz;
    const double hertz = 440 * std::exp2((note - 69) / 12.0);
    const double angle = 2 * std::numbers::pi * std::fmod(hertz * time, 1);
    // As on a string, each harmonic dies faster than the one below it.
    const double fading = std::exp(-time / decay_seconds);
    double sum = 0;
    double decay = 1;
    for (int n = 1; n <= std::ssize(harmonics) && n * hertz < 0.45 * rate_.hertz; ++n) {
        decay *= fading;
        sum += harmonics[n - 1] * (sustain + (1 - sustain) * decay) * std::sin(n * angle);
    }
    return static_cast<std::int8_t>(std::lround(sample_peak * sum * std::min(1.0, time / attack_seconds)));
}

std::vector<std::int8_t> SampleBank::resample(int note) const {
    const auto& [recorded, file] = *std::min_element(files_.begin(), files_.end(), [&](const auto& a, const auto& b) {
        return std::abs(a.first - note) < std::abs(b.first - note);
    });
    const Frequency rate{rate_.hertz * std::exp2((recorded - note) / 12.0)};
    AudioReader reader(file, rate);
    std::vector<float> wave(
        static_cast<std::size_t>(std::min(reader.duration().seconds() * rate.hertz, longest.seconds() * rate_.hertz)));
    reader.read(wave);

    float peak = 0;
    for (const float value : wave) peak = std::max(peak, std::abs(value));
    std::vector<std::int8_t> bytes;
    bytes.reserve(wave.size());
    for (const float value : wave) {
        bytes.push_back(static_cast<std::int8_t>(peak > 0 ? std::lround(sample_peak * value / peak) : 0));
    }
    return bytes;
}

}  // namespace boardtwin

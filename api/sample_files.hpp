// Samples that a program plays. They wait on disk as WAV files, where the run and its replays read them.
#pragma once

#include <filesystem>
#include <span>

namespace boardtwin {

class SampleFiles {
public:
    SampleFiles() = default;
    SampleFiles(const SampleFiles&) = delete;
    SampleFiles& operator=(const SampleFiles&) = delete;
    ~SampleFiles() { clear(); }

    std::filesystem::path add(std::span<const float> samples, int rate);
    void clear();

private:
    std::filesystem::path folder_;
    int count_ = 0;
};

}  // namespace boardtwin

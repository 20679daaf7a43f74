// The files that a board's instruments and traces give: NAME.wav, NAME.mid, NAME.png and trace.vcd.
#pragma once

#include <filesystem>
#include <optional>

#include "harness/audio/speaker_files.hpp"
#include "harness/report/trace.hpp"
#include "harness/scenario/session.hpp"

namespace boardtwin {

/// Writes result.json, and gives its path.
std::filesystem::path write_json_file(const RunResult& result, const std::filesystem::path& folder);

/// Each file's name goes into the session's result once it is written.
class RunFiles {
public:
    /// Make it before any time passes.
    RunFiles(Session& session, const std::filesystem::path& folder);

    /// The speakers' files alone, which need not wait for the replays.
    void finish_sound();
    void finish();

private:
    Session& session_;
    std::filesystem::path folder_;
    std::optional<SpeakerFiles> speakers_;
    std::optional<Trace> trace_;
};

}  // namespace boardtwin

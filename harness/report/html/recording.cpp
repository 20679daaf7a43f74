#include "harness/report/html/recording.hpp"

#include <algorithm>

#include "harness/report/html/label.hpp"
#include "harness/report/html/profiler.hpp"
#include "harness/report/html/speaker_recorder.hpp"
#include "harness/report/html/voice_recorder.hpp"
#include "harness/report/html/wave_recorder.hpp"
#include "harness/run/process_pool.hpp"
#include "harness/run/run.hpp"

namespace boardtwin::html {
namespace {

/// The first fatal finding, or else the end of the run, which is where a step fails.
Time moment_of_interest(const RunResult& result) {
    Time moment = result.simulated;
    for (const Finding& finding : result.findings) {
        if (finding.severity == Severity::fatal) moment = std::min(moment, finding.time.value_or(moment));
    }
    return moment;
}

WaveRecorder::Window window_around(Time moment, Time end) {
    return {std::max(moment - microseconds(450), Time{}), std::min(moment + microseconds(50), end), 500, 60'000};
}

std::vector<Signal> off_the_bus(std::vector<Signal> signals) {
    std::erase_if(signals, [](const Signal& signal) { return signal.on_bus; });
    return signals;
}

class Recorders {
public:
    Recorders(Board& board, const RunResult& result)
        : moment_(moment_of_interest(result)),
          window_(window_around(moment_, result.simulated)),
          signals_(find_signals(board)),
          overview_(board, off_the_bus(signals_), {{}, result.simulated, 4096, 100'000}),
          detail_(board, signals_, window_),
          instructions_(board, window_.from, window_.until) {
        constexpr std::size_t most_voices = 4;
        if (board.processor() != nullptr) profiler_.emplace(board, *board.processor());
        for (const auto& part : board.parts()) {
            auto* speaker = dynamic_cast<Speaker*>(part.get());
            if (speaker != nullptr && speakers_.size() < most_voices)
                speakers_.emplace_back(*speaker, result.simulated);
            auto* input = dynamic_cast<AudioInput*>(part.get());
            if (input == nullptr || voices_.size() == most_voices) continue;
            voices_.emplace_back(board.kernel(), part->name(), input->generator(), result.simulated);
        }
    }

    Json finish() {
        std::vector<Json> voices, speakers;
        for (const SpeakerRecorder& speaker : speakers_) speakers.push_back(speaker.finish());
        for (VoiceRecorder& voice : voices_) voices.push_back(voice.finish());
        return Json::object({{"overview", overview_.finish()},
                             {"moment", moment_},
                             {"detail", detail_.finish()},
                             {"instructions", instructions_.entries()},
                             {"voices", voices},
                             {"speakers", speakers},
                             {"profile", profiler_ ? profiler_->finish() : Json()}});
    }

private:
    Time moment_;
    WaveRecorder::Window window_;
    std::vector<Signal> signals_;
    WaveRecorder overview_;
    WaveRecorder detail_;
    InstructionLog instructions_;
    std::optional<Profiler> profiler_;
    std::deque<VoiceRecorder> voices_;
    std::deque<SpeakerRecorder> speakers_;
};

Json missing(const std::string& why) { return Json::object({{"missing", label(why, 1000)}}); }

}  // namespace

Json record_replay(const Scenario& scenario, const RunResult& result) {
    constexpr const char* stopped = "the command was interrupted";
    if (interrupted()) return missing(stopped);
    if (result.simulated == Time{}) return missing("no time passed");
    Recorders* recorders = nullptr;
    const auto attach = [&](Session& session) {
        auto made = std::make_shared<Recorders>(session.board(), result);
        recorders = made.get();
        return made;
    };
    Json recorded;
    try {
        const RunResult again =
            replay(scenario, attach, Time::never(), [&](Session&) { recorded = recorders->finish(); });
        if (again.exit == Exit::interrupted) return missing(stopped);
        if (again.status != result.status || again.simulated != result.simulated) {
            return missing("the replay that records them ended otherwise than the run; did an input file change?");
        }
    } catch (const std::exception& error) {
        // The verdict is worth more than the pictures.
        return missing(fmt::format("the replay that records them failed: {}", error.what()));
    }
    return recorded;
}

}  // namespace boardtwin::html

#include "harness/run/run_files.hpp"

#include "formats/atomic_file.hpp"
#include "formats/midi/file_writer.hpp"
#include "harness/report/json.hpp"
#include "harness/run/run.hpp"
#include "sim/display.hpp"

namespace boardtwin {
namespace {

void write_midi_files(RunResult& result, const std::filesystem::path& folder) {
    for (const auto& log : result.streams) {
        if (log->content() != ByteSink::Content::midi) continue;
        const std::filesystem::path file = folder / (log->name() + ".mid");
        MidiFileWriter writer(file);
        log->each_message([&](Time time, const MidiMessage& message) { writer.add(time, message); });
        writer.finish(result.simulated);
        result.files.push_back(file);
    }
}

void write_pictures(Session& session, const std::filesystem::path& folder) {
    for (const auto& part : session.board().parts()) {
        const auto* display = dynamic_cast<const Display*>(part.get());
        if (display == nullptr) continue;
        const std::filesystem::path file = folder / (part->name() + ".png");
        write_file(file, to_png(display->picture()));
        session.result().files.push_back(file);
    }
}

}  // namespace

std::filesystem::path write_json_file(const RunResult& result, const std::filesystem::path& folder) {
    make_folder(folder);
    AtomicFile file(folder / "result.json");
    write_json_document(result, [&](std::string_view text) { file.write(text); });
    file.commit();
    return folder / "result.json";
}

RunFiles::RunFiles(Session& session, const std::filesystem::path& folder) : session_(session), folder_(folder) {
    make_folder(folder);
    speakers_.emplace(session.board(), folder);
    if (const auto& request = session.scenario().trace) trace_.emplace(session.board(), *request, folder / "trace.vcd");
}

void RunFiles::finish_sound() {
    if (speakers_) speakers_->finish(session_.result().files);
    speakers_.reset();
}

void RunFiles::finish() {
    finish_sound();
    write_midi_files(session_.result(), folder_);
    write_pictures(session_, folder_);
    if (!trace_) return;
    trace_->finish();
    session_.result().files.push_back(folder_ / "trace.vcd");
}

}  // namespace boardtwin

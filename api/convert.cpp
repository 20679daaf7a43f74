#include "api/convert.hpp"

#include <fmt/format.h>

#include "formats/text.hpp"
#include "harness/report/json.hpp"
#include "harness/report/summary.hpp"
#include "harness/run/run.hpp"
#include "harness/scenario/session.hpp"
#include "harness/scenario/vocabulary.hpp"

namespace boardtwin {

api::Level to_public(const Net& net) {
    if (net.contention()) return api::Level::contended;
    if (net.level() == Level::floating) return api::Level::floating;
    return net.high() ? api::Level::high : api::Level::low;
}

std::vector<api::Finding> to_public(const std::vector<Finding>& findings) {
    std::vector<api::Finding> all;
    for (const Finding& finding : findings) {
        all.push_back({name_of(finding.kind), static_cast<api::Severity>(finding.severity),
                       to_public(finding.time.value_or(Time{})), finding.pc, finding.symbol, finding.instruction,
                       finding.address, finding.source, finding.message, finding.count});
        for (const Cause& cause : finding.causes) {
            all.back().causes.push_back({to_public(cause.time), cause.pc, cause.symbol, cause.message});
        }
    }
    return all;
}

api::Result to_public(const RunResult& result) {
    if (result.status == Status::error) throw_outcome(result);
    api::Result made{result.name, static_cast<api::Status>(result.status), result.seed, to_public(result.simulated),
                     to_public(result.findings)};
    for (const Measurement& m : result.measurements) {
        made.measurements.push_back(
            {m.name, "cycles", m.count, static_cast<double>(m.least), m.mean(), static_cast<double>(m.most)});
    }
    for (const SoundMeasurement& m : result.sound_measurements) {
        made.measurements.push_back({m.name, m.unit, m.count, m.least, m.mean, m.most});
    }
    for (const auto& log : result.streams) {
        made.streams[log->name()] = bytes_in(*log, 0);
        if (log->content() == ByteSink::Content::midi) made.midi[log->name()] = messages_in(*log);
    }
    made.summary = summary(result, Detail::full);
    write_json_document(result, [&](std::string_view text) { made.json += text; });
    return made;
}

api::Stream bytes_in(const StreamLog& log, std::uint64_t first) {
    api::Stream stream;
    log.each(first, [&](Time time, std::uint8_t byte) {
        stream.bytes += static_cast<char>(byte);
        stream.times.push_back(to_public(time));
        return true;
    });
    return stream;
}

std::vector<api::MidiMessage> messages_in(const StreamLog& log) {
    using Type = MidiMessage::Type;
    std::vector<api::MidiMessage> messages;
    log.each_message([&](Time time, const MidiMessage& message) {
        const std::vector<std::uint8_t>& bytes = message.bytes;
        const bool has_numbers = message.type != Type::system_exclusive && message.type != Type::malformed;
        const auto data = [&](std::size_t i) { return has_numbers && i < bytes.size() ? bytes[i] : 0; };
        const bool wide = message.type == Type::pitch_bend || message.type == Type::song_position;
        messages.push_back({to_public(time),
                            midi_types()[static_cast<std::size_t>(message.type)],
                            message.type <= Type::pitch_bend ? message.channel() : 0,
                            data(1),
                            wide ? data(2) << 7 | data(1) : data(2),
                            {bytes.begin(), bytes.end()},
                            describe(message)});
    });
    return messages;
}

Time checked_time(api::Time time) {
    if (time.count() >= 0 && time.count() <= longest_time.ps) return {time.count()};
    throw InputError({}, fmt::format("there is no time of {} s", Time{time.count()}.seconds()),
                     "give one from 0 to 10 days");
}

void throw_outcome(const RunResult& result) {
    std::string text;
    for (const Finding& finding : result.findings) {
        if (result.status == Status::lockup && finding.severity == Severity::fatal) text += finding_text(finding);
    }
    text += failure_text(result);
    if (text.ends_with('\n')) text.pop_back();
    if (result.status == Status::lockup) throw api::Lockup(text);
    if (result.status == Status::failed) throw api::Failed(text);
    if (result.exit != Exit::bad_input || !result.failure) throw api::Error(text);
    api::InputError refusal(text);
    refusal.file = printable(result.failure->where.file);
    refusal.line = result.failure->where.line;
    refusal.message = result.failure->message;
    refusal.hint = result.failure->detail;
    throw std::move(refusal);
}

void rethrow_as_public() {
    RunResult result;
    try {
        throw;
    } catch (const api::Error&) {
        throw;
    } catch (const RunEnded& ended) {
        result.status = ended.status;
        result.failure = ended.failure;
    } catch (const std::exception&) {
        record_error(result);
    }
    throw_outcome(result);
}

}  // namespace boardtwin

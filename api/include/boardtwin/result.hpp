// Public. What comes out of a run. Later releases may add members at the end of these structs.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "boardtwin/base.hpp"

namespace boardtwin::api {

/// One link in the chain that led to a finding.
struct Cause {
    Time time{};
    std::optional<std::uint32_t> pc;
    std::string symbol;
    std::string message;
};

struct Finding {
    std::string kind;  ///< Such as "no-acknowledge".
    Severity severity = Severity::warning;
    Time time{};
    std::optional<std::uint32_t> pc;
    std::string symbol;
    std::string instruction;
    std::optional<std::uint32_t> address;
    std::string source;  ///< The part or net concerned.
    std::string message;
    std::int64_t count = 1;  ///< With its repeats.
    std::vector<Cause> causes;
};

/// What an instrument has received.
struct Stream {
    std::string bytes;
    std::vector<Time> times;  ///< One for each byte.
};

struct MidiMessage {
    Time time{};        ///< Of its last byte.
    std::string type;   ///< As `message:` in a scenario. A note-on of velocity 0 is a "note_off".
    int channel = 0;    ///< From 1 to 16, or 0 for a system message.
    int number = 0;     ///< The first data byte: a note, a controller or a program.
    int value = 0;      ///< The second, such as a velocity; or all 14 bits of a pitch bend or a song position.
    std::string bytes;  ///< With its status byte, also under running status.
    std::string text;   ///< In words.
};

/// The changes of one net, or of a range of logic nets.
struct Trace {
    std::string name;
    bool analog = false;
    std::vector<Time> times;
    /// Volts, amperes in a current loop, or the number that the nets hold. NaN where one floats or is contended.
    std::vector<double> values;
};

struct Audio {
    double rate = 0;             ///< In hertz.
    Time start{};                ///< Of the first sample.
    std::vector<float> samples;  ///< As fractions of the speaker's full scale.
};

/// What a `measure` step found.
struct Measurement {
    std::string name;
    std::string unit;
    std::int64_t count = 0;
    double least = 0;
    double mean = 0;
    double most = 0;
};

enum class Status : std::uint8_t { passed, failed, lockup };

struct Result {
    std::string name;
    Status status = Status::passed;
    std::uint64_t seed = 1;
    Time simulated{};
    std::vector<Finding> findings;
    std::vector<Measurement> measurements;
    std::map<std::string, Stream> streams;                 ///< By instrument.
    std::map<std::string, std::vector<MidiMessage>> midi;  ///< By MIDI sink.
    std::string summary;                                   ///< What the command prints.
    std::string json;                                      ///< What it prints with --json.

    bool passed() const { return status == Status::passed; }
};

}  // namespace boardtwin::api

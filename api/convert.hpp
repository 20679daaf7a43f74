// From the simulator's own types and errors to the public ones.
#pragma once

#include <filesystem>

#include "boardtwin/result.hpp"
#include "harness/result.hpp"
#include "sim/net.hpp"

namespace boardtwin {

inline api::Time to_public(Time time) { return api::Time(time.ps); }
api::Level to_public(const Net& net);
std::vector<api::Finding> to_public(const std::vector<Finding>& findings);
api::Result to_public(const RunResult& result);
api::Stream bytes_in(const StreamLog& log, std::uint64_t first);
std::vector<api::MidiMessage> messages_in(const StreamLog& log);

/// Refuses a negative time, and one past the longest run.
Time checked_time(api::Time time);

/// Throws the Failed, Lockup, InputError or Error that tells why the run did not pass.
[[noreturn]] void throw_outcome(const RunResult& result);
/// Throws the public form of the exception being handled.
[[noreturn]] void rethrow_as_public();

template <typename Work>
auto with_public_errors(const Work& work) {
    try {
        return work();
    } catch (...) {
        rethrow_as_public();
    }
}

}  // namespace boardtwin

// The program that uses the library, as a run sees it: its options, its parts and its progress callback.
#pragma once

#include <exception>
#include <optional>
#include <type_traits>

#include "api/convert.hpp"
#include "api/turn.hpp"
#include "boardtwin/board.hpp"
#include "harness/scenario/scenario.hpp"

namespace boardtwin {

class Session;

/// It must outlive the scenario that it is applied to.
class Caller {
public:
    void apply(const api::Options& options, Scenario& scenario);
    /// The progress callback has thrown. Every run and replay now ends at its next look, with an empty failure.
    bool interrupted() const { return interruption_ != nullptr; }
    /// A part's exception that the caller has had already is bound to come again in a replay.
    void forget_part_error() { part_error_ = nullptr; }

    /// Does `work` in this thread's turn. An exception from the caller's own code wins over whatever it led to.
    template <typename Work>
    auto call(const Work& work) {
        if constexpr (std::is_void_v<decltype(work())>) {
            serve(work);
        } else {
            std::optional<decltype(work())> value;
            serve([&] { value.emplace(work()); });
            return std::move(value.value());  // NOLINT(bugprone-unchecked-optional-access): or else it has thrown.
        }
    }

private:
    void serve(const std::function<void()>& work);
    void tick(Session& session);

    std::function<void(api::Time)> progress_;
    std::exception_ptr interruption_;
    std::exception_ptr part_error_;
};

}  // namespace boardtwin

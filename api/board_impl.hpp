// What stands behind a public Board: it admits one call at a time, and turns errors into public ones.
#pragma once

#include <memory>
#include <mutex>
#include <utility>

#include "api/live_board.hpp"
#include "api/sample_files.hpp"

namespace boardtwin::api {

class __attribute__((visibility("hidden"))) Board::Impl {
public:
    /// `work` is given the LiveBoard.
    template <typename Work>
    auto use(const Work& work) {
        return call([&] {
            if (!live) throw Error("the board is closed");
            return work(*live);
        });
    }

    template <typename Work>
    auto call(const Work& work) {
        Turn::refuse_nesting();
        const std::lock_guard lock(mutex_);
        if (std::exchange(busy_, true)) throw Error("the progress callback cannot use its own board");
        const std::unique_ptr<bool, void (*)(bool*)> done(&busy_, [](bool* busy) { *busy = false; });
        return caller.call(work);
    }

    Caller caller;
    SampleFiles samples;
    std::unique_ptr<LiveBoard> live;

private:
    std::recursive_mutex mutex_;
    bool busy_ = false;
};

}  // namespace boardtwin::api

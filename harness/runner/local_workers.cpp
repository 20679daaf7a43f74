#include <poll.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <list>
#include <vector>

#include "formats/error.hpp"
#include "harness/run/process_pool.hpp"
#include "harness/runner/line_channel.hpp"
#include "harness/runner/workers.hpp"

namespace boardtwin {
namespace {

/// A child process that does one job after another. A new one for each would cost more than most runs do, and page
/// faults are where the cores of a virtual machine wait for one another.
class Worker {
public:
    explicit Worker(const Work& work) {
        LineChannel far;
        channel_.connect(far);
        pid_ = start_child([&] { return serve(work, far); });
    }
    Worker(const Worker&) = delete;
    Worker& operator=(const Worker&) = delete;
    ~Worker() {
        if (pid_ != 0 && kill(pid_, SIGKILL) == 0) await_child(pid_);
    }

    void give(std::size_t index, const Fields& job) {
        job_ = index;
        ++given_;
        channel_.say(join_fields(job));
    }
    bool is_busy() const { return job_.has_value(); }
    /// It has died, or has done so many jobs that whatever they left behind should go.
    bool is_spent() const { return !is_busy() && (pid_ == 0 || given_ == most_jobs); }
    int descriptor() const { return channel_.descriptor(); }

    /// Once there is something to read.
    void listen(const Workers::Done& done) {
        const bool alive = channel_.receive();
        const std::optional<std::string> line = channel_.take_line();
        if (!alive && await_child(std::exchange(pid_, 0)) == no_room) {
            throw OutputError("no more runs can be made on this machine");
        }
        if (alive && !line) return;
        if (const auto index = std::exchange(job_, std::nullopt)) {
            done(*index, line ? std::optional(split_fields(*line)) : std::nullopt);
        }
    }

private:
    static constexpr int no_room = 11, most_jobs = 500;

    static int serve(const Work& work, LineChannel& parent) {
        // A job has nothing to save, so the signal that tells of the parent's death may end it at once.
        std::signal(SIGTERM, SIG_DFL);
        try {
            while (!interrupted() && parent.receive()) {
                if (const auto job = parent.take_line()) parent.say(join_fields(attempt_job(work, split_fields(*job))));
            }
            return 0;
        } catch (const OutputError& error) {
            std::fprintf(stderr, "%s\n", error.what());
            return no_room;
        }
    }

    LineChannel channel_;
    pid_t pid_ = 0;
    std::optional<std::size_t> job_;
    int given_ = 0;
};

class LocalWorkers : public Workers {
public:
    LocalWorkers(Work work, std::size_t at_once) : work_(std::move(work)), at_once_(at_once) {}

    void run(std::size_t count, const std::function<Fields(std::size_t)>& job, const Done& done) override {
        for (std::size_t given = 0; !interrupted();) {
            workers_.remove_if([](const Worker& worker) { return worker.is_spent(); });
            for (Worker& worker : workers_) {
                if (worker.is_busy() || given == count) continue;
                worker.give(given, job(given));
                ++given;
            }
            for (; given < count && workers_.size() < at_once_; ++given) {
                workers_.emplace_back(work_).give(given, job(given));
            }
            if (std::none_of(workers_.begin(), workers_.end(), std::mem_fn(&Worker::is_busy))) return;
            listen(done);
        }
        workers_.clear();
    }

private:
    void listen(const Done& done) {
        std::vector<pollfd> channels;
        for (const Worker& worker : workers_) channels.push_back({worker.descriptor(), POLLIN});
        if (poll(channels.data(), channels.size(), 200) <= 0) return;
        auto channel = channels.begin();
        for (Worker& worker : workers_) {
            if (channel++->revents != 0) worker.listen(done);
        }
    }

    Work work_;
    std::size_t at_once_;
    std::list<Worker> workers_;
};

}  // namespace

Fields attempt_job(const Work& work, const Fields& job) {
    try {
        return work(job);
    } catch (const OutputError&) {
        throw;
    } catch (const std::exception&) {
        return {};
    }
}

std::unique_ptr<Workers> local_workers(Work work, std::size_t at_once) {
    return std::make_unique<LocalWorkers>(std::move(work), at_once);
}

}  // namespace boardtwin

// Our end of the conversation with dask_driver.py, which describes it.
#include <fmt/format.h>
#include <sys/prctl.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>

#include "formats/text.hpp"
#include "harness/data_files.hpp"
#include "harness/run/process_pool.hpp"
#include "harness/runner/line_channel.hpp"
#include "harness/runner/workers.hpp"
#include "hil/adapter.hpp"

namespace boardtwin {
namespace {

/// `channel` becomes its standard input and output. It hears no Ctrl-C, and dies with this process.
pid_t start_python(Fields command, int channel) {
    std::vector<char*> words;
    for (std::string& word : command) words.push_back(word.data());
    words.push_back(nullptr);
    return start_child([&] {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        setsid();
        dup2(channel, STDIN_FILENO);
        dup2(channel, STDOUT_FILENO);
        execvp(words[0], words.data());
        return 127;
    });
}

class ClusterWorkers : public Workers {
public:
    ClusterWorkers(std::string address, Time patience, const Parcel& parcel)
        : address_(std::move(address)), patience_(patience), parcel_(parcel) {}
    ClusterWorkers(const ClusterWorkers&) = delete;
    ClusterWorkers& operator=(const ClusterWorkers&) = delete;

    /// The scheduler drops the tasks of a client that is gone.
    ~ClusterWorkers() override {
        if (driver_ != 0 && kill(driver_, SIGKILL) == 0) await_child(driver_);
    }

    void run(std::size_t count, const std::function<Fields(std::size_t)>& job, const Done& done) override {
        if (driver_ == 0) start();
        for (std::size_t sent = 0, ended = 0; ended < count;) {
            const std::optional<Fields> heard = listen();
            if (!heard) return;
            const Fields& message = *heard;
            const std::string verb = message.size() > 1 ? message[0] : "";
            if (message == Fields{"next"}) {
                channel_.say(sent < count ? join_fields(concatenate({std::to_string(sent)}, job(sent))) : "");
                sent += sent < count ? 1 : 0;
            } else if (message == Fields{"parcel"}) {
                channel_.say(parcel_.packed());
            } else if (verb == "done" || verb == "lost") {
                const Fields answer(message.begin() + 2, message.end());
                done(std::stoul(message[1]), verb == "done" ? std::optional(answer) : std::nullopt);
                ++ended;
            } else if (verb == "note") {
                fmt::print(stderr, "{}\n", printable(message[1]));
            } else if (verb == "fail") {
                throw hil::AdapterError(message[1], message.back());
            }
        }
    }

private:
    static std::string python_with_dask(const std::string& driver, int channel) {
        const char* chosen = std::getenv("BOARDTWIN_PYTHON");
        const Fields pythons =
            chosen != nullptr && *chosen != '\0' ? Fields{chosen} : Fields{"python3", "/usr/bin/python3"};
        for (const std::string& python : pythons) {
            if (await_child(start_python({python, driver, "--probe"}, channel)) == 0) return python;
        }
        throw hil::AdapterError(
            fmt::format("--scheduler needs Dask's `distributed`, which is not in {}", fmt::join(pythons, " or ")),
            "install python3-distributed, or set BOARDTWIN_PYTHON to the Python that the cluster uses");
    }

    void start() {
        LineChannel far;
        channel_.connect(far);
        const std::string driver = data_folder() / "dask_driver.py";
        const std::string program = std::filesystem::read_symlink("/proc/self/exe");
        const std::string python = python_with_dask(driver, far.descriptor());
        driver_ =
            start_python({python, driver, address_, fmt::to_string(patience_.seconds()), program}, far.descriptor());
    }

    /// Nothing after Ctrl-C.
    std::optional<Fields> listen() {
        for (;;) {
            if (const auto line = channel_.take_line()) return split_fields(*line);
            if (interrupted()) return std::nullopt;
            if (await_input(channel_.descriptor(), 200) && !channel_.receive())
                throw hil::AdapterError("the Dask driver has ended", "its own message is above, if it had one");
        }
    }

    std::string address_;
    Time patience_;
    const Parcel& parcel_;
    pid_t driver_ = 0;
    LineChannel channel_;
};

}  // namespace

std::unique_ptr<Workers> cluster_workers(const std::string& address, Time patience, const Parcel& parcel) {
    return std::make_unique<ClusterWorkers>(address, patience, parcel);
}

}  // namespace boardtwin

// `boardtwin job`, which a cluster's worker starts. It reads a parcel and a job, and prints the answer.
#include <sys/prctl.h>

#include <csignal>
#include <iostream>

#include "cli/runner_options.hpp"

namespace boardtwin::cli {
namespace {

Exit do_job() {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    std::ios::sync_with_stdio(false);
    const auto next_line = [] {
        std::string line;
        std::getline(std::cin, line);
        return line;
    };
    const Parcel parcel = Parcel::unpack(next_line(), BOARDTWIN_VERSION);
    const Fields job = split_fields(next_line());
    read_only_from(parcel.files);
    const auto work_for = parcel.command.at(0) == "campaign" ? campaign_work : diagnose_work;
    const std::string answer =
        join_fields(attempt_job(work_for({parcel.command.begin() + 1, parcel.command.end()}), job));
    std::fwrite(answer.data(), 1, answer.size(), stdout);
    return Exit::passed;
}

}  // namespace

Command add_job(CLI::App& app) { return {app.add_subcommand("job")->group(""), do_job}; }

}  // namespace boardtwin::cli

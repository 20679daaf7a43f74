// Those who do a Runner's jobs: child processes, or a cluster.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "formats/units.hpp"
#include "harness/runner/parcel.hpp"

namespace boardtwin {

/// Gives a job's answer, which must depend on nothing but the job and the parcel.
using Work = std::function<Fields(const Fields& job)>;

/// An exception becomes an empty answer. An OutputError gets through, since it says nothing about the job.
Fields attempt_job(const Work& work, const Fields& job);

class Workers {
public:
    /// There is no answer if the job's process died.
    using Done = std::function<void(std::size_t, const std::optional<Fields>& answer)>;

    virtual ~Workers() = default;
    /// Tells `done` of each job as it ends, in any order. Returns early after Ctrl-C.
    virtual void run(std::size_t count, const std::function<Fields(std::size_t)>& job, const Done& done) = 0;
};

/// Child processes, each of which does many jobs.
std::unique_ptr<Workers> local_workers(Work work, std::size_t at_once);
/// Those of a Dask scheduler, which is first called when there is work. `patience` is how long the scheduler may stay
/// silent, or without workers. Failures throw hil::AdapterError.
std::unique_ptr<Workers> cluster_workers(const std::string& address, Time patience, const Parcel& parcel);

}  // namespace boardtwin

// Leaving Python for the simulator, and coming back. The library has a lock of its own, so no thread may hold Python's
// while it calls the library; what the library calls takes it again.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <memory>
#include <utility>

namespace boardtwin::python {

namespace py = pybind11;

/// A Python object that the library may copy and drop without holding the interpreter's lock.
using Held = std::shared_ptr<py::object>;
Held hold(py::object object);

/// A Python exception on its way through the library. Unlike pybind11's own, it can be raised more than once.
struct Raised {
    Held exception;
};
[[noreturn]] void carry(const py::error_already_set& error);

/// While one lives, other Python threads run.
class Outside {
public:
    Outside();
    Outside(const Outside&) = delete;
    Outside& operator=(const Outside&) = delete;
    ~Outside();

private:
    PyThreadState* state_ = nullptr;
};

template <typename Function>
auto outside(const Function& function) {
    const Outside released;
    return function();
}

template <typename Function>
auto inside(const Function& function) {
    const py::gil_scoped_acquire acquired;
    try {
        return function();
    } catch (const py::error_already_set& error) {
        carry(error);
    }
}

/// Python kills a daemon thread that comes back while it shuts down, and C++ frames do not survive that. So from now on
/// the other threads are refused, with SystemExit. Gives the number of calls that have still to come back.
int dismiss_other_threads();
bool dismissed();

/// For Options::progress: lets Python handle its signals, and calls `poll`.
void attend(const Held& poll);

}  // namespace boardtwin::python

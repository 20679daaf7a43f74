#include "bindings/native/interpreter.hpp"

#include <chrono>
#include <optional>
#include <thread>

namespace boardtwin::python {
namespace {

// The interpreter's lock guards both.
int calls_outside = 0;
std::optional<std::thread::id> last_thread;

void leave_if_dismissed() {
    if (!dismissed()) return;
    PyErr_SetNone(PyExc_SystemExit);
    throw py::error_already_set();
}

}  // namespace

Held hold(py::object object) {
    return {new py::object(std::move(object)), [](const py::object* held) {
                const py::gil_scoped_acquire acquired;
                delete held;
            }};
}

void carry(const py::error_already_set& error) {
    if (error.trace()) PyException_SetTraceback(error.value().ptr(), error.trace().ptr());
    throw Raised{hold(error.value())};
}

Outside::Outside() {
    leave_if_dismissed();
    ++calls_outside;
    state_ = PyEval_SaveThread();
}

Outside::~Outside() {
    PyEval_RestoreThread(state_);
    --calls_outside;
}

int dismiss_other_threads() {
    last_thread = std::this_thread::get_id();
    return calls_outside;
}

bool dismissed() { return last_thread && last_thread != std::this_thread::get_id(); }

void attend(const Held& poll) {
    // A busy Python thread keeps the lock for 5 ms each time that it is asked for.
    constexpr std::chrono::milliseconds interval(50);
    thread_local std::chrono::steady_clock::time_point next;
    if (std::chrono::steady_clock::now() < next) return;
    inside([&] {
        leave_if_dismissed();
        if (PyErr_CheckSignals() != 0) throw py::error_already_set();
        (*poll)();
    });
    next = std::chrono::steady_clock::now() + interval;
}

}  // namespace boardtwin::python

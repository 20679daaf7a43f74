#include "bindings/native/values.hpp"

#include <array>

namespace boardtwin::python {
namespace {

template <typename... Fields>
py::object record(const char* type, const Fields&... fields) {
    return py::module_::import("boardtwin._results").attr(type)(fields...);
}

template <typename... Fields>
py::object record_of(const char* type, const Fields&... fields) {
    return record(type, to_python(fields)...);
}

template <typename Number>
py::bytes packed(const std::vector<Number>& numbers) {
    return {reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(Number)};
}

py::object owned(PyObject* made) {
    if (made == nullptr) throw py::error_already_set();
    return py::reinterpret_steal<py::object>(made);
}

void set_exception(const py::object& exception) { PyErr_SetObject(py::type::of(exception).ptr(), exception.ptr()); }

template <typename... Fields>
void set_error(const char* type, const Fields&... fields) {
    set_exception(py::module_::import("boardtwin._errors").attr(type)(to_python(fields)...));
}

}  // namespace

py::object to_python(const std::string& text) {
    return owned(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "backslashreplace"));
}

py::object to_python(const std::filesystem::path& path) { return owned(PyUnicode_DecodeFSDefault(path.c_str())); }
py::object to_python(const std::vector<std::uint8_t>& bytes) { return packed(bytes); }
py::object to_python(api::Time time) { return py::float_(std::chrono::duration<double>(time).count()); }

py::object to_python(api::Level level) {
    return py::str(std::array{"low", "high", "floating", "contended"}.at(static_cast<std::size_t>(level)));
}

py::object to_python(api::Severity severity) {
    return py::str(std::array{"note", "warning", "fatal"}.at(static_cast<std::size_t>(severity)));
}

py::object to_python(api::Status status) {
    return py::str(std::array{"passed", "failed", "lockup"}.at(static_cast<std::size_t>(status)));
}

py::object to_python(const api::Cause& cause) {
    return record_of("Cause", cause.time, cause.pc, cause.symbol, cause.message);
}

py::object to_python(const api::Finding& finding) {
    return record_of("Finding", finding.kind, finding.severity, finding.time, finding.pc, finding.symbol,
                     finding.instruction, finding.address, finding.source, finding.message, finding.count,
                     finding.causes);
}

py::object to_python(const api::Stream& stream) {
    return record("Stream", py::bytes(stream.bytes), to_python(stream.times));
}

py::object to_python(const api::MidiMessage& message) {
    return record("MidiMessage", to_python(message.time), message.type, message.channel, message.number, message.value,
                  py::bytes(message.bytes), to_python(message.text));
}

py::object to_python(const std::vector<api::MidiMessage>& messages) { return record("Midi", list_of(messages)); }

py::object to_python(const api::Trace& trace) {
    return record("Trace", to_python(trace.name), trace.analog, packed(trace.times), packed(trace.values));
}

py::object to_python(const api::Audio& audio) {
    return record("Audio", audio.rate, to_python(audio.start), packed(audio.samples));
}

py::object to_python(const api::Measurement& measurement) {
    return record_of("Measurement", measurement.name, measurement.unit, measurement.count, measurement.least,
                     measurement.mean, measurement.most);
}

py::object to_python(const api::Result& result) {
    return record_of("Result", result.name, result.status, result.seed, result.simulated, result.findings,
                     result.measurements, result.streams, result.midi, result.summary, result.json);
}

void translate(std::exception_ptr error) {
    try {
        std::rethrow_exception(std::move(error));
    } catch (const Raised& raised) {
        set_exception(*raised.exception);
    } catch (const api::InputError& refusal) {
        set_error("InputError", refusal.message, refusal.hint, refusal.file, refusal.line);
    } catch (const api::Lockup& lockup) {
        set_error("Lockup", std::string(lockup.what()));
    } catch (const api::Failed& failure) {
        set_error("Failed", std::string(failure.what()));
    } catch (const api::Error& other) {
        set_error("Error", std::string(other.what()));
    }
}

}  // namespace boardtwin::python

// The library's values as Python's. Records become the classes of boardtwin._results, and times become seconds.
#pragma once

#include <filesystem>
#include <type_traits>

#include "bindings/native/interpreter.hpp"
#include "boardtwin/result.hpp"

namespace boardtwin::python {

/// Text from firmware or a file name need not be UTF-8.
py::object to_python(const std::string& text);
py::object to_python(const std::filesystem::path& path);
py::object to_python(const std::vector<std::uint8_t>& bytes);
py::object to_python(api::Time time);
py::object to_python(api::Level level);
py::object to_python(api::Severity severity);
py::object to_python(api::Status status);
py::object to_python(const api::Cause& cause);
py::object to_python(const api::Finding& finding);
py::object to_python(const api::Stream& stream);
py::object to_python(const api::MidiMessage& message);
py::object to_python(const std::vector<api::MidiMessage>& messages);
py::object to_python(const api::Trace& trace);
py::object to_python(const api::Audio& audio);
py::object to_python(const api::Measurement& measurement);
py::object to_python(const api::Result& result);

template <typename Number>
requires std::is_arithmetic_v<Number> py::object to_python(Number number) { return py::cast(number); }

template <typename Value>
py::object to_python(const std::optional<Value>& value) {
    return value ? to_python(*value) : py::none();
}

template <typename Value>
py::list list_of(const std::vector<Value>& values) {
    py::list list;
    for (const Value& value : values) list.append(to_python(value));
    return list;
}

template <typename Value>
py::object to_python(const std::vector<Value>& values) {
    return list_of(values);
}

template <typename Value>
py::object to_python(const std::map<std::string, Value>& values) {
    py::dict dict;
    for (const auto& [key, value] : values) dict[to_python(key)] = to_python(value);
    return dict;
}

/// Sets the Python exception for one of the library's, or for one that has come through it.
void translate(std::exception_ptr error);

}  // namespace boardtwin::python

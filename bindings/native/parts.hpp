// Parts that are written in Python.
#pragma once

#include "bindings/native/interpreter.hpp"
#include "boardtwin/part.hpp"

namespace boardtwin::python {

void bind_socket(py::module_& module);
/// From a boardtwin._part.Declaration.
api::PartType part_type(py::handle declaration);

}  // namespace boardtwin::python

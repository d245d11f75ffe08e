#include <cstring>

#include "bindings.hpp"
#include "mmrstp/core/status.hpp"
#include "mmrstp/toolkit/error.hpp"

namespace mmrstp::python {
namespace {

/// A message may cite bytes of a file that are no UTF-8.
void raise_value_error(const char* message) {
  const auto text = py::reinterpret_steal<py::object>(
      PyUnicode_DecodeUTF8(message, static_cast<py::ssize_t>(std::strlen(message)), "replace"));
  if (text) PyErr_SetObject(PyExc_ValueError, text.ptr());
}

void translate_input_error(std::exception_ptr thrown) {
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const InputError& error) {
    raise_value_error(error.what());
  }
}

}  // namespace

PYBIND11_MODULE(_native, module) {
  py::register_local_exception_translator(translate_input_error);
  module.attr("version") = MMRSTP_VERSION;
  module.def("available_threads", core::available_threads);
  bind_networks(module);
  bind_jobs(module);
  bind_solvers(module);
  bind_files(module);
  bind_generators(module);
}

}  // namespace mmrstp::python

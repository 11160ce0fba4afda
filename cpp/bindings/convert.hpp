// Conversions between NumPy and the core, which check every shape, and the link to Ctrl-C.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <array>
#include <cstdint>
#include <initializer_list>
#include <vector>

#include "tvpkit/parallel.hpp"
#include "tvpkit/random/generator.hpp"
#include "tvpkit/types.hpp"

namespace tvpkit::bindings {

namespace py = pybind11;
using pybind11::literals::operator""_a;

using Input = py::array_t<double, py::array::c_style | py::array::forcecast>;
using Output = py::array_t<double, py::array::c_style>;
using SeedWords = std::array<std::uint64_t, 4>;

// Throws unless the array has this shape. kAny matches every length.
inline constexpr Index kAny = -1;
void check_shape(const py::array& array, std::initializer_list<Index> shape, const char* name);
// The memory of an array that is written in place, so must not be a converted copy.
double* writable(const py::handle& array, std::initializer_list<Index> shape, const char* name);

Vector to_vector(const Input& array, const char* name);
// A (T, n) array as an n x T matrix. A symmetric matrix comes through unchanged.
Matrix to_columns(const Input& array, const char* name);
// A copy of `data`, read in C order.
Output to_array(const double* data, const std::vector<Index>& shape);
Output from_columns(const Matrix& matrix);
// Puts a new array in `result` and returns its memory.
double* add_array(py::dict& result, const char* name, const std::vector<Index>& shape);

// Watches for Ctrl-C, and reports finished steps to `progress` unless that is None.
// `progress` must outlive the result.
Execution watched(Index threads, const py::handle& progress);
// Runs `work` on this thread without the GIL, watching for Ctrl-C.
void run_released(const std::function<void()>& work, const py::handle& progress = Py_None);

}  // namespace tvpkit::bindings

#include "convert.hpp"

#include <algorithm>
#include <string>

#include "pages.hpp"

namespace tvpkit::bindings {

void check_shape(const py::array& array, std::initializer_list<Index> shape, const char* name) {
  const auto fits = [](Index wanted, Index found) { return wanted == kAny || wanted == found; };
  if (std::equal(shape.begin(), shape.end(), array.shape(), array.shape() + array.ndim(), fits)) {
    return;
  }
  std::string wanted;
  for (const Index length : shape) {
    wanted += (wanted.empty() ? "" : ", ") + (length == kAny ? "any" : std::to_string(length));
  }
  throw py::value_error(std::string(name) + " must have shape (" + wanted + "), not " +
                        std::string(py::str(array.attr("shape"))));
}

double* writable(const py::handle& array, std::initializer_list<Index> shape, const char* name) {
  if (!py::isinstance<Output>(array)) {
    throw py::type_error(std::string(name) + " must be a C-ordered array of float64");
  }
  auto output = py::reinterpret_borrow<Output>(array);
  check_shape(output, shape, name);
  return output.mutable_data();
}

Vector to_vector(const Input& array, const char* name) {
  check_shape(array, {kAny}, name);
  return VectorView(array.data(), array.size());
}

Matrix to_columns(const Input& array, const char* name) {
  check_shape(array, {kAny, kAny}, name);
  return MatrixView(array.data(), array.shape(1), array.shape(0));
}

Output to_array(const double* data, const std::vector<Index>& shape) {
  Output array(shape);
  std::copy_n(data, array.size(), array.mutable_data());
  return array;
}

Output from_columns(const Matrix& matrix) {
  return to_array(matrix.data(), {matrix.cols(), matrix.rows()});
}

double* add_array(py::dict& result, const char* name, const std::vector<Index>& shape) {
  Output array(shape);
  result[name] = array;
  expect_writes(array.mutable_data(), array.nbytes());
  return array.mutable_data();
}

Execution watched(Index threads, const py::handle& progress) {
  return {threads, [progress](Index steps) {
            const py::gil_scoped_acquire gil;
            if (PyErr_CheckSignals() != 0) throw py::error_already_set();
            if (!progress.is_none()) progress(steps);
          }};
}

void run_released(const std::function<void()>& work, const py::handle& progress) {
  const Execution execution = watched(1, progress);
  const py::gil_scoped_release release;
  run_tasks(1, execution, [&](Index /*task*/) { work(); });
}

}  // namespace tvpkit::bindings

#include "laws.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "tvpkit/errors.hpp"
#include "tvpkit/random/families.hpp"
#include "tvpkit/random/normal_law.hpp"
#include "tvpkit/sampling/resampling.hpp"

namespace tvpkit::bindings {
namespace {

Input to_numbers(const py::handle& value, const std::string& name) {
  Input array = value.is_none() ? py::reinterpret_steal<Input>(py::handle()) : Input::ensure(value);
  if (!array) throw std::invalid_argument(name + " is not an array of real numbers");
  return array;
}

[[noreturn]] void refuse_shape(const Input& array, const std::string& name,
                               const std::string& wanted) {
  throw std::invalid_argument(name + " has shape " + std::string(py::str(array.attr("shape"))) +
                              " where " + wanted + " is needed");
}

template <class Values>
Values finite(Values values, const std::string& name) {
  if (!std::isfinite((0 * values.array()).sum())) {
    throw NumericalError(name + (values.hasNaN() ? " is NaN" : " is infinite"));
  }
  return values;
}

Matrix every_row(Matrix values, Index count) {
  if (values.rows() == count) return values;
  Matrix repeated(count, values.cols());
  for (Index j = 0; j < values.cols(); ++j)
    std::fill_n(repeated.col(j).data(), count, values(0, j));
  return repeated;
}

// A user's own distribution. Its functions work on the whole batch.
class PythonLaw final : public Law {
 public:
  PythonLaw(const py::handle& distribution, Index count, Index dimension)
      : distribution_(py::reinterpret_borrow<py::object>(distribution)),
        count_(count),
        dimension_(dimension),
        discrete_(distribution.attr("discrete").cast<bool>()) {}
  PythonLaw(const PythonLaw&) = delete;
  PythonLaw& operator=(const PythonLaw&) = delete;
  ~PythonLaw() override {
    const PyGILState_STATE gil = PyGILState_Ensure();
    Py_XDECREF(distribution_.release().ptr());
    PyGILState_Release(gil);
  }

  [[nodiscard]] Index size() const override { return count_; }
  [[nodiscard]] Index dimension() const override { return dimension_; }
  [[nodiscard]] bool is_discrete() const override { return discrete_; }

  void sample(Generator& rng, Points& out) const override {
    const py::gil_scoped_acquire gil;
    const std::string name = "what a Custom's sample returned";
    out = finite(
        to_batch(distribution_.attr("_draw")(rng.bits(), count_), count_, dimension_, name), name);
    if (out.rows() != count_)
      throw std::invalid_argument(name + " is one draw, and `size` are needed");
  }
  [[nodiscard]] double log_density(Index i, const double* point) const override {
    Array out = Array::Zero(count_);
    add_log_density(point, out);
    return out[i];
  }
  void add_log_density(const double* point, Array& out) const override {
    add_log_density(every_row(MatrixView(point, 1, dimension_), count_), out);
  }
  void add_log_density(const Points& points, Array& out) const override {
    if (std::all_of(points.data(), points.data() + points.size(),
                    [](double x) { return std::isnan(x); }))
      return;
    const py::gil_scoped_acquire gil;
    const py::object value = distribution_.attr("_log_density")(to_python(points, dimension_ == 1));
    const Matrix densities = to_batch(value, count_, 1, "what a Custom's log_density returned");
    for (Index i = 0; i < count_; ++i) out[i] += densities(densities.rows() == 1 ? 0 : i, 0);
  }
  void moments(Index i, Vector& mean, Matrix& cov) const override {
    const py::gil_scoped_acquire gil;
    const auto row = [&](const char* field) -> Vector {
      require(!distribution_.attr(field).is_none(),
              "the extended Kalman filter needs a Custom's mean and var");
      const Matrix values = to_batch(distribution_.attr(field), count_, dimension_,
                                     std::string("a Custom's ") + field);
      return values.row(values.rows() == 1 ? 0 : i);
    };
    mean = row("mean");
    cov = row("var").asDiagonal();
  }
  // From the range of a few draws, which spans about 2 sds each way.
  void widen(Index i, double reach, Vector& lower, Vector& upper) const override {
    if (least_.size() == 0) {
      Generator rng(Seed{});
      sample(rng, least_);
      most_ = least_;
      Points draws;
      for (int round = 0; round < 30; ++round) {
        sample(rng, draws);
        least_ = least_.cwiseMin(draws);
        most_ = most_.cwiseMax(draws);
      }
    }
    for (Index j = 0; j < dimension_; ++j) {
      const double margin = (most_(i, j) - least_(i, j) + (discrete_ ? 1 : 0)) * (reach - 2) / 4;
      lower[j] = std::min(lower[j], least_(i, j) - margin);
      upper[j] = std::max(upper[j], most_(i, j) + margin);
    }
  }

 private:
  py::object distribution_;
  Index count_;
  Index dimension_;
  bool discrete_;
  mutable Points least_;
  mutable Points most_;
};

LawSlot to_multivariate_normal(Matrix means, const py::handle& value, Index count, Index d) {
  const std::string name = "a MultivariateNormal's cov";
  const Input cov = to_numbers(value, name);
  const bool each = cov.ndim() == 3 && cov.shape(0) == count;
  if (!(each || cov.ndim() == 2) || cov.shape(cov.ndim() - 1) != d ||
      cov.shape(cov.ndim() - 2) != d) {
    refuse_shape(cov, name, "(" + std::to_string(d) + ", " + std::to_string(d) + ")");
  }
  std::vector<Matrix> covs;
  covs.reserve(each ? count : 1);
  for (Index i = 0; i < (each ? count : 1); ++i)
    covs.emplace_back(finite(MatrixView(cov.data() + i * d * d, d, d), name));
  return std::make_unique<MultivariateNormalLaw>(every_row(std::move(means), count),
                                                 std::move(covs));
}

LawSlot to_categorical(const py::handle& value, Index count, Index dimension) {
  const std::string name = "a Categorical's probabilities";
  const Input array = to_numbers(value, name);
  require(dimension == 1, "a Categorical has one dimension");
  const bool each = array.ndim() == 2 && array.shape(0) == count;
  if (!(each || array.ndim() == 1) || array.size() == 0) {
    refuse_shape(array, name, "(categories,) or (" + std::to_string(count) + ", categories)");
  }
  return categorical_law(
      count,
      finite(MatrixView(array.data(), array.shape(array.ndim() - 1), each ? count : 1), name));
}

}  // namespace

py::array to_python(const Points& points, bool scalar) {
  if (scalar) return to_array(points.data(), {points.rows()});
  return from_columns(points).attr("T");
}

Matrix to_batch(const py::handle& value, Index count, Index dimension, const std::string& name) {
  const Input array = to_numbers(value, name);
  const Index last = array.ndim() == 0 ? 1 : array.shape(array.ndim() - 1);
  const bool by_point = array.ndim() == 2 || (array.ndim() == 1 && dimension == 1);
  const Index rows = by_point ? array.shape(0) : 1;
  const Index cols = array.ndim() == 1 && by_point ? 1 : last;
  if (array.ndim() > 2 || (rows != 1 && rows != count) || (cols != 1 && cols != dimension)) {
    const std::string length = std::to_string(count);
    refuse_shape(array, name,
                 dimension == 1 ? "(" + length + ",)"
                                : "(" + length + ", " + std::to_string(dimension) + ")");
  }
  Matrix out(rows, dimension);
  const double* data = array.data();
  if (dimension == 1) std::copy_n(data, rows, out.data());
  for (Index j = 0; j < dimension && dimension > 1; ++j) {
    for (Index i = 0; i < rows; ++i) out(i, j) = data[i * cols + (cols == 1 ? 0 : j)];
  }
  return out;
}

LawSlot to_law(const py::handle& distribution, Index count, Index dimension) {
  if (!py::hasattr(distribution, "_parameters")) {
    throw std::invalid_argument(
        "it gave " + std::string(py::str(py::type::handle_of(distribution).attr("__name__"))) +
        " where a distribution from tvpkit.dists is needed");
  }
  const auto family = distribution.attr("_FAMILY").cast<std::string>();
  if (family == "Custom") return std::make_unique<PythonLaw>(distribution, count, dimension);
  const py::dict given = distribution.attr("_parameters");
  if (family == "Categorical") return to_categorical(given["probabilities"], count, dimension);
  std::vector<Matrix> parameters;
  for (const auto [key, value] : given) {
    const std::string name = "a " + family + "'s " + key.cast<std::string>();
    parameters.push_back(finite(to_batch(value, count, dimension, name), name));
    if (family == "MultivariateNormal")
      return to_multivariate_normal(std::move(parameters[0]), given["cov"], count, dimension);
  }
  if (family == "Normal" && parameters.size() == 2) {
    if (parameters[1].minCoeff() < 0) throw NumericalError("a Normal's scale is negative");
    auto law = std::make_unique<NormalLaw>();
    law->means = every_row(std::move(parameters[0]), count);
    law->edit_sds(0) = std::move(parameters[1]);
    return law;
  }
  for (Matrix& parameter : parameters) parameter = every_row(std::move(parameter), count);
  return independent_law(family, std::move(parameters));
}

void bind_laws(py::module_& module) {
  py::enum_<Resampling>(module, "Resampling", py::module_local())
      .value("multinomial", Resampling::kMultinomial)
      .value("systematic", Resampling::kSystematic)
      .value("stratified", Resampling::kStratified)
      .value("residual", Resampling::kResidual);
  module.def("resample",
             [](const Input& values, Resampling scheme, Index count, const SeedWords& seed) {
               const Array weights = to_vector(values, "weights");
               require(count > 0 && weights.size() > 0 && weights.allFinite() &&
                           weights.minCoeff() >= 0 && weights.maxCoeff() > 0,
                       "weights must be finite and at least 0, and one must be positive");
               Generator rng(Seed{seed});
               Indices indices;
               resample(rng, scheme, weights / weights.maxCoeff(), count, indices);
               return py::array_t<Index>(count, indices.data());
             });
  module.def("sample_law", [](const py::handle& distribution, Index count, Index dimension,
                              const SeedWords& seed) {
    require(count > 0 && dimension > 0, "there is nothing to draw");
    Generator rng(Seed{seed});
    Points points;
    to_law(distribution, count, dimension)->sample(rng, points);
    return to_python(points, false);
  });
  module.def("law_log_density", [](const py::handle& distribution, const Input& values) {
    const Points points = to_columns(values, "x").transpose();
    require(points.size() > 0, "x is empty");
    const LawSlot law = to_law(distribution, points.rows(), points.cols());
    require(law->has_density(), "a distribution with a noiseless element has no density");
    Array out = Array::Zero(points.rows());
    law->add_log_density(points, out);
    return to_array(out.data(), {out.size()});
  });
}

}  // namespace tvpkit::bindings

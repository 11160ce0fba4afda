#include <optional>

#include "convert.hpp"
#include "tvpkit/errors.hpp"
#include "tvpkit/tvp/impulse_responses.hpp"
#include "tvpkit/tvp/var_sampler.hpp"

namespace tvpkit::bindings {
namespace {

using Probabilities = std::optional<std::vector<double>>;

// Keeps alive the arrays that the view points into.
struct OwnedVarDraws {
  Input coef;
  Input a;
  Input h;
  VarDraws view;
};

OwnedVarDraws own_draws(const Input& coef, const Input& a, const Input& h, Index first_lag,
                        Index lags) {
  check_shape(h, {kAny, kAny, kAny}, "h");
  const Index count = h.shape(0);
  const Index periods = h.shape(1);
  const Index k = h.shape(2);
  check_shape(coef, {count, periods, k, kAny}, "coef");
  check_shape(a, {count, periods, pairs_before(k)}, "a");
  const Index m = coef.shape(3);
  require(h.size() > 0 && first_lag >= 0 && lags >= 1 && lags <= (m - first_lag) / k,
          "the lags do not fit the coefficients");
  return {coef, a, h, {coef.data(), a.data(), h.data(), count, periods, k, m, first_lag, lags}};
}

Output bands(const Slices& slices, const Probabilities& quantiles, Index threads,
             const py::object& progress) {
  const Index rows = quantiles ? static_cast<Index>(quantiles->size()) : slices.draws;
  Output out({rows, slices.count, slices.width});
  double* data = out.mutable_data();
  const Execution execution = watched(threads, progress);
  {
    const py::gil_scoped_release release;
    compute_bands(slices, quantiles, execution, data);
  }
  return out;
}

}  // namespace

void bind_var(py::module_& module) {
  py::class_<VarSampler, Sampler>(module, "VarSampler", py::module_local())
      .def(py::init([](const Input& series, Index lags, bool intercept, const Input& centre,
                       const DriftPrior& coef, const std::vector<DriftPrior>& a,
                       const std::vector<RandomWalkVolatilityPrior>& h) {
             return VarSampler(
                 {to_columns(series, "series"), lags, intercept, to_vector(centre, "centre")},
                 {coef, a, h});
           }),
           "series"_a, "lags"_a, "intercept"_a, "centre"_a, "coef"_a, "a"_a, "h"_a);

  py::enum_<ShockSize>(module, "ShockSize", py::module_local())
      .value("average", ShockSize::kAverage)
      .value("date", ShockSize::kDate)
      .value("unit", ShockSize::kUnit);

  py::class_<Slices>(module, "Slices", py::module_local())
      .def_readonly("draws", &Slices::draws)
      .def_readonly("count", &Slices::count)
      .def_readonly("width", &Slices::width)
      .def("bands", &bands, "quantiles"_a, "threads"_a, "progress"_a);

  py::class_<OwnedVarDraws>(module, "VarDraws", py::module_local())
      .def(py::init(&own_draws), "coef"_a, "a"_a, "h"_a, "first_lag"_a, "lags"_a)
      .def(
          "impulse_responses",
          [](const OwnedVarDraws& draws, const std::vector<Index>& dates, Index horizon,
             ShockSize size, bool frozen, bool cumulative) {
            return impulse_responses(draws.view, dates, {horizon, size, frozen, cumulative});
          },
          "dates"_a, "horizon"_a, "size"_a, "frozen"_a, "cumulative"_a, py::keep_alive<0, 1>())
      .def(
          "residual_sds", [](const OwnedVarDraws& draws) { return residual_sds(draws.view); },
          py::keep_alive<0, 1>());
}

}  // namespace tvpkit::bindings

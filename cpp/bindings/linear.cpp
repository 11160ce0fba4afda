#include <functional>

#include "convert.hpp"
#include "linear.hpp"
#include "tvpkit/errors.hpp"
#include "tvpkit/linear/information_smoother.hpp"
#include "tvpkit/linear/smoother.hpp"

namespace tvpkit::bindings {
namespace {

OwnedLinearModel own_model(const Input& design, const Input& obs_intercept, const Input& obs_cov,
                           const Input& transition, const Input& state_intercept,
                           const Input& selection, const Input& state_cov,
                           const Input& initial_mean, const Input& initial_cov,
                           const std::vector<bool>& diffuse) {
  check_shape(design, {kAny, kAny, kAny}, "design");
  const Index p = design.shape(1);
  const Index n = design.shape(2);
  check_shape(selection, {kAny, n, kAny}, "selection");
  const Index g = selection.shape(2);
  check_shape(obs_intercept, {kAny, p}, "obs_intercept");
  check_shape(obs_cov, {kAny, p, p}, "obs_cov");
  check_shape(transition, {kAny, n, n}, "transition");
  check_shape(state_intercept, {kAny, n}, "state_intercept");
  check_shape(state_cov, {kAny, g, g}, "state_cov");
  check_shape(initial_mean, {n}, "initial_mean");
  check_shape(initial_cov, {n, n}, "initial_cov");
  require(p > 0 && n > 0 && static_cast<Index>(diffuse.size()) == n,
          "a model needs an observation, a state, and a start for each state");
  OwnedLinearModel owned;
  const auto hold = [&](const Input& array) {
    require(array.shape(0) > 0, "a system matrix has no periods");
    owned.arrays.push_back(array);
    return SystemMatrix{array.data(), array.shape(1), array.ndim() == 3 ? array.shape(2) : 1,
                        array.shape(0)};
  };
  owned.view = {hold(design),
                hold(obs_intercept),
                hold(obs_cov),
                hold(transition),
                hold(state_intercept),
                hold(selection),
                hold(state_cov),
                to_vector(initial_mean, "initial_mean"),
                to_columns(initial_cov, "initial_cov"),
                diffuse};
  return owned;
}

MatrixView observations(const OwnedLinearModel& model, const Input& y) {
  check_shape(y, {kAny, model.view.observations()}, "y");
  require(y.shape(0) > 0, "y is empty");
  return {y.data(), y.shape(1), y.shape(0)};
}

// Adds the arrays `mean` and `cov` to a result.
MomentSeries add_moments(py::dict& result, const char* mean, const char* cov, Index periods,
                         Index size) {
  return {add_array(result, mean, {periods, size}), add_array(result, cov, {periods, size, size}),
          size};
}

double compute_loglike(const OwnedLinearModel& model, const Input& y) {
  const MatrixView data = observations(model, y);
  double value = 0;
  run_released([&] { value = loglike(model.view, data); });
  return value;
}

py::dict run_filter(const OwnedLinearModel& model, const Input& y, const FilterState* start) {
  const MatrixView data = observations(model, y);
  py::dict result;
  const MomentSeries states = add_moments(result, "mean", "cov", data.cols(), model.view.states());
  double* errors = add_array(result, "residuals", {data.cols(), data.rows()});
  FilterState state = start != nullptr ? *start : FilterState(model.view);
  run_released([&] { filter(model.view, data, state, states, errors); });
  result["loglike"] = state.loglike();
  result["state"] = state;
  return result;
}

py::dict look_ahead(const OwnedLinearModel& model, const Input& y, Index steps, bool past_the_end) {
  const MatrixView data = observations(model, y);
  require(steps > 0, "steps must be positive");
  const Index periods = past_the_end ? steps : data.cols();
  py::dict result;
  const MomentSeries states =
      add_moments(result, "state_mean", "state_cov", periods, model.view.states());
  const MomentSeries values = add_moments(result, "mean", "cov", periods, data.rows());
  run_released([&] {
    if (past_the_end) return forecast(model.view, data, steps, states, values);
    predict(model.view, data, steps, states, values);
  });
  return result;
}

py::dict run_smoother(const OwnedLinearModel& model, const Input& y, bool with_disturbances) {
  const MatrixView data = observations(model, y);
  const Index periods = data.cols();
  const Index n = model.view.states();
  py::dict result;
  SmootherOutput out;
  out.states = add_moments(result, "mean", "cov", periods, n);
  if (with_disturbances) {
    const Index g = model.view.disturbances();
    out.disturbances = add_moments(result, "disturbance", "disturbance_cov", periods, g);
    out.disturbance_state_covs = add_array(result, "disturbance_state_cov", {periods, g, n});
  }
  double value = 0;
  bool imprecise = false;
  out.imprecise = &imprecise;
  run_released([&] { value = smooth(model.view, data, out); });
  result["imprecise"] = imprecise;
  result["loglike"] = value;
  return result;
}

py::dict run_information_smoother(const OwnedLinearModel& model, const Input& y) {
  const MatrixView data = observations(model, y);
  py::dict result;
  const MomentSeries states = add_moments(result, "mean", "cov", data.cols(), model.view.states());
  double value = 0;
  run_released([&] { value = smooth_information(model.view, data, states); });
  result["loglike"] = value;
  return result;
}

py::dict run_fixed_lag(const OwnedLinearModel& model, const Input& y, Index lag) {
  const MatrixView data = observations(model, y);
  require(lag >= 0, "lag must not be negative");
  py::dict result;
  const MomentSeries states = add_moments(result, "mean", "cov", data.cols(), model.view.states());
  run_released([&] { smooth_fixed_lag(model.view, data, lag, states); });
  return result;
}

py::dict measurement_errors(const OwnedLinearModel& model, const Input& y) {
  const MatrixView data = observations(model, y);
  py::dict result;
  const MomentSeries states =
      add_moments(result, "state_mean", "state_cov", data.cols(), model.view.states());
  const MomentSeries errors = add_moments(result, "mean", "cov", data.cols(), data.rows());
  run_released([&] {
    smooth(model.view, data, {states, {}});
    smooth_measurement_errors(model.view, data, states, errors);
  });
  return result;
}

Output sample_states(const OwnedLinearModel& model, const Input& y, Index count,
                     const SeedWords& seed, Index threads, const py::object& progress) {
  const MatrixView data = observations(model, y);
  Output draws({count, data.cols(), model.view.states()});
  double* out = draws.mutable_data();
  const Execution execution = watched(threads, progress);
  {
    const py::gil_scoped_release release;
    draw_states(model.view, data, count, Seed{seed}, execution, out);
  }
  return draws;
}

py::dict run_simulation(const OwnedLinearModel& model, Index periods, const SeedWords& seed) {
  require(periods > 0, "periods must be positive");
  const Index n = model.view.states();
  const Index p = model.view.observations();
  py::dict result;
  const MatrixSpan states(add_array(result, "states", {periods, n}), n, periods);
  const MatrixSpan values(add_array(result, "observations", {periods, p}), p, periods);
  Generator rng(Seed{seed});
  run_released([&] { simulate(model.view, rng, states, values); });
  return result;
}

}  // namespace

void bind_linear(py::module_& module) {
  const py::class_<FilterState> state(module, "FilterState", py::module_local());
  py::class_<OwnedLinearModel>(module, "LinearModel", py::module_local())
      .def(py::init(&own_model), "design"_a, "obs_intercept"_a, "obs_cov"_a, "transition"_a,
           "state_intercept"_a, "selection"_a, "state_cov"_a, "initial_mean"_a, "initial_cov"_a,
           "diffuse"_a)
      .def("loglike", &compute_loglike)
      .def("filter", &run_filter)
      .def("look_ahead", &look_ahead)
      .def("smooth", &run_smoother)
      .def("smooth_information", &run_information_smoother)
      .def("smooth_fixed_lag", &run_fixed_lag)
      .def("measurement_errors", &measurement_errors)
      .def("sample_states", &sample_states)
      .def("simulate", &run_simulation);
}

}  // namespace tvpkit::bindings

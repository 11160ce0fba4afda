#include <map>
#include <string>

#include "laws.hpp"
#include "tvpkit/errors.hpp"
#include "tvpkit/nonlinear/ekf.hpp"
#include "tvpkit/nonlinear/methods.hpp"

namespace tvpkit::bindings {
namespace {

MatrixView observed(const NonlinearModel& model, const Input& y) {
  check_shape(y, {kAny, model.observations}, "y");
  require(y.shape(0) > 0, "y is empty");
  return {y.data(), y.shape(1), y.shape(0)};
}

// Runs without the GIL. The core's own errors get the method's name; a user's pass untouched.
void run_method(const std::string& method, const py::handle& progress,
                const std::function<void()>& work) {
  const std::string prefix = "method '" + method + "': ";
  try {
    run_released(work, progress);
  } catch (const NumericalError& error) {
    throw NumericalError(prefix + error.what());
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument(prefix + error.what());
  }
}

// The position of settings[key] among `names`, or 0 where it is not given.
template <class Choice>
Choice choice(const py::dict& settings, const char* key, std::initializer_list<const char*> names) {
  if (!settings.contains(key)) return Choice{};
  const auto found = std::find(names.begin(), names.end(), settings[key].cast<std::string>());
  require(found != names.end(), "there is no such option");
  return static_cast<Choice>(found - names.begin());
}

MethodOptions to_options(const py::dict& settings) {
  MethodOptions options;
  const auto read = [&](const char* key, auto& field) {
    if (settings.contains(key)) field = settings[key].cast<std::decay_t<decltype(field)>>();
  };
  read("size", options.size);
  read("burn", options.burn);
  read("spread", options.spread);
  read("antithetic", options.antithetic);
  read("ess_threshold", options.ess_threshold);
  read("needs_loglike", options.needs_loglike);
  read("tries", options.tries);
  read("particles", options.particles);
  options.proposal = choice<Proposal>(
      settings, "proposal", {"transition", "guided", "ekf", "random_walk", "uniform", "particle"});
  options.resampling = choice<Resampling>(settings, "resampling",
                                          {"multinomial", "systematic", "stratified", "residual"});
  options.smoother =
      choice<ParticleSmoother>(settings, "smoother", {"marginal", "paths", "genealogy"});
  options.ekf_nodes = choice<bool>(settings, "nodes", {"adaptive", "ekf"});
  options.ekf_start = choice<bool>(settings, "start", {"particle", "ekf"});
  options.full_weights = choice<bool>(settings, "weights", {"single", "full"});
  if (settings.contains("bounds")) {
    const Matrix bounds = to_columns(settings["bounds"].cast<Input>(), "bounds");
    require(bounds.cols() == 2, "bounds must be (lower, upper)");
    options.lower = bounds.col(0);
    options.upper = bounds.col(1);
  }
  return options;
}

MomentSeries add_moments(py::dict& result, Index periods, Index d) {
  return {add_array(result, "mean", {periods, d}), add_array(result, "cov", {periods, d, d}), d};
}

// `want` is None for the likelihood alone, a list of quantiles, or a function that is
// called with each period's (t, points, weights).
Sink make_sink(const NonlinearModel& model, Index periods, const py::object& want,
               py::dict& result) {
  const Index d = model.states;
  if (want.is_none()) return [](Index, const Cloud&) {};
  if (py::isinstance<py::list>(want)) {
    LawSlot start;
    model.presample(1, start);
    double* out = add_array(result, "quantiles", {periods, static_cast<Index>(py::len(want)), d});
    return quantile_sink(want.cast<std::vector<double>>(), start->is_discrete(), out);
  }
  return [&want](Index t, const Cloud& cloud) {
    const py::gil_scoped_acquire gil;
    want(t, to_python(cloud.points, false), to_array(cloud.weights.data(), {cloud.size()}));
  };
}

// A negative `steps_ahead` asks for the smoother. `want` may also be "moments".
py::dict run_named_method(const NonlinearModel& model, const Input& y, const std::string& method,
                          const py::dict& settings, const SeedWords& seed, Index steps_ahead,
                          const py::object& want, const py::object& progress) {
  static const std::map<std::string, MethodFactory*> factories{
      {"grid", grid_method},         {"importance", importance_method},
      {"particle", particle_method}, {"rejection", rejection_method},
      {"mcmc", mcmc_method},         {"quasi", quasi_method}};
  const MatrixView data = observed(model, y);
  const MethodOptions options = to_options(settings);
  py::dict result;
  MomentSeries moments;
  Sink sink;
  Sink filtered;
  if (py::isinstance<py::str>(want)) {
    moments = add_moments(result, data.cols(), model.states);
    sink = moment_sink(moments);
    if (steps_ahead < 0 && method != "mcmc") {
      py::dict forward;
      filtered = moment_sink(add_moments(forward, data.cols(), model.states));
      result["filtered"] = forward;
    }
  } else {
    sink = make_sink(model, data.cols(), want, result);
  }
  Report report;
  run_method(method, progress, [&] {
    const MethodPointer runner = factories.at(method)(model, data, options, Seed{seed});
    if (steps_ahead >= 0) {
      report = runner->filter(steps_ahead, sink);
    } else {
      report = moments.size > 0 ? runner->smooth_moments(moments, filtered) : runner->smooth(sink);
    }
  });
  const py::dict health;
  for (const auto& [name, series] : report.health)
    health[name.c_str()] = to_array(series.data(), {series.size()});
  result["health"] = health;
  result["loglike"] = report.loglike;
  return result;
}

py::dict run_ekf(const NonlinearModel& model, const Input& y, Index steps_ahead) {
  const MatrixView data = observed(model, y);
  py::dict result;
  const MomentSeries out = add_moments(result, data.cols(), model.states);
  double loglike = 0;
  run_method("ekf", py::none(), [&] {
    ModelView view(model, data);
    ExtendedKalman ekf(view);
    const std::vector<Gaussian> moments = steps_ahead < 0 ? ekf.smoothed() : ekf.ahead(steps_ahead);
    for (Index t = 0; t < data.cols(); ++t) {
      out.mean(t) = moments[t + 1].mean;
      out.cov(t) = moments[t + 1].cov;
    }
    loglike = ekf.loglike;
  });
  result["health"] = py::dict();
  result["loglike"] = loglike;
  return result;
}

py::dict simulate_nonlinear(const NonlinearModel& model, Index periods, const SeedWords& seed) {
  py::dict result;
  const MatrixSpan states(add_array(result, "states", {periods, model.states}), model.states,
                          periods);
  const MatrixSpan values(add_array(result, "observations", {periods, model.observations}),
                          model.observations, periods);
  Generator rng(Seed{seed});
  run_released([&] { simulate(model, rng, states, values); });
  return result;
}

// `paths` is (period from 0, state, draw).
Output joint_log_density(const NonlinearModel& model, const Input& y, const Input& paths) {
  const MatrixView data = observed(model, y);
  check_shape(paths, {data.cols() + 1, model.states, kAny}, "paths");
  require(paths.shape(2) > 0, "there are no paths");
  const MatrixView points(paths.data(), paths.shape(2), paths.shape(0) * model.states);
  Array out;
  run_released([&] { out = log_joint(model, data, points); });
  return to_array(out.data(), {out.size()});
}

}  // namespace

void bind_nonlinear(py::module_& module) {
  module.def("run_method", &run_named_method);
  module.def("run_ekf", &run_ekf);
  module.def("simulate_nonlinear", &simulate_nonlinear);
  module.def("log_joint", &joint_log_density);
}

}  // namespace tvpkit::bindings

#include "convert.hpp"
#include "tvpkit/tvp/single_move_gibbs.hpp"

namespace tvpkit::bindings {
namespace {

py::tuple run_single_move_gibbs(const Input& y, const Input& varying, const Input& fixed,
                                double obs_var, const Input& drift_cov, const Input& transition,
                                const Input& start, Index sweeps, Index burn, bool with_states,
                                const SeedWords& seed) {
  const GibbsRegression model{to_vector(y, "y"),
                              to_columns(varying, "varying"),
                              to_columns(fixed, "fixed"),
                              obs_var,
                              to_columns(drift_cov, "drift_cov"),
                              to_columns(transition, "transition").transpose()};
  const Index periods = model.y.size();
  const Index k = model.varying.rows();
  check_shape(varying, {periods, k}, "varying");
  check_shape(fixed, {periods, kAny}, "fixed");
  check_shape(drift_cov, {k, k}, "drift_cov");
  check_shape(transition, {k, k}, "transition");
  check_shape(start, {periods, k}, "start");
  Matrix path = to_columns(start, "start");
  Generator rng(Seed{seed});
  ExpectedSums sums;
  run_released([&] { sums = single_move_gibbs(rng, model, sweeps, burn, with_states, path); });
  return py::make_tuple(sums.errors, from_columns(sums.drift),
                        from_columns(sums.drift_state.transpose()), from_columns(sums.state),
                        from_columns(path));
}

}  // namespace

void bind_regression_em(py::module_& module) {
  module.def("single_move_gibbs", &run_single_move_gibbs);
}

}  // namespace tvpkit::bindings

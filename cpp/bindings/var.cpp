#include "convert.hpp"
#include "tvpkit/errors.hpp"
#include "tvpkit/tvp/decompositions.hpp"
#include "tvpkit/tvp/var_forecast.hpp"
#include "tvpkit/tvp/var_sampler.hpp"

namespace tvpkit::bindings {
namespace {

// Keeps alive the arrays that the views point into.
struct OwnedVarDraws {
  std::vector<Input> arrays;
  VarDraws view;
  VarSample sample;
};

OwnedVarDraws own_draws(const Input& coef, const Input& a, const Input& h, Index first_lag,
                        Index lags, const Input& series, const Input& exog, const Input& imputed) {
  check_shape(h, {kAny, kAny, kAny}, "h");
  const Index count = h.shape(0);
  const Index periods = h.shape(1);
  const Index k = h.shape(2);
  check_shape(coef, {count, periods, k, kAny}, "coef");
  check_shape(a, {count, periods, pairs_before(k)}, "a");
  const Index m = coef.shape(3);
  require(
      h.size() > 0 && first_lag >= 0 && first_lag <= 1 && lags >= 1 && lags <= (m - first_lag) / k,
      "the lags do not fit the coefficients");
  OwnedVarDraws owned{{coef, a, h, imputed},
                      {coef.data(), a.data(), h.data(), count, periods, k, m, first_lag, lags},
                      {to_columns(series, "series"), to_columns(exog, "exog"), imputed.data()}};
  check_shape(series, {lags + periods, k}, "series");
  check_shape(exog, {periods, owned.view.exogenous()}, "exog");
  check_shape(imputed, {count, static_cast<Index>(gaps_in(owned.sample.series).size())}, "imputed");
  return owned;
}

// The tallies have a row a slice: explosive draws, draws with no rotation, and rotations tried and
// accepted.
py::dict bands(const Slices& slices, const std::vector<double>& quantiles, bool mean, Index threads,
               const py::object& progress) {
  const Reduction reduction{quantiles, mean};
  py::dict result;
  double* values =
      add_array(result, "values", {reduction.rows(slices.draws), slices.count, slices.width});
  double* counts = add_array(result, "tallies", {slices.count, 4});
  const Execution execution = watched(threads, progress);
  {
    const py::gil_scoped_release release;
    for (const Tally& tally : compute_bands(slices, reduction, execution, values)) {
      for (const double count : {tally.explosive, tally.no_rotation, tally.tries, tally.accepted})
        *counts++ = count;
    }
  }
  return result;
}

// A restriction is (shock, variable, step, sign), and `size` the position of a ShockSize.
ResponseOptions response_options(const std::vector<Index>& dates, Index horizon, Index size,
                                 bool frozen, bool cumulative, bool stable,
                                 const std::vector<Index>& restrictions, Index shocks, Index tries,
                                 Index candidates, const SeedWords& seed) {
  require(size >= 0 && size <= 2 && restrictions.size() % 4 == 0, "the options are malformed");
  ResponseOptions options{dates,
                          horizon,
                          static_cast<ShockSize>(size),
                          frozen,
                          cumulative,
                          stable,
                          {{}, shocks, tries, candidates, Seed{seed}}};
  for (auto r = restrictions.begin(); r != restrictions.end(); r += 4) {
    options.restrictions.list.push_back({r[0], r[1], r[2], static_cast<int>(r[3])});
  }
  return options;
}

// `laws` has the fit's variables by name, each with one axis of draws.
py::dict run_forecast(const OwnedVarDraws& draws, const py::dict& laws, double persistence,
                      const Input& centre, const Input& conditions, const Input& exog,
                      bool with_moments, const SeedWords& seed, Index threads,
                      const py::object& progress) {
  const VarDraws& view = draws.view;
  std::vector<Input> held;
  const auto find = [&](const std::string& name, Index size) -> const double* {
    if (!laws.contains(name)) return nullptr;
    held.push_back(laws[name.c_str()].cast<Input>());
    check_shape(held.back(), {view.count, size}, name.c_str());
    return held.back().data();
  };
  const auto law = [&](const std::string& group, Index n) {
    DriftDraws drift;
    drift.spread = find(group + "_drift_cov", n * n);
    drift.full = drift.spread != nullptr;
    if (!drift.full) drift.spread = find(group + "_drift_var", n);
    return drift;
  };
  const Index n = view.k * view.regressors;
  ForecastRequest request{law("coef", n), law("a", pairs_before(view.k)), law("h", view.k),
                          to_columns(conditions, "conditions"), to_columns(exog, "exog")};
  const Index steps = request.conditions.cols();
  require(steps > 0, "there must be a step");
  check_shape(conditions, {steps, view.k}, "conditions");
  check_shape(exog, {steps, view.exogenous()}, "exog");
  check_shape(centre, {view.regressors}, "centre");
  request.coef.level = find("coef_level", n);
  request.coef.persistence = persistence;
  request.coef.centre = to_vector(centre, "centre");

  py::dict result;
  ForecastOutput out{add_array(result, "values", {view.count, steps, view.k}), nullptr, nullptr};
  if (with_moments) {
    out.means = add_array(result, "means", {view.count, steps, view.k});
    out.covs = add_array(result, "covs", {view.count, steps, view.k, view.k});
  }
  const Execution execution = watched(threads, progress);
  {
    const py::gil_scoped_release release;
    forecast(view, draws.sample, request, Seed{seed}, execution, out);
  }
  return result;
}

VarSampler make_var_sampler(const Input& series, const std::vector<Index>& gaps, const Input& exog,
                            Index lags, bool intercept, const Input& centre, const DriftPrior& coef,
                            double persistence, const std::vector<DriftPrior>& a,
                            const DriftPrior& h, bool by_equation, Index refinements) {
  return VarSampler({to_columns(series, "series"), gaps, to_columns(exog, "exog"), lags, intercept,
                     to_vector(centre, "centre")},
                    {coef, persistence, a, h}, {by_equation, refinements});
}

}  // namespace

void bind_var(py::module_& module) {
  py::class_<VarSampler, Sampler>(module, "VarSampler", py::module_local())
      .def(py::init(&make_var_sampler), "series"_a, "gaps"_a, "exog"_a, "lags"_a, "intercept"_a,
           "centre"_a, "coef"_a, "persistence"_a, "a"_a, "h"_a, "by_equation"_a, "refinements"_a);

  py::class_<ResponseOptions>(module, "ResponseOptions", py::module_local())
      .def(py::init(&response_options));

  py::class_<Slices>(module, "Slices", py::module_local())
      .def_readonly("draws", &Slices::draws)
      .def_readonly("count", &Slices::count)
      .def_readonly("width", &Slices::width)
      .def("bands", &bands);

  py::class_<OwnedVarDraws>(module, "VarDraws", py::module_local())
      .def(py::init(&own_draws))
      .def("forecast", &run_forecast)
      .def(
          "slices",
          [](const OwnedVarDraws& draws, const std::string& what, const ResponseOptions& options) {
            const VarDraws& view = draws.view;
            if (what == "irf") return impulse_responses(view, options);
            if (what == "orthogonal_shares") return variance_shares(view, options, false);
            if (what == "generalised_shares") return variance_shares(view, options, true);
            if (what == "orthogonal_connectedness") return connectedness(view, options, false);
            if (what == "generalised_connectedness") return connectedness(view, options, true);
            if (what == "historical_decomposition")
              return historical_decomposition(view, draws.sample);
            if (what == "residual_sd")
              return residual_moments(view, options.dates, ResidualMoment::kSd);
            if (what == "residual_cov")
              return residual_moments(view, options.dates, ResidualMoment::kCovariance);
            if (what == "residual_corr")
              return residual_moments(view, options.dates, ResidualMoment::kCorrelation);
            require(what == "largest_root" || what == "explosive", "there is no such quantity");
            return roots(view, options.dates, what == "explosive");
          },
          py::keep_alive<0, 1>());
}

}  // namespace tvpkit::bindings

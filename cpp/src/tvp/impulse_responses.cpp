#include "tvpkit/tvp/impulse_responses.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "tvpkit/errors.hpp"
#include "tvpkit/vector_math.hpp"

namespace tvpkit {
namespace {

// k x draws
Matrix average_shock_sizes(const VarDraws& draws) {
  Matrix sizes(draws.k, draws.count);
  Matrix sds(draws.k, draws.periods);
  for (Index draw = 0; draw < draws.count; ++draw) {
    const double* h = draws.h_at(draw, 0);
    for (Index i = 0; i < sds.size(); ++i) sds(i) = inline_exp(0.5 * h[i]);
    sizes.col(draw) = sds.rowwise().mean();
  }
  return sizes;
}

// Writes column `shock` of A_t^-1, times `size`.
void write_impact(const VarDraws& draws, Index draw, Index t, Index shock, double size,
                  double* out) {
  std::fill_n(out, draws.k, 0.0);
  out[shock] = size;
  solve_relations(draws.a_at(draw, t), draws.k, shock, out);
}

}  // namespace

Slices impulse_responses(const VarDraws& draws, const std::vector<Index>& dates,
                         const ResponseOptions& options) {
  require(options.horizon >= 0, "the horizon must not be negative");
  for (const Index t : dates) require(t >= 0 && t < draws.periods, "a date is outside the sample");
  const Index k = draws.k;
  const Index horizon = options.horizon;
  const auto averages = std::make_shared<Matrix>();
  if (options.size == ShockSize::kAverage) *averages = average_shock_sizes(draws);

  const auto make_function = [=]() -> Slices::Function {
    // The responses run backwards, so that those behind each step line up with its lags.
    Vector history = Vector::Zero((horizon + draws.lags) * k);
    return [=](Index slice, Index draw, double* out) mutable {
      const Index t = dates[slice / k];
      const Index shock = slice % k;
      double size = 1;
      if (options.size == ShockSize::kAverage) size = (*averages)(shock, draw);
      if (options.size == ShockSize::kDate) size = std::exp(0.5 * draws.h_at(draw, t)[shock]);
      double* newest = &history[horizon * k];
      write_impact(draws, draw, t, shock, size, newest);
      std::copy_n(newest, k, out);
      for (Index step = 1; step <= horizon; ++step) {
        const Index date = options.frozen ? t : std::min(t + step, draws.periods - 1);
        const double* coef = draws.coef_at(draw, date) + draws.first_lag;
        const double* lagged = newest;
        newest -= k;
        out += k;
        for (Index i = 0; i < k; ++i, coef += draws.regressors) {
          double response = 0;
          for (Index j = k * draws.lags - 1; j >= 0; --j) response += coef[j] * lagged[j];
          newest[i] = response;
          out[i] = options.cumulative ? response + out[i - k] : response;
        }
      }
    };
  };
  return {draws.count, static_cast<Index>(dates.size()) * k, (horizon + 1) * k, make_function};
}

Slices residual_sds(const VarDraws& draws) {
  const auto make_function = [=]() -> Slices::Function {
    Array impact(draws.k);
    return [=](Index t, Index draw, double* out) mutable {
      Eigen::Map<Array> sds(out, draws.k);
      sds.setZero();
      for (Index j = 0; j < draws.k; ++j) {
        write_impact(draws, draw, t, j, std::exp(0.5 * draws.h_at(draw, t)[j]), impact.data());
        sds += impact.square();
      }
      sds = sds.sqrt();
    };
  };
  return {draws.count, draws.periods, draws.k, make_function};
}

}  // namespace tvpkit

#include "tvpkit/tvp/missing_values.hpp"

#include <algorithm>
#include <cmath>

#include "tvpkit/errors.hpp"

namespace tvpkit {

// The shocks are linear in the changes to the missing values, so those changes are normal. Only
// values within `lags` periods of each other share a shock, which makes their precision banded.
void draw_missing(Generator& rng, const StoredPaths& parameters, const Matrix& exog,
                  const std::vector<Index>& gaps, Matrix& series) {
  const Index k = parameters.k;
  const auto count = static_cast<Index>(gaps.size());
  const Index width = std::min(count, k * (parameters.lags + 1));
  Matrix band = Matrix::Zero(width, count);  // band(i, j) is element (i + j, j) of the precision
  Vector change = Vector::Zero(count);
  Matrix effects(k, width);
  Vector shocks(k);
  for (Index t = 0, begin = 0, end = 0; t < parameters.periods; ++t) {
    const Index now = parameters.lags + t;
    while (end < count && gaps[end] / k <= now) ++end;
    while (begin < end && gaps[begin] / k < t) ++begin;
    if (begin == end) continue;
    const DatedVar var = parameters.at(0, t);
    var.write_shocks(series, exog, t, shocks.data());
    const MatrixView coef(var.coef, parameters.regressors, k);
    for (Index j = end - 1; j >= begin; --j) {
      const Index lag = now - gaps[j] / k;
      auto effect = effects.col(j - begin);
      if (lag == 0) {
        effect = Vector::Unit(k, gaps[j] % k);
      } else {
        effect = -coef.row(parameters.first_lag + (lag - 1) * k + gaps[j] % k);
      }
      var.standardise(effect.data());
      change[j] -= dot(effect.data(), shocks.data(), k);
      for (Index i = j; i < end; ++i)
        band(i - j, j) += dot(effect.data(), &effects(0, i - begin), k);
    }
  }

  // With the precision L L', the draw is L^-T (L^-1 pull + noise).
  for (Index j = 0; j < count; ++j) {
    const Index below = std::min(width, count - j) - 1;
    if (!(band(0, j) > 0 && band(0, j) < kInfinity)) {
      throw NumericalError("the precision of the missing values is not positive definite" +
                           in_period(gaps[j] / k - parameters.lags) + " of the sample");
    }
    band.col(j) *= 1 / std::sqrt(band(0, j));
    change[j] /= band(0, j);
    for (Index i = 1; i <= below; ++i) {
      add_scaled(&band(0, j + i), -band(i, j), &band(i, j), below - i + 1);
      change[j + i] -= band(i, j) * change[j];
    }
  }
  for (Index j = count - 1; j >= 0; --j) {
    const Index below = std::min(width, count - j) - 1;
    change[j] =
        (change[j] + rng.normal() - dot(band.col(j).data() + 1, change.data() + j + 1, below)) /
        band(0, j);
    series(gaps[j]) += change[j];
  }
}

}  // namespace tvpkit

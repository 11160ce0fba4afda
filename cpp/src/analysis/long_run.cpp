#include "tvpkit/analysis/long_run.hpp"

#include <memory>
#include <optional>

#include "tvpkit/analysis/impulse_responses.hpp"
#include "tvpkit/cholesky.hpp"

namespace tvpkit {
namespace {

// (I - B_1 - ... - B_p)^-1, transposed. Empty at a unit root.
std::optional<Matrix> transposed_multiplier(const DatedVar& var) {
  const MatrixView coef(var.coef, var.regressors, var.k);
  Matrix rest = Matrix::Identity(var.k, var.k);
  for (Index lag = 0; lag < var.lags; ++lag)
    rest -= coef.middleRows(var.first_lag + lag * var.k, var.k);
  return inverse(rest);
}

// The variables' stationary variances, by doubling: V += C^m V C^m' along m = 2^j. Empty if that
// does not settle, as at a unit root.
std::optional<Vector> stationary_variances(const DatedVar& var) {
  Matrix power = var.transposed_companion().transpose();
  Matrix impact(var.k, var.k);
  var.write_impact(impact.data());
  Matrix covariance = Matrix::Zero(power.rows(), power.rows());
  covariance.topLeftCorner(var.k, var.k) = outer_square(impact);
  constexpr int kDoublings = 48;
  for (int j = 0; j < kDoublings; ++j) {
    const Matrix added = sandwich(power, covariance);
    covariance += added;
    if (!covariance.allFinite()) break;
    if ((added.diagonal().array() <= kRounding * covariance.diagonal().array()).all())
      return Vector(covariance.diagonal().head(var.k));
    power = product(power, power);
  }
  return std::nullopt;
}

}  // namespace

// Column i of `rotation` starts as variable i's summed response to the recursive shocks. Each shock
// is then orthogonal to those of the variables before it.
bool LongRun::rotate(const ReducedForm& form, Matrix& rotation, Tally& /*tally*/) const {
  const std::optional<Matrix> multiplier = transposed_multiplier(form.var);
  if (!multiplier) return false;
  rotation = product(form.frozen.leftCols(form.var.k), *multiplier);
  for (Index j = 0; j < form.var.k; ++j) {
    if (extend_basis(rotation, j) == 0) return false;
  }
  return true;
}

Slices local_means(const VarPaths& paths, const std::vector<Index>& dates, const Matrix& exog) {
  require(exog.rows() == paths.exogenous() && exog.cols() == paths.periods,
          "exog does not match the paths");
  const auto held = std::make_shared<const Matrix>(exog);
  Vector constant(paths.k);
  Vector scratch;
  return by_date(
      paths, dates, paths.k, [=, &paths](Index draw, Index t, double* out, Tally& tally) mutable {
        const DatedVar var = paths.at(draw, t, scratch);
        const auto multiplier = var.is_explosive() ? std::nullopt : transposed_multiplier(var);
        if (!multiplier) {
          ++tally.explosive;
          return false;
        }
        constant.setZero();
        var.add_deterministic(*held, t, constant.data());
        for (Index i = 0; i < var.k; ++i) out[i] = multiplier->col(i).dot(constant);
        return true;
      });
}

Slices persistence(const VarPaths& paths, const std::vector<Index>& dates, Index horizon) {
  ResponseOptions options;
  options.horizon = horizon - 1;
  options.stable = true;
  Responses responses(paths, options);
  Vector scratch;
  return by_date(paths, dates, paths.k,
                 [=, &paths](Index draw, Index t, double* out, Tally& tally) mutable {
                   if (!responses.compute(draw, t, tally)) return false;
                   const auto variances = stationary_variances(paths.at(draw, t, scratch));
                   if (!variances) {
                     ++tally.explosive;
                     return false;
                   }
                   for (Index i = 0; i < paths.k; ++i) {
                     double unforeseen = 0;
                     for (Index step = 0; step < horizon; ++step)
                       unforeseen += responses.recursive.col(step * paths.k + i).squaredNorm();
                     out[i] = unless_rounding(1 - unforeseen / (*variances)[i], 1);
                   }
                   return true;
                 });
}

}  // namespace tvpkit

#include "tvpkit/tvp/var_draws.hpp"

#include <algorithm>
#include <cmath>

#include "tvpkit/products.hpp"
#include "tvpkit/vector_math.hpp"

namespace tvpkit {
namespace {

// Gelfand's formula: the largest root is the limit of |C^m|^(1 / m), here along m = 2^j. Returns
// its log, or with `sign_only` some number of the same sign, as soon as that is certain.
double log_spectral_radius(const VarDraws& draws, Index draw, Index t, bool sign_only) {
  const Index n = draws.k * draws.lags;
  const MatrixView coef(draws.coef_at(draw, t), draws.regressors, draws.k);
  Matrix power = Matrix::Zero(n, n);  // transposed, and over exp(log_scale)
  power.leftCols(draws.k) = coef.middleRows(draws.first_lag, n);
  if (n > draws.k) power.diagonal(draws.k).setOnes();
  Matrix square(n, n);
  double log_scale = 0;
  constexpr int kSquarings = 32;
  for (int j = 0;; ++j) {
    const double norm = power.norm();
    if (norm == 0) return -kInfinity;
    log_scale += std::log(norm);
    if (j == kSquarings || (sign_only && log_scale < 0)) return std::ldexp(log_scale, -j);
    power *= 1 / norm;
    // The trace is at most n times the largest root.
    if (sign_only && std::abs(power.trace()) > static_cast<double>(n) * inline_exp(-log_scale))
      return 1;
    square.setZero();
    add_product(square, power, power);
    power.swap(square);
    log_scale *= 2;
  }
}

}  // namespace

void VarDraws::write_impact(Index draw, Index t, double* out) const {
  std::fill_n(out, k * k, 0.0);
  for (Index j = 0; j < k; ++j) {
    out[j * k + j] = inline_exp(0.5 * h_at(draw, t)[j]);
    solve_relations(a_at(draw, t), k, j, out + j * k);
  }
}

void VarDraws::add_lags(Index draw, Index t, const double* now, double* out) const {
  const double* row = coef_at(draw, t) + first_lag;
  for (Index i = 0; i < k; ++i, row += regressors) {
    for (Index lag = 0; lag < lags; ++lag) out[i] += dot(row + lag * k, now - (lag + 1) * k, k);
  }
}

void VarDraws::add_deterministic(Index draw, Index t, const Matrix& exog, double* out) const {
  const double* row = coef_at(draw, t);
  const Index count = exogenous();
  for (Index i = 0; i < k; ++i, row += regressors) {
    if (first_lag > 0) out[i] += row[0];
    if (count > 0) out[i] += dot(row + regressors - count, &exog(0, t), count);
  }
}

void VarDraws::write_shocks(Index draw, Index t, const Matrix& series, const Matrix& exog,
                            double* out) const {
  const double* now = &series(0, lags + t);
  std::fill_n(out, k, 0.0);
  add_deterministic(draw, t, exog, out);
  add_lags(draw, t, now, out);
  for (Index i = 0; i < k; ++i) out[i] = now[i] - out[i];
  standardise(draw, t, out);
}

void VarDraws::standardise(Index draw, Index t, double* residuals) const {
  for (Index i = k - 1; i >= 0; --i) {
    const double shock = residuals[i] + dot(a_at(draw, t) + pairs_before(i), residuals, i);
    residuals[i] = shock * inline_exp(-0.5 * h_at(draw, t)[i]);
  }
}

double VarDraws::largest_root(Index draw, Index t) const {
  return std::exp(log_spectral_radius(*this, draw, t, false));
}

bool VarDraws::is_explosive(Index draw, Index t) const {
  return log_spectral_radius(*this, draw, t, true) > 0;
}

Matrix VarSample::completed(Index draw) const {
  Matrix values = series;
  const std::vector<Index> gaps = gaps_in(series);
  for (std::size_t i = 0; i < gaps.size(); ++i) values(gaps[i]) = imputed[draw * gaps.size() + i];
  return values;
}

std::vector<Index> gaps_in(const Matrix& series) {
  std::vector<Index> gaps;
  for (Index i = 0; i < series.size(); ++i) {
    if (std::isnan(series(i))) gaps.push_back(i);
  }
  return gaps;
}

}  // namespace tvpkit

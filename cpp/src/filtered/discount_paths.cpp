#include "tvpkit/filtered/discount_paths.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "tvpkit/cholesky.hpp"
#include "tvpkit/errors.hpp"
#include "tvpkit/random/distributions.hpp"

namespace tvpkit {

DiscountPaths::DiscountPaths(const VarShape& shape, Index draws, Index periods,
                             const DiscountArrays<const double>& states, Standardisation units,
                             const std::optional<Seed>& seed)
    : VarPaths(shape, draws, periods), states_(states), units_(std::move(units)), seed_(seed) {
  std::vector<Index> sorted = units_.order;
  std::sort(sorted.begin(), sorted.end());
  require(first_lag == 1 && exogenous() == 0 && draws >= 1 && units_.centre.size() == k &&
              units_.scale.size() == k && static_cast<Index>(sorted.size()) == k,
          "the standardisation does not match the VAR");
  for (Index i = 0; i < k; ++i) require(sorted[i] == i, "the order is not a permutation");
}

// `factor` is the root of the scale, and becomes that of a draw of the covariance.
void DiscountPaths::add_noise(Index draw, Index t, Matrix& coef, Matrix& factor) const {
  const Index m = regressors;
  Generator rng(seed_.value_or(Seed{}).child(draw));
  Matrix noise(k, m);
  rng.fill_normal(noise);
  draw_inverse_wishart_factor(rng, states_.degrees[t] + static_cast<double>(k - 1), factor);
  // With the precision L D L', the rows become those of noise D^-1/2 L^-1.
  const MatrixView precision(states_.precision_factor + t * m * m, m, m);
  for (Index j = m - 1; j >= 0; --j) {
    noise.col(j) *= 1 / std::sqrt(precision(j, j));
    add_product(noise.col(j), noise.rightCols(m - j - 1), precision.col(j).tail(m - j - 1), -1);
  }
  coef += product(factor, noise).transpose();
}

DatedVar DiscountPaths::at(Index draw, Index t, Vector& scratch) const {
  const Index m = regressors;
  Matrix coef = MatrixView(states_.coef + t * m * k, m, k);
  Matrix factor = MatrixView(states_.scale_factor + t * k * k, k, k);
  for (Index j = 0; j < k; ++j) {
    const double root = std::sqrt(factor(j, j) / (seed_ ? 1 : states_.degrees[t]));
    factor.col(j) *= root;
    factor(j, j) = root;
  }
  if (seed_) add_noise(draw, t, coef, factor);

  // Back to the order and the units of the data.
  scratch.resize(k * m + pairs_before(k) + k);
  const Vector inverse_scale = units_.scale.cwiseInverse();
  Matrix rows(k, k);
  for (Index i = 0; i < k; ++i) {
    rows.row(units_.order[i]) = units_.scale[i] * factor.row(i);
    double* equation = scratch.data() + units_.order[i] * m;
    equation[0] = units_.centre[i] + units_.scale[i] * coef(0, i);
    for (Index first = 1; first < m; first += k) {
      for (Index j = 0; j < k; ++j) {
        const double slope = coef(first + j, i) * units_.scale[i] * inverse_scale[j];
        equation[first + units_.order[j]] = slope;
        equation[0] -= slope * units_.centre[j];
      }
    }
  }
  double* a = scratch.data() + k * m;
  split_factor(cholesky(outer_square(rows), "a residual covariance"), a, a + pairs_before(k));
  return {*this, scratch.data(), a, a + pairs_before(k)};
}

Matrix DiscountPaths::average_sds(ShockKind kind) const {
  const DiscountPaths point(*this, 1, periods, states_, units_, std::nullopt);
  return point.VarPaths::average_sds(kind).replicate(1, draws);
}

}  // namespace tvpkit

#include "tvpkit/linear/scalar_observations.hpp"

#include "tvpkit/cholesky.hpp"

namespace tvpkit {

ScalarObservations::ScalarObservations(const LinearModel& model) : model_(&model) {
  for (Index t = 0; t < model.obs_cov.count; ++t) {
    const MatrixView cov = model.obs_cov.transposed(t);
    const bool diagonal = cov.size() == 1 || cov.isDiagonal(0);
    diagonal_ = diagonal_ && diagonal;
    may_be_exact_ =
        may_be_exact_ || (diagonal ? cov.diagonal().minCoeff() : Ldl(cov).pivots.minCoeff()) <= 0;
  }
}

void ScalarObservations::decorrelate(Index t, const double* y) {
  std::vector<Index> observed;
  for (Index i = 0; i < model_->observations(); ++i) {
    if (!std::isnan(y[i])) observed.push_back(i);
  }
  const auto count = static_cast<Index>(observed.size());
  const bool same_noise = observed == observed_ && !model_->obs_cov.varies();
  if (!same_noise) {
    const Ldl ldl(submatrix(model_->obs_cov.transposed(t), observed));
    observed_ = observed;
    lower_ = ldl.lower;
    variances_ = ldl.pivots;
  }
  if (!same_noise || model_->design.varies()) {
    designs_.resize(model_->states(), count);
    Array terms;
    for (Index i = 0; i < count; ++i) {
      designs_.col(i) = model_->design.transposed(t).col(observed[i]);
      terms = designs_.col(i).cwiseAbs();
      for (Index j = 0; j < i; ++j) {
        designs_.col(i) -= lower_(i, j) * designs_.col(j);
        terms += (lower_(i, j) * designs_.col(j)).array().abs();
      }
      for (Index l = 0; l < terms.size(); ++l)
        designs_(l, i) = unless_rounding(designs_(l, i), terms[l]);
    }
  }
  values_.resize(count);
  sizes_.resize(count);
  for (Index i = 0; i < count; ++i) {
    values_[i] = y[observed[i]] - model_->obs_intercept.at(t)[observed[i]];
    sizes_[i] = std::abs(y[observed[i]]);
    for (Index j = 0; j < i; ++j) {
      values_[i] -= lower_(i, j) * values_[j];
      sizes_[i] += std::abs(lower_(i, j)) * sizes_[j];
    }
  }
}

Matrix submatrix(const MatrixView& symmetric, const std::vector<Index>& indices) {
  const auto count = static_cast<Index>(indices.size());
  Matrix part(count, count);
  for (Index j = 0; j < count; ++j) {
    for (Index i = 0; i < count; ++i) part(i, j) = symmetric(indices[i], indices[j]);
  }
  return part;
}

}  // namespace tvpkit

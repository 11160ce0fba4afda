#include "tvpkit/tvp/var_shocks.hpp"

#include <algorithm>

#include "tvpkit/analysis/relations.hpp"
#include "tvpkit/parallel.hpp"
#include "tvpkit/tvp/short_columns.hpp"

namespace tvpkit {

VarShocks::VarShocks(Index periods, Index k)
    : residuals(Matrix::Zero(periods, k)),
      values(periods, k),
      sds(periods, k),
      precisions(periods, k),
      effects_(periods, k) {}

void VarShocks::set_volatilities(const Matrix& h, const Matrix& factors) {
  write_transposed(h, sds);
  double* sd = sds.data();
#pragma omp simd
  for (Index i = 0; i < sds.size(); ++i) sd[i] = inline_exp(0.5 * sd[i]);
  if (factors.size() > 0) {
    write_transposed(factors, precisions);
    sds.array() *= precisions.array();
  }
  precisions = sds.array().square().inverse();
}

void VarShocks::set_recursive(const Matrix& a) {
  reshape(a_, a.cols(), a.rows());
  write_transposed(a, a_);
  update_values();
}

void VarShocks::set_dense(const Matrix& relations) {
  dense_ = relations;
  update_values();
}

void VarShocks::write_shocks(const Matrix& errors, Matrix& shocks) const {
  if (dense_.size() > 0) {
    shocks.setZero(errors.rows(), errors.cols());
    return add_product_transposed(shocks, errors, dense_);
  }
  shocks = errors;
  for (Index i = 1; i < errors.cols(); ++i) {
    for (Index j = 0; j < i; ++j)
      shocks.col(i) += a_.col(pairs_before(i) + j).cwiseProduct(errors.col(j));
  }
}

Matrix VarShocks::mean_precision() const {
  const Index k = sds.cols();
  const Index periods = sds.rows();
  if (dense_.size() > 0)
    return outer_square(dense_.transpose() * precisions.colwise().mean().cwiseSqrt().asDiagonal());
  const Index count = std::min<Index>(periods, 24);
  Matrix roots = Matrix::Zero(k, k * count);
  for (Index s = 0; s < count; ++s) {
    const Index t = (2 * s + 1) * periods / (2 * count);
    for (Index i = 0; i < k; ++i) {
      const double root = roots(i, s * k + i) = 1 / sds(t, i);
      for (Index j = 0; j < i; ++j) roots(j, s * k + i) = root * a_(t, pairs_before(i) + j);
    }
  }
  return outer_square(roots) / static_cast<double>(count);
}

// With e = A_t direction, the number has precision sum_i e_i^2 exp(-h_i), and its residual is
// sum_i e_i exp(-h_i) shock_i over that.
EquationFit& VarShocks::aim(const Vector& direction) {
  const Index k = direction.size();
  const Index periods = sds.rows();
  const bool dense = dense_.size() > 0;
  direction_ = direction;
  first_ = 0;
  while (!dense && direction[first_] == 0) ++first_;
  fit_.precisions.setZero(periods);
  fit_.residuals.setZero(periods);
  double* information = fit_.precisions.data();
  double* pull = fit_.residuals.data();
  for (Index i = first_; i < k; ++i) {
    effects_.col(i).setConstant(dense ? dense_.row(i).dot(direction) : direction[i]);
    double* effect = &effects_(0, i);
    for (Index j = first_; j < i && !dense; ++j) {
      if (direction[j] != 0) add_scaled(effect, direction[j], &a_(0, pairs_before(i) + j), periods);
    }
    const double* precision = &precisions(0, i);
    const double* shock = &values(0, i);
#pragma omp simd
    for (Index t = 0; t < periods; ++t) {
      const double weighted = effect[t] * precision[t];
      information[t] += weighted * effect[t];
      pull[t] += weighted * shock[t];
    }
  }
  fit_.residuals /= fit_.precisions;
  aimed_residuals_ = fit_.residuals;
  return fit_;
}

void VarShocks::follow() {
  Array& change = aimed_residuals_;
  change = fit_.residuals - change;
  for (Index i = first_; i < direction_.size(); ++i) {
    if (direction_[i] != 0) residuals.col(i).array() += direction_[i] * change;
    values.col(i).array() += effects_.col(i).array() * change;
  }
  if (direction_.size() > 4) heartbeat();
}

}  // namespace tvpkit

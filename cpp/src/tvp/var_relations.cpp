#include "tvpkit/tvp/var_relations.hpp"

#include <utility>

#include "tvpkit/analysis/relations.hpp"
#include "tvpkit/errors.hpp"
#include "tvpkit/tvp/short_columns.hpp"

namespace tvpkit {

VarRelations::VarRelations(Index k, const std::vector<DriftPrior>& priors,
                           ShrinkagePrior shrinkage_prior, Index periods)
    : path(Matrix::Zero(pairs_before(k), periods)), shrinkage(std::move(shrinkage_prior)) {
  for (const DriftPrior& prior : priors) {
    rows_.emplace_back(prior, 1, periods);
    require(prior.size() == static_cast<Index>(rows_.size()) &&
                rows_.back().is_constant() == rows_[0].is_constant() &&
                rows_.back().drift.is_full() == rows_[0].drift.is_full(),
            "a row's prior does not fit it");
  }
  shrinkage.check(path.rows(), rows_.empty() || rows_[0].is_constant() ? 0 : path.rows());
  if (rows_.empty()) return;
  (rows_[0].is_constant() ? level : variances).setZero(path.rows());
  if (rows_[0].drift.is_full()) covariance.setZero(path.rows(), path.rows());
}

void VarRelations::start(Generator& rng) {
  shrinkage.start(rng);
  for (Index i = 1; i <= static_cast<Index>(rows_.size()); ++i) {
    rows_[i - 1].drift.shrink(shrinkage, pairs_before(i));
    rows_[i - 1].start(rng);
    store_row(i);
  }
}

void VarRelations::draw(Generator& rng, const Matrix& residuals, const Matrix& sds,
                        const Matrix& precisions) {
  if (shrinkage.is_active()) shrinkage.update(rng, path.col(0), variances);
  for (Index i = 1; i < residuals.cols(); ++i) {
    VarCoefficients& row = load_row(i);
    x_.by_time = -residuals.leftCols(i);
    reshape(x_.by_period, i, residuals.rows());
    write_transposed(x_.by_time, x_.by_period);
    const Matrix y = residuals.col(i).transpose();
    const Matrix noise = sds.col(i).transpose();
    row.draw(rng, {y, x_.by_period, noise});
    if (row.is_diagonal()) {
      steps_.load(row.drift);
      fit_.precisions = precisions.col(i);
      fit_.residuals = residuals.col(i);
      add_fitted_by_time(x_.by_time, steps_.paths, -1, fit_.residuals.data());
      steps_.update_lone_equation(rng, row.drift, x_, fit_);
    }
    store_row(i);
  }
  if (shrinkage.is_active()) rescale_values(rng, residuals, precisions);
}

void VarRelations::rescale_values(Generator& rng, const Matrix& residuals,
                                  const Matrix& precisions) {
  const auto along = [&](const Vector& direction) {
    Matrix shocks = residuals;
    Matrix effects = Matrix::Zero(residuals.rows(), residuals.cols());
    for (Index i = 1, pair = 0; i < residuals.cols(); ++i) {
      for (Index j = 0; j < i; ++j, ++pair) {
        shocks.col(i) += path.row(pair).transpose().cwiseProduct(residuals.col(j));
        effects.col(i) -= direction[pair] * residuals.col(j);
      }
    }
    return gaussian_line(shocks, effects, precisions);
  };
  shrinkage.rescale_values(rng, path.col(0), along, [&](const Vector& direction, double step) {
    path.colwise() += step * direction;
  });
}

// A row's draw depends on its prior and its drift covariance alone.
VarCoefficients& VarRelations::load_row(Index i) {
  DriftingCoefficients& drift = rows_[i - 1].drift;
  const Index first = pairs_before(i);
  drift.shrink(shrinkage, first);
  if (variances.size() > 0) drift.variances = variances.segment(first, i);
  if (covariance.size() > 0) drift.covariance = covariance.block(first, first, i, i);
  return rows_[i - 1];
}

void VarRelations::store_row(Index i) {
  VarCoefficients& row = rows_[i - 1];
  const Index first = pairs_before(i);
  path.middleRows(first, i) = row.path();
  if (level.size() > 0) level.segment(first, i) = row.level;
  if (variances.size() > 0) variances.segment(first, i) = row.drift.variances;
  if (covariance.size() > 0) covariance.block(first, first, i, i) = row.drift.covariance;
}

}  // namespace tvpkit

#include "tvpkit/tvp/var_relations.hpp"

#include "tvpkit/analysis/relations.hpp"
#include "tvpkit/errors.hpp"

namespace tvpkit {

VarRelations::VarRelations(const std::vector<DriftPrior>& priors, Index periods)
    : path(Matrix::Zero(pairs_before(static_cast<Index>(priors.size()) + 1), periods)) {
  for (const DriftPrior& prior : priors) {
    rows_.emplace_back(prior, 1, periods);
    require(prior.size() == static_cast<Index>(rows_.size()) &&
                rows_.back().is_constant() == rows_[0].is_constant() &&
                rows_.back().drift.is_full() == rows_[0].drift.is_full(),
            "a row's prior does not fit it");
  }
  if (rows_.empty()) return;
  (rows_[0].is_constant() ? level : variances).setZero(path.rows());
  if (rows_[0].drift.is_full()) covariance.setZero(path.rows(), path.rows());
}

void VarRelations::start(Generator& rng) {
  for (Index i = 1; i <= static_cast<Index>(rows_.size()); ++i) {
    rows_[i - 1].start(rng);
    store_row(i);
  }
}

void VarRelations::draw(Generator& rng, const Matrix& residuals, const Matrix& sds,
                        const Matrix& precisions) {
  for (Index i = 1; i < residuals.cols(); ++i) {
    VarCoefficients& row = load_row(i);
    const Matrix x_by_time = -residuals.leftCols(i);
    const Matrix x = x_by_time.transpose();
    const Matrix y = residuals.col(i).transpose();
    const Matrix noise = sds.col(i).transpose();
    row.draw(rng, {y, x, noise});
    if (row.is_diagonal()) {
      fit_.precisions = precisions.col(i);
      fit_.residuals = residuals.col(i);
      for (Index j = 0; j < i; ++j) {
        fit_.residuals -= x_by_time.col(j).array() * row.drift.path.row(j).transpose().array();
      }
      row.drift.rescale_equation(rng, 0, x_by_time, fit_);
    }
    store_row(i);
  }
}

// A row's draw depends on its drift covariance alone.
VarCoefficients& VarRelations::load_row(Index i) {
  DriftingCoefficients& drift = rows_[i - 1].drift;
  const Index first = pairs_before(i);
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

#include "tvpkit/tvp/var_volatilities.hpp"

#include <utility>

#include "tvpkit/errors.hpp"
#include "tvpkit/sampling/slice.hpp"
#include "tvpkit/volatility/collapsed_move.hpp"

namespace tvpkit {

VarVolatilities::VarVolatilities(DriftPrior prior, ShrinkagePrior shrinkage_prior, Index periods)
    : shrinkage(std::move(shrinkage_prior)), prior_(std::move(prior)) {
  const Index k = prior_.size();
  const bool constant = prior_.drifting() == 0;
  const auto is_square = [k](const Matrix& matrix) {
    return matrix.rows() == k && matrix.cols() == k;
  };
  require(
      (is_square(prior_.initial_cov) || (constant && prior_.initial_cov.size() == 0)) &&
          (constant || is_square(prior_.scale) || static_cast<Index>(prior_.variances.size()) == k),
      "the prior of the log variances does not match the VAR");
  shrinkage.check(k, static_cast<Index>(prior_.variances.size()));
  require(!shrinkage.is_active() || !(constant || prior_.is_full()),
          "shrinkage needs independent random walks");
  if (shrinkage.is_active()) shrinkage.write(0, prior_);
  path.setZero(k, periods);
  (constant ? level : variances).setZero(k);
  if (prior_.is_full()) covariance.setZero(k, k);
}

RandomWalkVolatilityPrior VarVolatilities::prior_of(Index i, const InverseGamma& drift) const {
  return {prior_.initial_mean[i], prior_.initial_cov(i, i), drift};
}

void VarVolatilities::start(Generator& rng, const Vector& log_variances) {
  for (Index i = 0; i < path.rows(); ++i) path.row(i).setConstant(log_variances[i] + rng.normal());
  if (level.size() > 0) level = path.col(0);
  for (Index i = 0; i < variances.size(); ++i) {
    const double shape = (prior_.degrees - static_cast<double>(path.rows() - 1)) / 2;
    variances[i] =
        (prior_.is_full() ? InverseGamma{shape + 1, prior_.scale(i, i) / 2} : prior_.variances[i])
            .dispersed(rng);
    if (!prior_.may_drift(i)) variances[i] = 0;
  }
  if (prior_.is_full()) covariance.diagonal() = variances;
}

void VarVolatilities::fit_start(Generator& rng, const Matrix& shocks) {
  for (Index i = 0; i < variances.size(); ++i) {
    if (variances[i] == 0) continue;
    h_ = path.row(i);
    steps_.observe(shocks.col(i));
    steps_.start_random_walk(rng, prior_of(i, {}), h_, variances[i]);
    path.row(i) = h_;
  }
}

void VarVolatilities::draw(Generator& rng, const Matrix& shocks) {
  for (Index i = 0; i < path.rows(); ++i) {
    if (!shocks.col(i).allFinite()) {
      throw NumericalError("the shocks of equation " + std::to_string(i + 1) + " are not finite");
    }
  }
  if (prior_.is_full()) {
    correlated_.update(rng, prior_, shocks, path, covariance);
    variances = covariance.diagonal();
    return;
  }
  if (shrinkage.is_active()) {
    shrinkage.update(rng, path.col(0), variances);
    shrinkage.write(0, prior_);
  }
  for (Index i = 0; i < path.rows(); ++i) {
    if (level.size() > 0 || variances[i] == 0) {
      draw_constant(rng, i, shocks.col(i).squaredNorm());
    } else {
      h_ = path.row(i);
      steps_.observe(shocks.col(i));
      steps_.update_walk_and_variance(rng, prior_of(i, prior_.variances[i]), h_, variances[i]);
      path.row(i) = h_;
    }
  }
}

// The likelihood is inverse gamma in the variance, and serves as a proposal under a normal prior.
// A slice step follows, for a prior that is tight or far away.
void VarVolatilities::draw_constant(Generator& rng, Index i, double sum_of_squares) {
  const bool flat = prior_.initial_cov.size() == 0;
  const double half_periods = 0.5 * static_cast<double>(path.cols());
  const double shape = half_periods + (flat ? static_cast<double>(2 * i + 1 - path.rows()) / 2 : 0);
  const double proposal = std::log(0.5 * sum_of_squares / draw_gamma(rng, shape));
  const auto log_prior = [&](double h) {
    return -0.5 * (h - prior_.initial_mean[i]) * (h - prior_.initial_mean[i]) /
           prior_.initial_cov(i, i);
  };
  double value = path(i, 0);
  if (flat || rng.accept(log_prior(proposal) - log_prior(value))) value = proposal;
  if (!flat) {
    value = slice_step(rng, value, 3 / std::sqrt(shape), 4, [&](double h) {
      return log_prior(h) - shape * h - 0.5 * sum_of_squares * std::exp(-h);
    });
  }
  if (level.size() > 0) level[i] = value;
  path.row(i).setConstant(value);
}

void VarVolatilities::move_with_paths(Generator& rng, const Matrix& shocks, Vector& degrees) {
  if (level.size() > 0 || prior_.is_full()) return;
  std::vector<WalkPrior> priors;
  priors.reserve(path.rows());
  for (Index i = 0; i < path.rows(); ++i) priors.push_back(prior_.walk(i));
  move_with_log_variances(rng, priors, shocks, path, variances, degrees);
}

}  // namespace tvpkit

#include "tvpkit/tvp/var_volatilities.hpp"

#include <utility>

#include "tvpkit/errors.hpp"
#include "tvpkit/linear/constant_coefficients.hpp"
#include "tvpkit/products.hpp"
#include "tvpkit/sampling/slice.hpp"

namespace tvpkit {

VarVolatilities::VarVolatilities(DriftPrior prior, Index periods) : prior_(std::move(prior)) {
  const Index k = prior_.size();
  const bool constant = prior_.drifting() == 0;
  const auto is_square = [k](const Matrix& matrix) {
    return matrix.rows() == k && matrix.cols() == k;
  };
  require(
      (is_square(prior_.initial_cov) || (constant && prior_.initial_cov.size() == 0)) &&
          (constant || is_square(prior_.scale) || static_cast<Index>(prior_.variances.size()) == k),
      "the prior of the log variances does not match the VAR");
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
  }
  if (prior_.is_full()) covariance.diagonal() = variances;
}

void VarVolatilities::fit_start(Generator& rng, const Matrix& shocks) {
  for (Index i = 0; i < variances.size(); ++i) {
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
    if (level.size() > 0) {
      draw_constant(rng, i, shocks.col(i).squaredNorm());
    } else if (prior_.is_full()) {
      draw_correlated(rng, i, shocks.col(i));
    } else {
      h_ = path.row(i);
      steps_.observe(shocks.col(i));
      steps_.update_random_walk(rng, prior_of(i, prior_.variances[i]), h_, variances[i]);
      path.row(i) = h_;
    }
  }
  if (!prior_.is_full()) return;
  const Index steps = path.cols() - 1;
  const Matrix drawn = draw_inverse_wishart(
      rng, prior_.degrees + static_cast<double>(steps),
      prior_.scale + outer_square(path.rightCols(steps) - path.leftCols(steps)));
  covariance = drawn;  // by copy: the sampler's blocks point into it
  variances = covariance.diagonal();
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
  if (flat || rng.accept(log_prior(proposal) - log_prior(level[i]))) level[i] = proposal;
  if (!flat) {
    level[i] = slice_step(rng, level[i], 3 / std::sqrt(shape), 4, [&](double h) {
      return log_prior(h) - shape * h - 0.5 * sum_of_squares * std::exp(-h);
    });
  }
  path.row(i).setConstant(level[i]);
}

// With v the row of the drift precision, scaled to v_i = 1, v' h_t is a random walk of its own
// that is independent of the other series. Given v and their covariance, its variance is inverse
// gamma with half of (degrees + k - 1, v' scale v). So the univariate steps apply, and stay exact.
void VarVolatilities::draw_correlated(Generator& rng, Index i, const Array& shocks) {
  const Matrix precision =
      invert_covariance(covariance, "the drift covariance of the log variances");
  const double old_variance = 1 / precision(i, i);
  Matrix weights = old_variance * precision.row(i);
  const InverseGamma drift{(prior_.degrees + static_cast<double>(path.rows() - 1)) / 2,
                           sandwich(weights, prior_.scale)(0, 0) / 2};
  weights(0, i) = 0;
  Array offset = product(weights, path).transpose();
  offset -= Array::Constant(offset.size(), offset[0]);
  h_ = path.row(i).transpose().array() + offset;
  Array scaled(offset.size());
  for (Index t = 0; t < offset.size(); ++t) scaled[t] = shocks[t] * inline_exp(0.5 * offset[t]);
  steps_.observe(scaled);
  double variance = old_variance;
  steps_.update_random_walk(rng, prior_of(i, drift), h_, variance);
  path.row(i) = h_ - offset;
  covariance(i, i) += variance - old_variance;
}

}  // namespace tvpkit

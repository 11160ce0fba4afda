#include "tvpkit/nonlinear/gaussian_proposal.hpp"

#include <cmath>

#include "tvpkit/cholesky.hpp"
#include "tvpkit/errors.hpp"

namespace tvpkit {

GaussianProposal::GaussianProposal(const Gaussian& moments, double spread, Index t)
    : mean(moments.mean) {
  try {
    factor = cholesky(spread * moments.cov, "the extended Kalman filter's covariance");
  } catch (const NumericalError& error) {
    throw NumericalError(error.what() + in_period(t - 1) + "; method='particle' does not need it");
  }
}

void GaussianProposal::colour(Points& normals) const {
  for (Index j = mean.size() - 1; j >= 0; --j) {
    normals.col(j) = mean[j] + factor(j, j) * normals.col(j).array();
    for (Index l = 0; l < j; ++l) normals.col(j) += factor(j, l) * normals.col(l);
  }
}

void GaussianProposal::sample(Generator& rng, Index count, Points& points, Array& depths) const {
  reshape(points, count, mean.size());
  rng.fill_normal(points);
  depths = 0.5 * points.col(0).array().square();
  for (Index j = 1; j < mean.size(); ++j) depths += 0.5 * points.col(j).array().square();
  colour(points);
}

Array GaussianProposal::log_density(const Points& points) const {
  Points white = points;
  Array out = Array::Zero(points.rows());
  for (Index j = 0; j < mean.size(); ++j) {
    for (Index l = 0; l < j; ++l) white.col(j) -= factor(j, l) * white.col(l);
    white.col(j) = (white.col(j).array() - mean[j]) * (1 / factor(j, j));
    out -= 0.5 * white.col(j).array().square() + (std::log(factor(j, j)) + kHalfLogTwoPi);
  }
  return out;
}

}  // namespace tvpkit

#pragma once

#include "tvpkit/nonlinear/ekf.hpp"
#include "tvpkit/random/law.hpp"

namespace tvpkit {

// N(mean, spread * cov), for any number of points.
class GaussianProposal {
 public:
  // Throws if the covariance is singular; period t is named.
  GaussianProposal(const Gaussian& moments, double spread, Index t);

  // Turns standard normal rows into draws.
  void colour(Points& normals) const;
  // `depths` is how far each draw's log density lies below the peak.
  void sample(Generator& rng, Index count, Points& points, Array& depths) const;
  [[nodiscard]] Array log_density(const Points& points) const;

  Vector mean;
  Matrix factor;  // lower triangular
};

}  // namespace tvpkit

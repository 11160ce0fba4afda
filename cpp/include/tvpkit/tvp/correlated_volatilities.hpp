// The steps for log variances that are random walks with a full drift covariance. That covariance
// is often nearly singular, and then no series can move alone. So every step moves them together,
// along the direction of one of the independent walks that they are a sum of.
#pragma once

#include "tvpkit/tvp/drifting_coefficients.hpp"
#include "tvpkit/volatility/multi_move.hpp"

namespace tvpkit {

// Holds the workspaces only.
class CorrelatedVolatilitySteps {
 public:
  // `shocks` is T x k, and `path` is k x T. Only the diagonal of prior.initial_cov is used.
  void update(Generator& rng, const DriftPrior& prior, const Matrix& shocks, Matrix& path,
              Matrix& covariance);

 private:
  void draw_paths(Generator& rng, const DriftPrior& prior, const Matrix& shocks,
                  const Matrix& covariance, Matrix& path);

  MultiMoveSampler multi_move_;
  SquaredShocks squared_;
};

}  // namespace tvpkit

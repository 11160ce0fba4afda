// A VAR's log variances: independent random walks, correlated ones, or constants.
#pragma once

#include <vector>

#include "tvpkit/tvp/correlated_volatilities.hpp"
#include "tvpkit/tvp/shrinkage.hpp"
#include "tvpkit/volatility/log_variance.hpp"

namespace tvpkit {

class VarVolatilities {
 public:
  // Only the diagonal of prior.initial_cov is used. Constants with an empty one get the prior that
  // makes that of the residual covariance Jeffreys's, where A is flat.
  VarVolatilities(DriftPrior prior, ShrinkagePrior shrinkage_prior, Index periods);

  Matrix path;        // k x T
  Vector level;       // (k) for constants, and otherwise empty
  Vector variances;   // (k) for random walks, and otherwise empty
  Matrix covariance;  // k x k where the drift covariance is full
  Shrinkage shrinkage;

  [[nodiscard]] const DriftPrior& prior() const { return prior_; }
  void start(Generator& rng, const Vector& log_variances);
  // `shocks` is T x k.
  void fit_start(Generator& rng, const Matrix& shocks);
  void draw(Generator& rng, const Matrix& shocks);
  // For independent random walks; see collapsed_move.hpp.
  void move_with_paths(Generator& rng, const Matrix& shocks, Vector& degrees);
  // Up to a constant, with `shift` added to all of random walk i.
  [[nodiscard]] double log_prior_shifted(Index i, double shift) const {
    const double gap = path(i, 0) + shift - prior_.initial_mean[i];
    return -0.5 * gap * gap / prior_.initial_cov(i, i);
  }

 private:
  [[nodiscard]] RandomWalkVolatilityPrior prior_of(Index i, const InverseGamma& drift) const;
  void draw_constant(Generator& rng, Index i, double sum_of_squares);

  DriftPrior prior_;
  VolatilitySteps steps_;
  CorrelatedVolatilitySteps correlated_;
  Array h_;
};

}  // namespace tvpkit

// A set of drifting regression coefficients and their drift covariance, with the steps that
// update them. The VAR's coefficients are one such set, and each row of A_t is another.
#pragma once

#include <utility>
#include <vector>

#include "tvpkit/linear/simulation_smoother.hpp"
#include "tvpkit/linear/walk_selection.hpp"
#include "tvpkit/products.hpp"
#include "tvpkit/random/distributions.hpp"

namespace tvpkit {

struct DriftPrior {
  Vector initial_mean;  // (n)
  Matrix initial_cov;   // n x n
  // Either independent inverse-gamma drift variances ...
  std::vector<InverseGamma> variances;
  // ... which, where this is not empty, are zero but with these chances ...
  Vector chances;
  // ... or, where `scale` is not empty, an inverse-Wishart drift covariance.
  double degrees = 0;
  Matrix scale;
  // The last `fixed` coefficients are constant. The drift prior is that of the other p.
  Index fixed = 0;
  Matrix transition;  // p x p; empty for random walks
  // The transition is a multiple of I, and the first period has the stationary distribution.
  bool stationary = false;

  [[nodiscard]] Index size() const { return initial_mean.size(); }
  [[nodiscard]] Index drifting() const { return size() - fixed; }
  [[nodiscard]] bool is_full() const { return scale.size() > 0; }
  [[nodiscard]] bool may_drift(Index i) const { return chances.size() == 0 || chances[i] > 0; }
  [[nodiscard]] WalkPrior walk(Index i) const {
    return {initial_mean[i], initial_cov(i, i), variances[i], chances.size() > 0 ? chances[i] : 1};
  }
};

class Shrinkage;

class DriftingCoefficients {
 public:
  DriftingCoefficients(DriftPrior prior, Index periods);

  Matrix path;        // n x T
  Vector variances;   // (p), the diagonal of the drift covariance
  Matrix covariance;  // p x p; empty where it is diagonal

  [[nodiscard]] const DriftPrior& prior() const { return prior_; }
  [[nodiscard]] bool is_full() const { return prior_.is_full(); }
  // M_ii if coefficient i is a stable autoregression that no other depends on, and otherwise NaN.
  [[nodiscard]] double own_persistence(Index i) const;

  // Takes the prior of the coefficients from `first` on, as it stands. For independent random
  // walks.
  void shrink(const Shrinkage& shrinkage, Index first = 0);
  void start(Generator& rng);
  void draw_path(Generator& rng, const Equations& data);
  void draw_covariance(Generator& rng);
  // The bridge moves of a full drift covariance of random walks. Otherwise it does nothing.
  void move_covariance(Generator& rng, const Equations& data);
  // For independent random walks, the log prior of path + c change is c (pull - c stiffness / 2)
  // plus a constant. Returns the pull and the stiffness.
  [[nodiscard]] std::pair<double, double> prior_along(const Matrix& change) const;

 private:
  DriftPrior prior_;
  StateLaw law_;
  SimulationSmoother smoother_;
  Vector sums_of_squares_;
};

}  // namespace tvpkit

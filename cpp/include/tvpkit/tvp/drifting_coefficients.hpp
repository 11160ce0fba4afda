// A set of drifting regression coefficients and their drift covariance, with the steps that
// update them. The VAR's coefficients are one such set, and each row of A_t is another.
#pragma once

#include <utility>
#include <vector>

#include "tvpkit/linear/bridges.hpp"
#include "tvpkit/linear/simulation_smoother.hpp"
#include "tvpkit/linear/walk_selection.hpp"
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
};

// One equation, as the coefficients of that equation see it given everything else.
struct EquationFit {
  Array residuals;   // (T), 0 where missing
  Array precisions;  // (T), of the residuals; 0 where missing
};

class Shrinkage;

class DriftingCoefficients {
 public:
  DriftingCoefficients(DriftPrior prior, Index periods);

  Matrix path;        // n x T
  Vector variances;   // (p), the diagonal of the drift covariance
  Matrix covariance;  // p x p; empty where it is diagonal

  [[nodiscard]] bool is_full() const { return prior_.is_full(); }

  // Takes the prior of the coefficients from `first` on, as it stands. For independent random
  // walks.
  void shrink(const Shrinkage& shrinkage, Index first = 0);
  void start(Generator& rng);
  void draw_path(Generator& rng, const Equations& data);
  void draw_covariance(Generator& rng);
  // The bridge moves of a full drift covariance of random walks. Otherwise it does nothing.
  void move_covariance(Generator& rng, const Equations& data);
  // The draw of one equation's paths given the others' (Carriero, Chan, Clark and Marcellino 2022),
  // for independent random walks. `x` is m x T. Keeps fit.residuals in step with the path.
  void draw_equation(Generator& rng, Index equation, const Matrix& x, EquationFit& fit);
  // The bridge move for each drift variance of one equation, whose T x m regressors are `x`, after
  // the choice of whether it is zero where it may be.
  // Keeps fit.residuals in step with the path. For a diagonal drift covariance only.
  void rescale_equation(Generator& rng, Index equation, const Matrix& x, EquationFit& fit);
  // For independent random walks, the log prior of path + c change is c (pull - c stiffness / 2)
  // plus a constant. Returns the pull and the stiffness.
  [[nodiscard]] std::pair<double, double> prior_along(const Matrix& change) const;

 private:
  // M_ii if coefficient i is a stable autoregression that no other depends on, and otherwise NaN.
  [[nodiscard]] double own_persistence(Index i) const;

  void select_pairs(Generator& rng, Index equation, const Matrix& x_by_time, EquationFit& fit);
  [[nodiscard]] WalkPrior walk_prior(Index i) const;
  void select_drift(Generator& rng, Index i, const double* x, EquationFit& fit);

  DriftPrior prior_;
  StateLaw law_;
  SimulationSmoother smoother_;
  SimulationSmoother equation_smoother_;
  Matrix equation_path_;
  Bridges bridges_;
  WalkSelection selection_;
  Vector sums_of_squares_;
  Array element_;  // one coefficient's path
  Array effect_;   // its bridges' part of the fitted values
};

}  // namespace tvpkit

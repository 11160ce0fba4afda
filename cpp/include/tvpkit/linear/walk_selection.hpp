// Whether one random walk drifts, and by how much, with its whole path integrated out.
//
// Its drift variance is zero or inverse gamma. The step chooses among zero and a few candidates by
// their marginal likelihoods. The candidates come from the prior, but include the current value,
// which makes the choice exact and reversible (Andrieu, Doucet and Holenstein 2010).
#pragma once

#include <vector>

#include "tvpkit/random/distributions.hpp"

namespace tvpkit {

struct WalkPrior {
  double initial_mean;
  double initial_variance;
  InverseGamma drift;
  double chance;  // that it drifts
};

class WalkSelection {
 public:
  // The caller sets these: period t adds pull_t v_t - information_t v_t^2 / 2 to the log
  // likelihood.
  Array information;
  Array pull;

  // Returns whether the variance has changed. If so, `path` is a draw given the new one.
  bool update(Generator& rng, const WalkPrior& prior, double& variance, Array& path);

 private:
  using Lanes = Eigen::Array<double, 4, 1>;
  [[nodiscard]] Lanes log_likelihoods(const WalkPrior& prior, const Lanes& variances) const;
  void draw_path(Generator& rng, const WalkPrior& prior, double variance, Array& path);

  Array filtered_means_;
  Array filtered_variances_;
};

// Regressors that move together can stand in for each other's drift, which the step above is slow
// to see. This one chooses whether each of two random walks drifts, with all m paths integrated
// out, in O(T m^2). `x` is m x T, and a precision of 0 marks a missing y. Returns whether
// `variances` changed.
bool select_pair(Generator& rng, const std::vector<WalkPrior>& priors, const Matrix& x,
                 const Array& y, const Array& precisions, double* variances);

}  // namespace tvpkit

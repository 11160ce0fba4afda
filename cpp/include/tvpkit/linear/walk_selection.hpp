// Whether one random walk drifts, and by how much, with its whole path integrated out.
//
// Its drift variance is zero or inverse gamma. The step chooses among zero and a few candidates by
// their marginal likelihoods. The candidates are drawn at random, but include the current value,
// which makes the choice exact and reversible (Andrieu, Doucet and Holenstein 2010).
#pragma once

#include <vector>

#include "tvpkit/lanes.hpp"
#include "tvpkit/random/distributions.hpp"

namespace tvpkit {

struct WalkPrior {
  double initial_mean;
  double initial_variance;
  InverseGamma drift;
  double chance;  // that it drifts
};

// A candidate is the law's rate over a squared normal. Its tail is far heavier than the law's, as
// the data can call for a hundred times the typical variance. The weight is the ratio of the two.
double draw_candidate(Generator& rng, const InverseGamma& law);
double log_candidate_weight(const InverseGamma& law, double variance);

class WalkSelection {
 public:
  // The caller sets these: period t adds pull_t v_t - information_t v_t^2 / 2 to the log
  // likelihood.
  Array information;
  Array pull;

  // Returns whether the variance has changed. If so, `path` is a draw given the new one.
  bool update(Generator& rng, const WalkPrior& prior, double& variance, Array& path);

 private:
  [[nodiscard]] Lanes log_likelihoods(const WalkPrior& prior, const Lanes& variances) const;
  void draw_path(Generator& rng, const WalkPrior& prior, double variance, Array& path);

  Array filtered_means_;
  Array filtered_variances_;
};

constexpr Index kWidestSelection = 24;  // walks, in the two steps below

// Regressors that move together can stand in for each other's drift, which the step above is slow
// to see. This one takes a walk that drifts and another, and chooses which of them do, with all m
// paths integrated out, in O(T m^2). `x` is m x T, and a precision of 0 marks a missing y. Returns
// whether `variances` changed.
bool select_pair(Generator& rng, const std::vector<WalkPrior>& priors, const Matrix& x,
                 const Array& y, const Array& precisions, double* variances);

// Likewise, but up to four walks pass their drift on to each other, whatever its size. Each
// variance is rescaled so that it has the same effect on the fit as before.
bool exchange_drifts(Generator& rng, const std::vector<WalkPrior>& priors, const Matrix& x,
                     const Array& y, const Array& precisions, double* variances);

}  // namespace tvpkit

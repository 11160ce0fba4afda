// Smoothing by the backward recursion for r and N (de Jong 1989), which inverts nothing.
#pragma once

#include "tvpkit/linear/moments.hpp"
#include "tvpkit/parallel.hpp"

namespace tvpkit {

struct SmootherOutput {
  MomentSeries states;  // without `covs`, only the means are computed
  // Optional, together: the disturbances u_t, and Cov(u_t, a_t | y) as (T, g, n).
  MomentSeries disturbances;
  double* disturbance_state_covs = nullptr;
  // Optional: set where smoothing cut a variance by so much, as it does after a long gap in a
  // trending series, that P - P N P has lost more than half its digits.
  bool* imprecise = nullptr;
};

// Returns the log likelihood of the p x T `y`.
double smooth(const LinearModel& model, const MatrixView& y, const SmootherOutput& out);

// The moments of each period t given y up to t + lag.
void smooth_fixed_lag(const LinearModel& model, const MatrixView& y, Index lag,
                      const MomentSeries& states);

// The measurement errors e_t given y, missing elements included, from the smoothed states.
void smooth_measurement_errors(const LinearModel& model, const MatrixView& y,
                               const MomentSeries& states, const MomentSeries& errors);

// Joint draws of the states given y, by mean correction, to (count, T, n).
void draw_states(const LinearModel& model, const MatrixView& y, Index count, const Seed& seed,
                 const Execution& execution, double* out);

}  // namespace tvpkit

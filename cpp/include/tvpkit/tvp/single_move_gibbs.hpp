// The E step of Tanizaki's Monte Carlo EM: a Gibbs sampler that draws one period's coefficients at
// a time, under a flat prior on the first state and on the fixed coefficients b, for
//   y_t = z_t' a_t + x_t' b + e_t,   a_t = transition a_{t-1} + v_t.
#pragma once

#include "tvpkit/random/generator.hpp"
#include "tvpkit/types.hpp"

namespace tvpkit {

struct GibbsRegression {
  Vector y;        // T, NaN where missing; a period 0 is a period with no observation
  Matrix varying;  // k x T
  Matrix fixed;    // q x T, with rows that are orthonormal over the observed periods, else zero
  double obs_var = 1;
  Matrix drift_cov;   // k x k, positive definite
  Matrix transition;  // k x k
};

// Sums over periods, averaged over the kept sweeps.
struct ExpectedSums {
  double errors = 0;   // e_t^2
  Matrix drift;        // v_t v_t'
  Matrix drift_state;  // v_t a_{t-1}'; this and the next only on request
  Matrix state;        // a_{t-1} a_{t-1}'
};

// Makes `sweeps` sweeps from `path` (k x T), where it leaves the last, and discards `burn`.
ExpectedSums single_move_gibbs(Generator& rng, const GibbsRegression& model, Index sweeps,
                               Index burn, bool with_states, Matrix& path);

}  // namespace tvpkit

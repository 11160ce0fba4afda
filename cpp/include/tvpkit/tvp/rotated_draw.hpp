// Draws a VAR's independent random-walk coefficients along k directions among the equations.
//
// With B_t the k x m coefficients and v a direction, a step is B_t += v d_t'. Given the rest, d_t
// is m random walks less known offsets, seen through one number a period. So it is an exact Gibbs
// step at the cost of one equation. The directions make both the residuals' mean precision and the
// drift nearly diagonal, so that the k steps together come close to a joint draw. They depend on
// everything but the coefficients, which keeps the steps exact.
#pragma once

#include <vector>

#include "tvpkit/tvp/var_shocks.hpp"

namespace tvpkit {

class RotatedDraw {
 public:
  // `paths` is T x k m. Every drift variance must be positive.
  void draw_paths(Generator& rng, const DriftingCoefficients& walks, const Regressors& x,
                  VarShocks& shocks, Matrix& paths);

 private:
  EquationDraw equation_;
  Matrix offsets_;  // T x m for each direction of a batch, and then its step
  Matrix drawn_;    // T x m
};

// The same steps for a constant d, which any drift variances allow. Returns the sum of their
// shifts of the k m paths, and leaves it to the caller to add.
Vector draw_rotated_shift(Generator& rng, const DriftPrior& prior, const Vector& first_values,
                          const Regressors& x, VarShocks& shocks);

}  // namespace tvpkit

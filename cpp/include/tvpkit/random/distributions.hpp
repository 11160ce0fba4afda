#pragma once

#include "tvpkit/random/generator.hpp"
#include "tvpkit/types.hpp"

namespace tvpkit {

// Gamma with unit rate.
double draw_gamma(Generator& rng, double shape);
double draw_poisson(Generator& rng, double rate);
double draw_binomial(Generator& rng, double trials, double probability);
// Index i with probability weights[i] / sum.
Index draw_index(Generator& rng, const double* weights, Index count, double sum);

// The law of a variance v, with density proportional to v^-(shape + 1) exp(-rate / v) below
// `upper`.
struct InverseGamma {
  double shape = 1;
  double rate = 1;
  double upper = kInfinity;

  // One update of `variance`, given `count` centred normal values with this sum of squares.
  // It is the conjugate draw, as a Metropolis-Hastings proposal that only `upper` can reject.
  void update(Generator& rng, Index count, double sum_of_squares, double& variance) const;
  // A point around the mode, for the start of a chain.
  double dispersed(Generator& rng) const;
};

// Density proportional to |S|^-(degrees + n + 1)/2 exp(-tr(scale S^-1) / 2); needs degrees > n - 1.
Matrix draw_inverse_wishart(Generator& rng, double degrees, const Matrix& scale);
// The same, from the Cholesky factor of the scale to that of the draw.
void draw_inverse_wishart_factor(Generator& rng, double degrees, Matrix& factor);

}  // namespace tvpkit

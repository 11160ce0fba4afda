// The exact multi-move sampler for log variances (Shephard and Pitt 1997; Watanabe and Omori
// 2004; Nakajima 2011, appendix A.2):
//
//   e_t ~ N(0, exp(h_t)),   h_{t+1} = persistence h_t + N(0, variance).
#pragma once

#include "tvpkit/random/generator.hpp"
#include "tvpkit/types.hpp"

namespace tvpkit {

struct VolatilityLaw {
  double persistence = 1;
  double variance = 1;
  double initial_mean = 0;  // of h_1
  double initial_variance = 1;
};

// One or more series, whose log variances are multiples v of h_t. Each adds
// -(observed_t v h_t + squares_t exp(-v h_t)) / 2 to the log likelihood in period t.
struct SquaredShocks {
  Eigen::ArrayXXd squares;  // T x series: e_t^2, or 0 where it is missing
  Array observed;           // 1 or 0
  Array multiples = Array::Ones(1);
};

// e^2 exp(-h). It stays zero for a zero shock however far h has collapsed.
EIGEN_ALWAYS_INLINE double standardise(double square, double h) {
  const double value = square * inline_exp(-h);
  return square == 0 ? 0.0 : value;
}

class MultiMoveSampler {
 public:
  // Cuts h at random knots and updates each block given its neighbours.
  void update(Generator& rng, const SquaredShocks& shocks, const VolatilityLaw& law, Array& h);
  // Sets h to a draw from the approximations, as the start of a chain. A flat path lies so far
  // out in their tails that update() would be slow to leave it.
  void start(Generator& rng, const SquaredShocks& shocks, const VolatilityLaw& law, Array& h);

 private:
  // What a block's conditional density depends on, its own current values aside.
  struct Conditional;

  void update_block(Generator& rng, const Conditional& block, double* h);
  void approximate(const Conditional& block);
  [[nodiscard]] double log_excess(const Conditional& block, const double* h) const;

  // The Gaussian approximation. Its precision is tridiagonal and factorised as L D L'.
  Array expansion_;  // the point of the second-order expansion
  Matrix terms_;     // T x series: e_t^2 exp(-v expansion_t) / 2
  Array mean_;
  Array inverse_pivots_;  // 1 / D
  Array proposal_;
  bool starting_ = false;
};

}  // namespace tvpkit

// A set of a VAR's coefficients under any of their laws: a random walk, a stationary
// autoregression around an unknown level, or a constant.
#pragma once

#include "tvpkit/linear/constant_coefficients.hpp"
#include "tvpkit/tvp/drifting_coefficients.hpp"

namespace tvpkit {

class VarCoefficients {
 public:
  // A prior with no drifting coefficient gives constants, and then an empty initial_cov is flat.
  // With a persistence below 1, the initial distribution is the prior of the level.
  VarCoefficients(const DriftPrior& prior, double persistence, Index periods);

  Vector level;                // (n) for constant or stationary coefficients, and otherwise empty
  DriftingCoefficients drift;  // its path is that of the coefficients less their level

  [[nodiscard]] bool is_constant() const { return drift.variances.size() == 0; }
  [[nodiscard]] bool is_diagonal() const { return !is_constant() && !drift.is_full(); }
  // The n x T coefficients themselves, as of this call.
  const Matrix& path();

  void start(Generator& rng);
  // Draws all the coefficients jointly, and then their drift covariance.
  void draw(Generator& rng, const Equations& data);

 private:
  void draw_level(Generator& rng, const Equations& data);
  void recentre_level(Generator& rng);

  Matrix path_;
  double persistence_;
  Vector prior_mean_;
  Information level_prior_;
};

}  // namespace tvpkit

// The bridge move (see bridges.hpp) for random walks with a full, inverse-Wishart drift covariance.
//
// The walks are a sum of independent ones, each along a direction of its own. A move adds a
// multiple of one component's bridges along one of those directions, and changes the covariance to
// match. The knots stay, so only they and the data hold it back, however singular the covariance.
#pragma once

#include "tvpkit/random/generator.hpp"
#include "tvpkit/types.hpp"

namespace tvpkit {

// covariance = directions diag(variances) directions', where `directions` is unit triangular in a
// random order of the variables.
struct DriftComponents {
  DriftComponents(Generator& rng, const Matrix& covariance);
  Matrix directions;  // p x p, a column a component
  Matrix weights;     // their inverse, a row a component
  Vector variances;   // (p)
};

// The log likelihood, up to a constant, of the paths plus step * direction * signal'.
class PathLikelihood {
 public:
  virtual ~PathLikelihood() = default;
  virtual void aim(const Vector& direction, const Array& signal) = 0;
  [[nodiscard]] virtual double at(double step) const = 0;
  // The paths have moved by this step.
  virtual void follow(double step) = 0;
};

// Updates `covariance`, whose prior has these degrees and scale, together with the first p rows of
// `path`. Knots are `spacing` periods apart.
void move_drift_covariance(Generator& rng, double degrees, const Matrix& scale, Index spacing,
                           PathLikelihood& likelihood, Matrix& path, Matrix& covariance);

}  // namespace tvpkit

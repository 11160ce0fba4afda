// The draw of coefficients that do not drift, in information form so that a flat prior is exact.
#pragma once

#include "tvpkit/linear/simulation_smoother.hpp"

namespace tvpkit {

// A normal distribution by its precision and its precision times its mean.
struct Information {
  Matrix precision;
  Vector pull;

  void add(const Equations& data);
  // `what` names the quantity if the precision is singular.
  [[nodiscard]] Vector draw(Generator& rng, const char* what) const;
};

// cov^-1, for a positive-definite matrix that `what` names.
Matrix invert_covariance(const Matrix& cov, const char* what);

}  // namespace tvpkit

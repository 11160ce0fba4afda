// Predictive draws of a TVP regression, with future drift and volatility simulated.
#pragma once

#include "tvpkit/random/generator.hpp"
#include "tvpkit/types.hpp"

namespace tvpkit {

// The last period of N posterior draws, and their laws of motion.
struct RegressionEnds {
  Matrix coef;        // p x N
  Matrix drift_cov;   // p^2 x N
  Matrix transition;  // p x p
  // 4 x N: h_T, and the level, phi and sd of h_{t+1} = level + phi (h_t - level) + N(0, sd^2).
  Matrix volatility;
  Vector degrees;  // (N), of t errors; empty for normal ones
};

// z_t' a_t plus the error, as steps x N, for the p x steps future regressors z.
Matrix forecast_regression(Generator& rng, const RegressionEnds& ends, const Matrix& varying);

}  // namespace tvpkit

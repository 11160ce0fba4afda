// The built-in scalar models, as inline equations for one point. Their batch laws are made from
// these, and the particle filter and Markov chains inline them in vectorised loops.
#pragma once

#include <cmath>
#include <functional>
#include <variant>

#include "tvpkit/vector_math.hpp"

namespace tvpkit {

// Three forms of a normal distribution, named for what moves with the state. In each, the log
// density of x is -cost(x) - moving_log_sd() and a constant.
struct MovingMean {
  double mean;
  double sd;
  double scale;  // root 1/2 over sd, whose square could overflow
  EIGEN_ALWAYS_INLINE double draw(double normal) const { return mean + sd * normal; }
  EIGEN_ALWAYS_INLINE double cost(double x) const {
    const double z = scale * (x - mean);
    return z * z;
  }
  EIGEN_ALWAYS_INLINE static double moving_log_sd() { return 0; }
  [[nodiscard]] double fixed_log_sd() const { return std::log(sd); }
};

struct MovingVariance {
  double variance;
  EIGEN_ALWAYS_INLINE double draw(double normal) const { return std::sqrt(variance) * normal; }
  EIGEN_ALWAYS_INLINE double cost(double x) const { return x * x * (0.5 / variance); }
  EIGEN_ALWAYS_INLINE double moving_log_sd() const { return 0.5 * positive_log(variance); }
};

struct MovingLogSd {
  double log_sd;
  EIGEN_ALWAYS_INLINE double cost(double x) const {
    const double z = x * inline_exp(-log_sd);
    return 0.5 * z * z;
  }
  EIGEN_ALWAYS_INLINE double moving_log_sd() const { return log_sd; }
  static double fixed_log_sd() { return 0; }
};

struct FixedNoise {
  explicit FixedNoise(double sd) : sd(sd), scale(std::sqrt(0.5) / sd) {}
  EIGEN_ALWAYS_INLINE MovingMean around(double mean) const { return {mean, sd, scale}; }
  double sd;
  double scale;
};

struct Ar1Equations {
  double delta;
  FixedNoise state;
  FixedNoise observed;
  EIGEN_ALWAYS_INLINE MovingMean transition(double x) const { return state.around(delta * x); }
  EIGEN_ALWAYS_INLINE MovingMean observation(double x) const { return observed.around(x); }
};

struct VolatilityEquations {
  double delta;
  FixedNoise state;
  double log_obs_sd;
  EIGEN_ALWAYS_INLINE MovingMean transition(double x) const { return state.around(delta * x); }
  EIGEN_ALWAYS_INLINE MovingLogSd observation(double x) const { return {0.5 * x + log_obs_sd}; }
};

struct ArchEquations {
  double delta;
  double state_var;
  FixedNoise observed;
  EIGEN_ALWAYS_INLINE MovingVariance transition(double x) const {
    return {state_var + delta * (x * x)};
  }
  EIGEN_ALWAYS_INLINE MovingMean observation(double x) const { return observed.around(x); }
};

struct GrowthEquations {
  FixedNoise state;
  FixedNoise observed;
  EIGEN_ALWAYS_INLINE MovingMean transition(double x) const {
    return state.around(0.5 * x + 25 * x / (1 + x * x));
  }
  EIGEN_ALWAYS_INLINE MovingMean observation(double x) const {
    return observed.around(0.05 * (x * x));
  }
};

struct ConsumptionEquations {
  FixedNoise state;
  FixedNoise observed;
  EIGEN_ALWAYS_INLINE MovingMean transition(double x) const { return state.around(x); }
  EIGEN_ALWAYS_INLINE MovingMean observation(double x) const {
    return observed.around(inline_exp(x));
  }
};

// The equations are the same in every period, which adds a known shift to the state and to y.
struct ScalarSystem {
  using Shift = std::function<double(Index t)>;
  std::variant<Ar1Equations, VolatilityEquations, ArchEquations, GrowthEquations,
               ConsumptionEquations>
      equations;
  Shift state_shift;
  Shift observation_shift;

  // y less its shift, or NaN where y is null.
  [[nodiscard]] double unshifted(Index t, const double* y) const {
    return y == nullptr ? kNaN : *y - observation_shift(t);
  }
};

// log p(y | x) up to a constant, where y is less its shift. It is zero where y is missing.
template <class Equations>
EIGEN_ALWAYS_INLINE double log_likelihood(const Equations& equations, double y, double x) {
  const auto law = equations.observation(x);
  const double value = -law.cost(y) - law.moving_log_sd();
  return std::isnan(y) ? 0 : value;
}

}  // namespace tvpkit

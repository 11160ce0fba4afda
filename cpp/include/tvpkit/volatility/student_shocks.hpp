// Student-t shocks, as normal ones whose sd has a factor of its own in each period (Geweke 1993).
// Each series has its own degrees of freedom, which are kFewestDegrees plus a gamma.
#pragma once

#include "tvpkit/random/distributions.hpp"
#include "tvpkit/types.hpp"

namespace tvpkit {

// Nearer to 2, the variance would be mostly noise.
inline constexpr double kFewestDegrees = 2.5;

// The prior density of log(degrees - kFewestDegrees): the gamma of Juarez and Steel (2010).
inline double log_prior_of_degrees(double degrees) {
  return 2 * std::log(degrees - kFewestDegrees) - 0.1 * degrees;
}

// The log of the t density's constant, but for sqrt(pi).
inline double log_t_constant(double degrees) {
  return std::lgamma((degrees + 1) / 2) - std::lgamma(degrees / 2) - 0.5 * std::log(degrees);
}

// The log of a t's variance over the square of its scale.
inline double log_variance_ratio(double degrees) { return std::log(degrees / (degrees - 2)); }

// The variance, with mean 1, that makes a normal shock a t.
inline double draw_tail(Generator& rng, double degrees) {
  return 0.5 * (degrees - 2) / draw_gamma(rng, 0.5 * degrees);
}

// With no series, the shocks are normal.
class StudentShocks {
 public:
  StudentShocks(Index series, Index periods);

  Vector degrees;  // (k)
  Matrix factors;  // k x T

  [[nodiscard]] bool is_active() const { return degrees.size() > 0; }
  void start(Generator& rng);
  // Draws one series' degrees with its factors integrated out, and then those. `h` holds the logs
  // of the squared scales, and a shock is NaN where it is missing.
  void draw(Generator& rng, Index i, const Array& shocks, const Array& h);
};

}  // namespace tvpkit

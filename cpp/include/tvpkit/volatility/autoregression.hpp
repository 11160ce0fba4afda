// The parameters of stationary log variances (Nakajima 2011, section 2.3), given their path:
//
//   h_t = log(gamma) + g_t,   g_{t+1} = phi g_t + N(0, variance),   g_1 stationary.
#pragma once

#include "tvpkit/random/distributions.hpp"

namespace tvpkit {

struct StationaryVolatilityPrior {
  // (phi + 1) / 2 is Beta(phi_a, phi_b).
  double phi_a = 1;
  double phi_b = 1;
  InverseGamma drift;
  InverseGamma gamma;
};

struct StationaryVolatility {
  double phi = 0;
  double variance = 1;
  double gamma = 1;
};

// Updates phi and the variance given g.
void update_dynamics(Generator& rng, const StationaryVolatilityPrior& prior, const Array& g,
                     StationaryVolatility& law);

// Updates gamma given h. Its prior has no upper bound.
void update_level(Generator& rng, const InverseGamma& prior, const Array& h,
                  StationaryVolatility& law);

}  // namespace tvpkit

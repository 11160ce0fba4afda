#include "tvpkit/volatility/autoregression.hpp"

#include <cmath>

#include "tvpkit/sampling/slice.hpp"

namespace tvpkit {

void update_dynamics(Generator& rng, const StationaryVolatilityPrior& prior, const Array& g,
                     StationaryVolatility& law) {
  const Index periods = g.size();
  const double inner = dot(g.data() + 1, g.data() + 1, periods - 2);
  const double total = inner + g[0] * g[0] + g[periods - 1] * g[periods - 1];
  const double cross = dot(g.data(), g.data() + 1, periods - 1);
  // (1 - phi^2) g_1^2 + the sum of (g_{t+1} - phi g_t)^2
  const auto energy = [&](double phi) { return total - phi * (2 * cross - phi * inner); };
  // The log of the prior times sqrt(1 - phi^2).
  const auto log_weight = [&](double phi) {
    if (!(std::abs(phi) < 1)) return -kInfinity;
    return (prior.phi_a - 0.5) * std::log1p(phi) + (prior.phi_b - 0.5) * std::log1p(-phi);
  };

  // The paper's Metropolis-Hastings step, which proposes from the Gaussian part of the density.
  const double proposal = cross / inner + std::sqrt(law.variance / inner) * rng.normal();
  if (rng.accept(log_weight(proposal) - log_weight(law.phi))) law.phi = proposal;

  // A joint move: phi with the variance integrated out, then the conjugate variance. It also frees
  // a phi whose proposals above fall beyond 1. The slice step is reversible, so the pair is a
  // proposal that only the variance's bound can reject.
  const double shape = prior.drift.shape + 0.5 * static_cast<double>(periods);
  const auto rate = [&](double phi) { return prior.drift.rate + 0.5 * energy(phi); };
  const double phi = slice_step(rng, law.phi, 1, 1, [&](double value) {
    return log_weight(value) - shape * std::log(rate(value));
  });
  const double variance = rate(phi) / draw_gamma(rng, shape);
  if (variance < prior.drift.upper) {
    law.phi = phi;
    law.variance = variance;
  }
}

void update_level(Generator& rng, const InverseGamma& prior, const Array& h,
                  StationaryVolatility& law) {
  // The path's density is Gaussian in log(gamma), around a weighted mean of h.
  const Index periods = h.size();
  const double gap = 1 - law.phi;
  const double weight = 2 + gap * static_cast<double>(periods - 2);
  const double mean = (h[0] + h[periods - 1] + gap * h.segment(1, periods - 2).sum()) / weight;
  const double precision = gap * weight / law.variance;
  const double width = 4 / std::sqrt(precision + prior.shape);
  law.gamma = std::exp(slice_step(rng, std::log(law.gamma), width, 8, [&](double level) {
    return -0.5 * precision * (level - mean) * (level - mean) - prior.shape * level -
           prior.rate * std::exp(-level);
  }));
}

}  // namespace tvpkit

#include "tvpkit/volatility/log_variance.hpp"

namespace tvpkit {

void VolatilitySteps::observe(const Array& shocks) {
  const Index periods = shocks.size();
  shocks_.squares.resize(periods, 1);
  shocks_.observed.resize(periods);
  standardised_.resize(periods);
#pragma omp simd
  for (Index t = 0; t < periods; ++t) {
    const double square = shocks[t] * shocks[t];
    shocks_.squares(t) = square >= 0 ? square : 0.0;
    shocks_.observed[t] = square >= 0 ? 1.0 : 0.0;
  }
}

void VolatilitySteps::start_random_walk(Generator& rng, const RandomWalkVolatilityPrior& prior,
                                        Array& h, double variance) {
  multi_move_.start(rng, shocks_, {1, variance, prior.initial_mean, prior.initial_variance}, h);
}

void VolatilitySteps::update_walk_and_variance(Generator& rng,
                                               const RandomWalkVolatilityPrior& prior, Array& h,
                                               double& variance) {
  const Index steps = h.size() - 1;
  multi_move_.update(rng, shocks_, {1, variance, prior.initial_mean, prior.initial_variance}, h);
  prior.drift.update(rng, steps, (h.tail(steps) - h.head(steps)).square().sum(), variance);
}

void VolatilitySteps::update_random_walk(Generator& rng, const RandomWalkVolatilityPrior& prior,
                                         Array& h, double& variance) {
  update_walk_and_variance(rng, prior, h, variance);
  rescale_bridges(rng, shocks_, prior.drift, 1, h, variance);
}

// Gamma is drawn twice, given h - log(gamma) and then given h (Yu and Meng 2011). The first draw
// alone, the paper's, barely moves when h is persistent.
void VolatilitySteps::update_stationary(Generator& rng, const StationaryVolatilityPrior& prior,
                                        Array& h, StationaryVolatility& law) {
  relative_.squares = shocks_.squares * (1 / law.gamma);
  relative_.observed = shocks_.observed;
  h -= std::log(law.gamma);
  const double stationary_variance = law.variance / (1 - law.phi * law.phi);
  multi_move_.update(rng, relative_, {law.phi, law.variance, 0, stationary_variance}, h);
  update_dynamics(rng, prior, h, law);
  rescale_bridges(rng, relative_, prior.drift, law.phi, h, law.variance);
  standardise_all(shocks_, h);
  prior.gamma.update(rng, observations(), standardised_.sum(), law.gamma);
  h += std::log(law.gamma);
  update_level(rng, prior.gamma, h, law);
}

void VolatilitySteps::update_constant(Generator& rng, const InverseGamma& prior, Array& h,
                                      double& variance) const {
  prior.update(rng, observations(), shocks_.squares.sum(), variance);
  h.setConstant(std::log(variance));
}

void VolatilitySteps::standardise_all(const SquaredShocks& shocks, const Array& h) {
  const Index periods = h.size();
  const double* squares = shocks.squares.data();
  const double* log_variances = h.data();
  double* out = standardised_.data();
#pragma omp simd
  for (Index t = 0; t < periods; ++t) out[t] = standardise(squares[t], log_variances[t]);
}

// The best spacing is about 5 / sd. It may not depend on the sd, so two moves cover the range.
void VolatilitySteps::rescale_bridges(Generator& rng, const SquaredShocks& shocks,
                                      const InverseGamma& prior, double persistence, Array& h,
                                      double& variance) {
  const Index periods = h.size();
  for (const Index shortest : {8, 32}) {
    bridges_.split(h.data(), periods, Knots(rng, shortest + rng.below(3 * shortest)), persistence);
    if (persistence != 1) bridges_.add_stationary_start(h[0], persistence);
    const Array& deviations = bridges_.deviations();
    standardise_all(shocks, h);
    const double shift = (shocks.observed * deviations).sum();
    const double scale = draw_sd_ratio(rng, bridges_.given_knots(prior), variance, [&](double s) {
      if (s == 1) return -0.5 * standardised_.sum();
      double sum = 0;
#pragma omp simd reduction(+ : sum)
      for (Index t = 0; t < periods; ++t) {
        sum += standardised_[t] * inline_exp((1 - s) * deviations[t]);
      }
      return -0.5 * ((s - 1) * shift + sum);
    });
    h += (scale - 1) * deviations;
  }
}

}  // namespace tvpkit

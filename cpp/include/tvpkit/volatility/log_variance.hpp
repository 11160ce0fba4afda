// One series' log variances and their parameters, with the steps that update them.
#pragma once

#include "tvpkit/linear/bridges.hpp"
#include "tvpkit/random/distributions.hpp"
#include "tvpkit/volatility/autoregression.hpp"
#include "tvpkit/volatility/multi_move.hpp"

namespace tvpkit {

struct RandomWalkVolatilityPrior {
  double initial_mean = 0;
  double initial_variance = 1;
  InverseGamma drift;
};

// Holds the workspaces only, so one serves any number of series.
class VolatilitySteps {
 public:
  // Sets the shocks e_t that the next updates condition on. NaN is missing.
  void observe(const Array& shocks);

  // h_{t+1} = h_t + N(0, variance).
  void start_random_walk(Generator& rng, const RandomWalkVolatilityPrior& prior, Array& h,
                         double variance);
  void update_walk_and_variance(Generator& rng, const RandomWalkVolatilityPrior& prior, Array& h,
                                double& variance);
  // The same, and then bridge moves.
  void update_random_walk(Generator& rng, const RandomWalkVolatilityPrior& prior, Array& h,
                          double& variance);

  // h_t - log(gamma) is a stationary AR(1).
  void update_stationary(Generator& rng, const StationaryVolatilityPrior& prior, Array& h,
                         StationaryVolatility& law);

  // Every h_t is log(variance).
  void update_constant(Generator& rng, const InverseGamma& prior, Array& h, double& variance) const;

 private:
  void rescale_bridges(Generator& rng, const SquaredShocks& shocks, const InverseGamma& prior,
                       double persistence, Array& h, double& variance);
  void standardise_all(const SquaredShocks& shocks, const Array& h);
  [[nodiscard]] Index observations() const { return static_cast<Index>(shocks_.observed.sum()); }

  SquaredShocks shocks_;
  SquaredShocks relative_;  // over gamma
  MultiMoveSampler multi_move_;
  Bridges bridges_;
  Array standardised_;  // e_t^2 exp(-h_t)
};

}  // namespace tvpkit

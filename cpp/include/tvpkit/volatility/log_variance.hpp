// One series' log variances and their parameters, with the steps that update them.
#pragma once

#include "tvpkit/linear/bridges.hpp"
#include "tvpkit/random/distributions.hpp"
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
  void update_random_walk(Generator& rng, const RandomWalkVolatilityPrior& prior, Array& h,
                          double& variance);

 private:
  void rescale_bridges(Generator& rng, const InverseGamma& prior, double persistence, Array& h,
                       double& variance);

  SquaredShocks shocks_;
  MultiMoveSampler multi_move_;
  Bridges bridges_;
  Array standardised_;  // e_t^2 exp(-h_t)
};

}  // namespace tvpkit

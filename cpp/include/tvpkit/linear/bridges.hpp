// A partly non-centred update of the innovation variance of a random walk or AR(1) path.
//
// Given the whole path its variance is pinned down, so the conjugate draw mixes slowly. Here the
// path is split into its conditional mean given evenly spaced knots, and the bridges between the
// knots. The move multiplies the bridges and the innovation sd by one factor s and leaves the
// knots alone. Only the knots and the data then hold s back, and the data say little about
// bridges that are short enough. It is exact for any spacing that does not depend on s.
#pragma once

#include <cmath>

#include "tvpkit/random/distributions.hpp"
#include "tvpkit/sampling/slice.hpp"
#include "tvpkit/types.hpp"

namespace tvpkit {

class Bridges {
 public:
  // Splits a path whose law is v_{t+1} = persistence v_t + innovation. The knots are the first
  // period and then one every `spacing` periods from a random offset.
  void split(Generator& rng, const double* path, Index periods, Index spacing, double persistence);

  // The path less its conditional mean given the knots.
  [[nodiscard]] const Array& deviations() const { return deviations_; }

  // Counts the first value too, where its variance is proportional to the innovation variance.
  void add_stationary_start(double first_value, double persistence) {
    ++increments_;
    energy_ += (1 - persistence * persistence) * first_value * first_value;
  }

  // Updates s from 1, given the log likelihood of the data as a function of s, and rescales
  // `variance` to match. The caller adds (s - 1) deviations() to the path.
  template <class LogLikelihood>
  double draw_scale(Generator& rng, const InverseGamma& prior, double& variance,
                    const LogLikelihood& log_likelihood) const {
    // Given the knots alone the variance is inverse gamma; the density is that of log s.
    const double shape = prior.shape + 0.5 * static_cast<double>(increments_);
    const double rate = (prior.rate + 0.5 * energy_) / variance;
    const double log_scale = slice_step(rng, 0, 2 / std::sqrt(shape), 1, [&](double u) {
      const double s = inline_exp(u);
      if (variance * s * s > prior.upper) return -kInfinity;
      return -2 * shape * u - rate / (s * s) + log_likelihood(s);
    });
    const double scale = inline_exp(log_scale);
    variance *= scale * scale;
    return scale;
  }

 private:
  Array deviations_;
  Array powers_;          // persistence^i
  Array spreads_;         // the variance of a forecast i steps ahead, over the innovation variance
  Index increments_ = 0;  // steps from knot to knot
  double energy_ = 0;     // their sum of squares, each over its spread
};

}  // namespace tvpkit

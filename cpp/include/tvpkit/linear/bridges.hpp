// A partly non-centred update of the innovation variance of a random walk or AR(1) path.
//
// Given the whole path its variance is pinned down, so the conjugate draw mixes slowly. Here the
// path is split into its conditional mean given evenly spaced knots, and the bridges between the
// knots. The move multiplies the bridges and the innovation sd by one factor s and leaves the
// knots alone. Only the knots and the data then hold s back, and the data say little about
// bridges that are short enough. It is exact for any spacing that does not depend on s.
#pragma once

#include <cmath>
#include <vector>

#include "tvpkit/random/distributions.hpp"
#include "tvpkit/sampling/slice.hpp"
#include "tvpkit/types.hpp"

namespace tvpkit {

// Updates s from 1, and multiplies `variance` by s^2. The variance has this law before the data,
// whose log likelihood is a function of s.
template <class LogLikelihood>
double draw_sd_ratio(Generator& rng, const InverseGamma& law, double& variance,
                     const LogLikelihood& log_likelihood) {
  const double rate = law.rate / variance;
  // The density is that of log s.
  const double log_ratio = slice_step(rng, 0, 2 / std::sqrt(law.shape), 1, [&](double u) {
    const double s = inline_exp(u);
    if (variance * s * s > law.upper) return -kInfinity;
    return -2 * law.shape * u - rate / (s * s) + log_likelihood(s);
  });
  const double ratio = inline_exp(log_ratio);
  variance *= ratio * ratio;
  return ratio;
}

// The first period, and then one every `spacing` periods from a random offset.
struct Knots {
  Knots(Generator& rng, Index spacing) : offset(1 + rng.below(spacing)), spacing(spacing) {}
  Index offset;
  Index spacing;
};

class Bridges {
 public:
  // Splits a path whose law is v_{t+1} = persistence v_t + innovation.
  void split(const double* path, Index periods, const Knots& knots, double persistence);

  // The path less its conditional mean given the knots.
  [[nodiscard]] const Array& deviations() const { return deviations_; }
  // The steps from knot to knot, scaled to have the innovation variance.
  [[nodiscard]] const std::vector<double>& surprises() const { return surprises_; }

  // Counts the first value too, where its variance is proportional to the innovation variance.
  void add_stationary_start(double first_value, double persistence) {
    surprises_.push_back(std::sqrt(1 - persistence * persistence) * first_value);
  }

  // The law of the innovation variance given the knots alone. After draw_sd_ratio with it, the
  // caller adds (s - 1) deviations() to the path.
  [[nodiscard]] InverseGamma given_knots(const InverseGamma& prior) const {
    const auto count = static_cast<Index>(surprises_.size());
    return {prior.shape + 0.5 * static_cast<double>(count),
            prior.rate + 0.5 * dot(surprises_.data(), surprises_.data(), count), prior.upper};
  }

 private:
  void split_walk(const double* path, Index periods, const Knots& knots);

  Array deviations_;
  Array powers_;   // persistence^i
  Array spreads_;  // the variance of a forecast i steps ahead, over the innovation variance
  std::vector<double> surprises_;
};

}  // namespace tvpkit

#pragma once

#include <cmath>

#include "tvpkit/errors.hpp"
#include "tvpkit/random/generator.hpp"

namespace tvpkit {

// One slice-sampling update of x (Neal 2003), stepping out by at most `steps` widths in all.
// `width` must not depend on x. A NaN density counts as zero.
template <class LogDensity>
double slice_step(Generator& rng, double x, double width, int steps,
                  const LogDensity& log_density) {
  const double level = log_density(x) - rng.exponential();
  if (!std::isfinite(level)) throw NumericalError("a slice sampler's density is not finite");
  double left = x - width * rng.uniform();
  double right = left + width;
  Index left_steps = rng.below(steps);
  Index right_steps = steps - 1 - left_steps;
  while (left_steps-- > 0 && log_density(left) >= level) left -= width;
  while (right_steps-- > 0 && log_density(right) >= level) right += width;
  for (;;) {
    const double candidate = left + (right - left) * rng.uniform();
    if (candidate == x || log_density(candidate) >= level) return candidate;
    (candidate < x ? left : right) = candidate;
  }
}

}  // namespace tvpkit

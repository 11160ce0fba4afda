#include "tvpkit/linear/bridges.hpp"

#include <algorithm>

namespace tvpkit {

void Bridges::split_walk(const double* path, Index periods, const Knots& knots) {
  for (Index left = 0, length = knots.offset; left < periods;
       left += length, length = knots.spacing) {
    const double* values = path + left;
    double* out = &deviations_[left];
    const double first = values[0];
    double slope = 0;
    if (left + length < periods) {
      slope = (values[length] - first) / static_cast<double>(length);
      surprises_.push_back(slope * std::sqrt(static_cast<double>(length)));
    }
    const auto count = static_cast<int>(std::min(length, periods - left));
#pragma omp simd
    for (int i = 0; i < count; ++i) out[i] = (values[i] - first) - slope * i;
  }
}

void Bridges::split(const double* path, Index periods, const Knots& knots, double persistence) {
  deviations_.resize(periods);
  surprises_.clear();
  if (persistence == 1) return split_walk(path, periods, knots);
  const Index longest = std::min(knots.spacing, periods);
  if (powers_.size() <= longest || powers_[1] != persistence) {
    powers_.resize(longest + 1);
    spreads_.resize(longest + 1);
    powers_[0] = 1;
    spreads_[0] = 0;
    for (Index i = 0; i < longest; ++i) {
      // Cut off before the subnormal numbers, which are slow.
      powers_[i + 1] = i == 0 || std::abs(powers_[i]) > 1e-100 ? persistence * powers_[i] : 0;
      spreads_[i + 1] = spreads_[i] + powers_[i] * powers_[i];
    }
  }
  for (Index left = 0, length = knots.offset; left < periods;
       left += length, length = knots.spacing) {
    const double* values = path + left;
    double* out = &deviations_[left];
    if (left + length >= periods) {
      for (Index i = 0; i < periods - left; ++i) out[i] = values[i] - powers_[i] * values[0];
      break;
    }
    // E[v_i | ends] is the forecast from the left, plus its regression on the right end's surprise.
    const double surprise = values[length] - powers_[length] * values[0];
    const double slope = surprise / spreads_[length];
#pragma omp simd
    for (Index i = 0; i < length; ++i) {
      out[i] = values[i] - powers_[i] * values[0] - powers_[length - i] * spreads_[i] * slope;
    }
    surprises_.push_back(surprise / std::sqrt(spreads_[length]));
  }
}

}  // namespace tvpkit

// Four problems of one shape, side by side in a vector.
#pragma once

#include <algorithm>

#include "tvpkit/vector_math.hpp"

namespace tvpkit {

// Its alignment differs between the builds, so no class that the bindings see may hold one.
using Lanes = Eigen::Array<double, 4, 1>;

// NaN where a value is not positive and finite.
EIGEN_ALWAYS_INLINE Lanes log_of_lanes(Lanes values) {
  double* each = values.data();
#pragma omp simd
  for (int lane = 0; lane < 4; ++lane) {
    const double value = each[lane];
    const double log = positive_log(value);
    each[lane] = value > 1e-300 && value < kInfinity ? log : kNaN;
  }
  return values;
}

// Of `count` consecutive Lanes, each from about 1e-37 to 1e37. One log serves eight of them.
inline Lanes sum_of_logs(const double* values, Index count) {
  Lanes sum = Lanes::Zero();
  for (Index first = 0; first < count; first += 8) {
    Lanes product = Lanes::Ones();
    for (Index t = first; t < std::min(first + 8, count); ++t)
      product *= Eigen::Map<const Lanes>(values + 4 * t);
    sum += log_of_lanes(product);
  }
  return sum;
}

}  // namespace tvpkit

#pragma once

#include <vector>

#include "tvpkit/types.hpp"

namespace tvpkit {

// Sample quantiles, interpolated as NumPy does, for many samples of one size.
class Quantiles {
 public:
  Quantiles(std::vector<double> probabilities, Index sample_size);
  // Reorders `sample`, which holds no NaN, and writes quantile i to out[i * stride].
  void operator()(double* sample, double* out, Index stride) const;

 private:
  std::vector<double> probabilities_;
  std::vector<Index> ranks_;  // the order statistics needed, increasing
  Index size_;
};

}  // namespace tvpkit

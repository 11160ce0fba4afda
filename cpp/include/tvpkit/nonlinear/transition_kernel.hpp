// The inner loop of the O(N^2) methods: how much each weighted source adds to a point's density.
#pragma once

#include "tvpkit/random/law.hpp"
#include "tvpkit/sampling/resampling.hpp"

namespace tvpkit {

class TransitionKernel {
 public:
  // Both arguments must outlive the kernel.
  TransitionKernel(const Law& transition, const Array& log_weights);

  // Finds the terms w_i p(point | source i) / exp(log_scale), and returns the scale and their sum.
  ScaledSum operator()(const double* point);

  // These use the last point's terms.
  [[nodiscard]] double weigh(const Array& values) const;
  void add_terms(double scale, Array& out) const;
  [[nodiscard]] Index draw_source(Generator& rng, double sum) const;

 private:
  const Law& transition_;
  const Array& log_weights_;
  Array terms_;
  Array log_terms_;
  // For a scalar normal transition, log2(terms_i) = heights_i - (slopes_i x - centres_i)^2 <= 0.
  // The arrays are padded to whole vectors, with terms too small to count.
  Array heights_;
  Array slopes_;
  Array centres_;
  double log_scale_ = 0;
  double floor_ = -800;
};

}  // namespace tvpkit

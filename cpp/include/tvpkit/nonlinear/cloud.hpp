// The distribution of one period's state as weighted points, and what can be made of it.
#pragma once

#include <functional>
#include <vector>

#include "tvpkit/linear/moments.hpp"
#include "tvpkit/random/law.hpp"
#include "tvpkit/sampling/resampling.hpp"

namespace tvpkit {

struct Cloud {
  Points points;
  Array log_weights;
  double log_total = 0;  // of exp(log_weights). Only the particle filter leaves them unnormalised.
  Array weights;         // normalised
  // On a grid: the probability, given each point, that the path to it has been on an edge.
  Array edge_shares;

  [[nodiscard]] Index size() const { return points.rows(); }
  // Equal weights on all but the first `discarded` points.
  void weigh_equally(Index discarded = 0);
  // Fills in weights from log_weights, up to a scale. Throws if their sum is zero or NaN; period t
  // is named.
  ScaledSum weigh(Index t);
  // Also normalises both, and returns the log of the old sum.
  double normalise(Index t);
  [[nodiscard]] double effective_size() const { return 1 / weights.square().sum(); }
  void moments(VectorSpan mean, MatrixSpan cov) const;
};

// Receives each period's result. Samplers of whole paths also pass period 0, and keep each path
// in the same row throughout.
using Sink = std::function<void(Index t, const Cloud& cloud)>;

void require_finite_moments(const MomentSeries& moments, Index t);
Sink moment_sink(const MomentSeries& out);
// Writes (T, quantile, state), interpolating between the points unless the state is discrete.
Sink quantile_sink(std::vector<double> probabilities, bool discrete, double* out);

}  // namespace tvpkit

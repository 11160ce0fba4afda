// Resampling in O(N). Under every scheme, index i has N w_i / sum(w) offspring on average.
#pragma once

#include <cstdint>
#include <vector>

#include "tvpkit/random/generator.hpp"
#include "tvpkit/types.hpp"

namespace tvpkit {

using Indices = std::vector<Index>;

enum class Resampling : std::uint8_t { kMultinomial, kSystematic, kStratified, kResidual };

// Writes `count` indices in increasing order. The weights are finite, and one is positive.
void resample(Generator& rng, Resampling scheme, const Array& weights, Index count, Indices& out);

// out.row(i) = points.row(indices[i])
void gather(const Matrix& points, const Index* indices, Index count, Matrix& out);
inline void gather(const Matrix& points, const Indices& indices, Matrix& out) {
  gather(points, indices.data(), static_cast<Index>(indices.size()), out);
}

// Writes exp(log_weights - their maximum) and returns that maximum and the sum. The sum is NaN or
// 0 where the weights cannot be normalised.
struct ScaledSum {
  double log_scale;
  double sum;
  [[nodiscard]] double log() const { return log_scale + std::log(sum); }
};
ScaledSum exponentiate(const Array& log_weights, Array& weights);

}  // namespace tvpkit

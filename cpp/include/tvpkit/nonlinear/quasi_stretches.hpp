// The quasi-filter's chain for a scalar state, with its stretches run side by side.
//
// A Target names proposal j by key(j), a value of 64 bits, and has its point(key). At row i the
// proposal's log weight is height(j) - cost(i, key).
#pragma once

#include <array>

#include "tvpkit/blend.hpp"
#include "tvpkit/nonlinear/quasi_chain.hpp"

namespace tvpkit {

template <class Target>
struct Stretches {
  using Key = decltype(std::declval<Target>().key(0));
  std::array<Key, kQuasiStretches> keys{};
  std::array<double, kQuasiStretches> heights{};

  // One step of stretch s, at row i. Returns its point.
  EIGEN_ALWAYS_INLINE double step(const Target& target, Index s, Index i, double margin) {
    const Key key = target.key(i);
    const double height = target.height(i);
    const bool stays =
        margin + (height - target.cost(i, key)) < heights[s] - target.cost(i, keys[s]);
    heights[s] = blend(stays, heights[s], height);
    keys[s] = blend(stays, keys[s], key);
    return target.point(keys[s]);
  }
};

// Writes the chain's point at each row, and returns its number of moves.
//
// Every stretch is first run as if it began with a move. Two runs that reach the same point stay
// together, so a stretch is then redone only until it meets that run.
template <class Target>
Index run_in_stretches(const Target target, const double* margins, Index count, double* out) {
  const Index rows = count - count % kQuasiStretches;
  Stretches<Target> chain;
  chain.keys.fill(target.key(0));
  chain.heights.fill(-kInfinity);
  for (Index first = 0; first < rows; first += kQuasiStretches) {
#pragma omp simd
    for (Index s = 0; s < kQuasiStretches; ++s)
      out[first + s] = chain.step(target, s, first + s, margins[first + s]);
  }
  // From here on, stretch 0 carries the true chain.
  for (Index s = 1; s < kQuasiStretches; ++s) {
    for (Index i = s; i < rows; i += kQuasiStretches) {
      const double point = chain.step(target, 0, i, margins[i]);
      if (out[i] == point) {
        chain.keys[0] = chain.keys[s];
        chain.heights[0] = chain.heights[s];
        break;
      }
      out[i] = point;
    }
  }
  for (Index i = rows; i < count; ++i) out[i] = chain.step(target, 0, i, margins[i]);
  return static_cast<Index>(
      sum_over(count, [=](Index i) { return out[i] == target.point(target.key(i)) ? 1.0 : 0.0; }));
}

}  // namespace tvpkit

#include "tvpkit/sampling/resampling.hpp"

#include <algorithm>
#include <cmath>

namespace tvpkit {
namespace {

Index last_positive(const Array& weights) {
  Index last = weights.size() - 1;
  while (last > 0 && !(weights[last] > 0)) --last;
  return last;
}

// points_below(x) counts the sampling points under x, on a scale where the weights sum to `count`.
// Each index is written a few times whether or not it has that many offspring, and the next one
// overwrites the excess. Only a large family then takes a branch.
template <class Count>
void spread(const Array& weights, Index count, Indices& out, const Count& points_below) {
  constexpr Index kCopies = 4;
  const double scale = static_cast<double>(count) / weights.sum();
  const Index last = last_positive(weights);
  out.resize(count + kCopies);
  const double* weight = weights.data();
  Index* offspring = out.data();
  double cumulative = 0;
  Index done = 0;
  for (Index i = 0; i < last; ++i) {
    cumulative += weight[i] * scale;
    const Index end = std::min(points_below(cumulative), count);
    std::fill_n(offspring + done, kCopies, i);
    if (end > done + kCopies) std::fill(offspring + done + kCopies, offspring + end, i);
    done = end;
  }
  out.resize(count);
  std::fill(out.begin() + done, out.end(), last);
}

// Normalised sums of exponentials are sorted uniforms. On a scale of one point a unit, a table of
// how many lie below each whole number leaves only a few to be looked at.
void multinomial(Generator& rng, const Array& weights, Index count, Indices& out) {
  constexpr Index kAtOnce = 4;
  Array points(count + kAtOnce);
  rng.fill_exponential(points.data(), count + 1);
  for (Index j = 1; j <= count; ++j) points[j] += points[j - 1];
  points.head(count) *= static_cast<double>(count) / points[count];
  points.tail(kAtOnce) = kInfinity;
  Indices below(count + 2);
  for (Index j = 0; j < count; ++j) below[static_cast<Index>(points[j]) + 1] = j + 1;
  Index most = 0;
  for (Index& entry : below) entry = most = std::max(most, entry);
  spread(weights, count, out, [&](double x) {
    Index passed = below[std::min(static_cast<Index>(x), count)];
    for (Index found = kAtOnce; found == kAtOnce; passed += found) {
      found = 0;
      for (Index k = 0; k < kAtOnce; ++k) found += points[passed + k] < x ? 1 : 0;
    }
    return passed;
  });
}

void residual(Generator& rng, const Array& weights, Index count, Indices& out) {
  Array rest = weights * (static_cast<double>(count) / weights.sum());
  out.clear();
  for (Index i = 0; i < rest.size(); ++i) {
    const Index copies =
        std::min(static_cast<Index>(rest[i]), count - static_cast<Index>(out.size()));
    out.insert(out.end(), copies, i);
    rest[i] -= static_cast<double>(copies);
  }
  const auto certain = static_cast<Index>(out.size());
  if (certain == count) return;
  Indices drawn;
  multinomial(rng, rest, count - certain, drawn);
  out.insert(out.end(), drawn.begin(), drawn.end());
  std::inplace_merge(out.begin(), out.begin() + certain, out.end());
}

double shifted_exps(const double* logs, double largest, Index count, double* out) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (Index i = 0; i < count; ++i) {
    // Stopping short of the subnormal numbers keeps later products fast.
    const double gap = logs[i] - largest;
    const double weight = unchecked_exp(gap);
    out[i] = gap < -600 ? 0.0 : weight;
    sum += out[i];
  }
  return sum;
}

}  // namespace

void resample(Generator& rng, Resampling scheme, const Array& weights, Index count, Indices& out) {
  if (scheme == Resampling::kMultinomial) return multinomial(rng, weights, count, out);
  if (scheme == Resampling::kResidual) return residual(rng, weights, count, out);
  if (scheme == Resampling::kSystematic) {
    const double offset = rng.uniform();
    return spread(weights, count, out,
                  [offset](double x) { return static_cast<Index>(x + offset); });
  }
  Array offsets(count + 1);
  rng.fill_uniform(offsets.data(), count + 1);
  spread(weights, count, out, [&](double x) {
    return static_cast<Index>(x + offsets[std::min(static_cast<Index>(x), count)]);
  });
}

void gather(const Matrix& points, const Index* indices, Index count, Matrix& out) {
  reshape(out, count, points.cols());
  for (Index j = 0; j < points.cols(); ++j) {
    const double* from = points.col(j).data();
    double* to = out.col(j).data();
#pragma GCC unroll 4
    for (Index i = 0; i < count; ++i) to[i] = from[indices[i]];
  }
}

ScaledSum exponentiate(const Array& log_weights, Array& weights) {
  const Index count = log_weights.size();
  const double largest = log_weights.maxCoeff();
  weights.resize(count);
  if (largest == -kInfinity) {
    weights.setZero();
    return {0, log_weights.hasNaN() ? kNaN : 0};
  }
  return {largest, shifted_exps(log_weights.data(), largest, count, weights.data())};
}

}  // namespace tvpkit

#include "tvpkit/nonlinear/transition_kernel.hpp"

#include <cmath>

#include "tvpkit/parallel.hpp"
#include "tvpkit/random/distributions.hpp"

namespace tvpkit {
namespace {

// 2^x for x from -1000 to 0, to a relative 2e-12, by a Chebyshev fit.
EIGEN_ALWAYS_INLINE double rough_exp2(double x) {
  constexpr double kRound = 0x1.8p52 + 1023;
  const double shifted = x + kRound;
  const double r = x - (shifted - kRound);
  const double r2 = r * r;
  const double even =
      0.9999999999999997 +
      r2 * (0.24022650695821055 + r2 * (0.009618129157656703 + r2 * (0.00015403457039410448 +
                                                                     r2 * 1.325497460306718e-06)));
  const double odd =
      0.6931471805459343 +
      r2 * (0.055504109412010456 + r2 * (0.0013333450573018062 + r2 * 1.531007807039615e-05));
  return (even + r * odd) * bit_cast<double>(bit_cast<std::uint64_t>(shifted) << 52);
}

// No term is below 2^floor. Were that a constant, the compiler would make two steps of the maximum.
double normal_terms(double x, const double* heights, const double* slopes, const double* centres,
                    double floor, Index count, double* terms) {
  // In two loops, each short enough for the processor to overlap its turns.
#pragma omp simd
  for (Index i = 0; i < count; ++i) {
    const double z = slopes[i] * x - centres[i];
    const double power = heights[i] - z * z;
    terms[i] = power > floor ? power : floor;
  }
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (Index i = 0; i < count; ++i) {
    terms[i] = rough_exp2(terms[i]);
    sum += terms[i];
  }
  return sum;
}

}  // namespace

TransitionKernel::TransitionKernel(const Law& transition, const Array& log_weights)
    : transition_(transition), log_weights_(log_weights) {
  const std::optional<ScalarNormals> normals = transition.scalar_normals();
  if (!normals) return;
  constexpr double kBitsPerNat = 1.4426950408889634;
  const Index count = log_weights.size();
  const Index padded = (count + 3) / 4 * 4;
  const auto whole = [count](const double* values) { return VectorView(values, count).array(); };
  heights_.setConstant(padded, -kInfinity);
  slopes_.setZero(padded);
  centres_.setZero(padded);
  heights_.head(count) = log_weights - whole(normals->log_sds);
  const double highest = heights_.maxCoeff();
  log_scale_ = highest - kHalfLogTwoPi;
  heights_ = (heights_ - highest) * kBitsPerNat;
  slopes_.head(count) = whole(normals->inverse_sds) * std::sqrt(kBitsPerNat / 2);
  centres_.head(count) = slopes_.head(count) * whole(normals->means);
}

ScaledSum TransitionKernel::operator()(const double* point) {
  if (log_weights_.size() > 2000) heartbeat();
  if (heights_.size() > 0) {
    terms_.resize(heights_.size());
    const double sum = normal_terms(*point, heights_.data(), slopes_.data(), centres_.data(),
                                    floor_, terms_.size(), terms_.data());
    // A point so far from every source needs a scale of its own.
    if (sum > 0x1p-700) return {log_scale_, sum};
  }
  log_terms_ = log_weights_;
  transition_.add_log_density(point, log_terms_);
  return exponentiate(log_terms_, terms_);
}

double TransitionKernel::weigh(const Array& values) const {
  return (terms_.head(values.size()) * values).sum();
}

void TransitionKernel::add_terms(double scale, Array& out) const {
  add_scaled(out.data(), scale, terms_.data(), out.size());
}

Index TransitionKernel::draw_source(Generator& rng, double sum) const {
  return draw_index(rng, terms_.data(), log_weights_.size(), sum);
}

}  // namespace tvpkit

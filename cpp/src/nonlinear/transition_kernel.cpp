#include "tvpkit/nonlinear/transition_kernel.hpp"

#include <cmath>

#include "tvpkit/parallel.hpp"
#include "tvpkit/random/normal_law.hpp"

namespace tvpkit {
namespace {

// 2^x for x <= 0 to a relative 2e-12, by a Chebyshev fit, and never below 2^-800.
EIGEN_ALWAYS_INLINE double bounded_exp2(double x) {
  constexpr double kRound = 0x1.8p52 + 1023;
  x = x > -800 ? x : -800;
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

}  // namespace

TransitionKernel::TransitionKernel(const Law& transition, const Array& log_weights)
    : terms(log_weights.size()), transition_(transition), log_weights_(log_weights) {
  const std::optional<ScalarNormals> normals = scalar_normals(transition);
  if (!normals) return;
  constexpr double kBitsPerNat = 1.4426950408889634;
  heights_ = log_weights + normals->log_peaks;
  log_scale_ = heights_.maxCoeff();
  heights_ = (heights_ - log_scale_) * kBitsPerNat;
  slopes_ = normals->inverse_sds * std::sqrt(kBitsPerNat / 2);
  centres_ = slopes_ * normals->means;
}

ScaledSum TransitionKernel::operator()(const double* point) {
  const Index count = terms.size();
  if (count > 2000) heartbeat();
  if (heights_.size() > 0) {
    const double x = *point;
    const double* heights = heights_.data();
    const double* slopes = slopes_.data();
    const double* centres = centres_.data();
    double* out = terms.data();
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (Index i = 0; i < count; ++i) {
      const double z = slopes[i] * x - centres[i];
      out[i] = bounded_exp2(heights[i] - z * z);
      sum += out[i];
    }
    // A point so far from every source needs a scale of its own.
    if (sum > 0x1p-700) return {log_scale_, sum};
  }
  log_terms_ = log_weights_;
  transition_.add_log_density(point, log_terms_);
  return exponentiate(log_terms_, terms);
}

}  // namespace tvpkit

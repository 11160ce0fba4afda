// The draw for one equation with many independent random-walk coefficients. It takes the same
// normals as the general draw and gives the same path. But the covariance is updated once for a
// stretch of periods, by matrix products that use its symmetry.
#include <algorithm>
#include <array>
#include <cmath>

#include "tvpkit/linear/downdate.hpp"
#include "tvpkit/linear/simulation_smoother.hpp"
#include "tvpkit/products.hpp"

namespace tvpkit {
namespace {

constexpr Index kStretch = 12;  // a multiple of 4

// out -= G G' x, for the first `count` of four padded columns G.
EIGEN_ALWAYS_INLINE void remove_four(const double* columns, Index count, const double* x,
                                     Index stride, double* out) {
  std::array<Packet, 4> sums{Packet::Zero(), Packet::Zero(), Packet::Zero(), Packet::Zero()};
  for (Index row = 0; row < stride; row += kPacket) {
    for (int i = 0; i < 4; ++i)
      sums[i] += ConstSlot(columns + i * stride + row) * ConstSlot(x + row);
  }
  std::array<double, 4> weights{};
  for (int i = 0; i < 4; ++i) weights[i] = i < count ? sums[i].sum() : 0;
  for (Index row = 0; row < stride; row += kPacket) {
    Packet value = Slot(out + row);
    for (int i = 0; i < 4; ++i) value -= ConstSlot(columns + i * stride + row) * weights[i];
    Slot(out + row) = value;
  }
}

}  // namespace

// Within a stretch that starts with covariance P, period s has P_s x_s = (P + s Q - G G') x_s,
// where G holds the earlier periods' P_u x_u / sqrt(F_u).
void SimulationSmoother::draw_wide(Generator& rng, const Equations& data, const StateLaw& law,
                                   Matrix& path) {
  const Index m = data.x.rows();
  const Index periods = data.y.cols();
  const Index stride = padded(m);
  const Vector& variances = law.drift.variances();
  const Vector sds = variances.cwiseSqrt();
  reshape(path, m, periods);
  reshape(noise_, 1, periods);  // and then v_t / F_t
  reshape(error_factors_, 1, periods);
  reshape(gains_, stride, padded(periods));
  rng.fill_normal(path);
  rng.fill_normal(noise_);
  covariance_.setZero(stride, stride);
  law.initial.add_to(covariance_);
  path.col(0) = law.initial_mean + law.initial.variances().cwiseSqrt().cwiseProduct(path.col(0));
  state_ = path.col(0);
  Vector x = Vector::Zero(stride);

  for (Index first = 0; first < periods; first += kStretch) {
    const Index count = std::min(kStretch, periods - first);
    gains_.middleCols(first, padded(count)).setZero();
    auto gains = gains_.middleCols(first, count);
    add_product(gains, covariance_.leftCols(m), data.x.middleCols(first, count));
    for (Index s = 0, t = first; s < count; ++s, ++t) {
      if (t > 0) state_ += sds.cwiseProduct(path.col(t));
      auto gain = gains.col(s).head(m);
      if (std::isnan(data.y(t))) {
        gain.setZero();
        noise_(t) = error_factors_(t) = 0;
        continue;
      }
      x.head(m) = data.x.col(t);
      gain += static_cast<double>(s) * variances.cwiseProduct(data.x.col(t));
      for (Index u = 0; u < s; u += 4)
        remove_four(&gains(0, u), s - u, x.data(), stride, gain.data());
      const double sd = data.noise_factor(t);
      const double variance = gain.dot(data.x.col(t)) + sd * sd;
      if (!(variance > 0 && variance < kInfinity)) fail_on_forecast_variance(t);
      const double root = error_factors_(t) = std::sqrt(variance) * (1 / variance);
      const double error = (data.y(t) - sd * noise_(t) - state_.dot(data.x.col(t))) * root;
      gain *= root;
      state_ += error * gain;
      noise_(t) = error * root;
    }
    if (first + count == periods) break;
    add_symmetric_product(covariance_, gains, gains, -1);
    covariance_.diagonal().head(m) += static_cast<double>(count) * variances;
  }

  // Each period's normals give way to its increment: that of the prior, plus Q r_t.
  Vector& score = state_;
  score.setZero();
  for (Index t = periods - 1; t >= 0; --t) {
    score += (noise_(t) - error_factors_(t) * score.dot(gains_.col(t).head(m))) * data.x.col(t);
    if (t > 0) path.col(t) = sds.cwiseProduct(path.col(t)) + variances.cwiseProduct(score);
  }
  path.col(0) += law.initial.variances().cwiseProduct(score);
  for (Index t = 1; t < periods; ++t) path.col(t) += path.col(t - 1);
}

}  // namespace tvpkit

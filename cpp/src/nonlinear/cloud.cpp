#include "tvpkit/nonlinear/cloud.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "tvpkit/errors.hpp"
#include "tvpkit/sampling/resampling.hpp"

namespace tvpkit {

void Cloud::weigh_equally(Index discarded) {
  const auto count = static_cast<double>(size() - discarded);
  weights.setConstant(size(), 1 / count);
  log_weights.setConstant(size(), -std::log(count));
  weights.head(discarded).setZero();
  log_weights.head(discarded).setConstant(-kInfinity);
}

ScaledSum Cloud::weigh(Index t) {
  const ScaledSum total = exponentiate(log_weights, weights);
  if (total.sum == 0) {
    throw NumericalError("the likelihood is zero at every point" + in_period(t - 1));
  }
  if (std::isnan(total.sum)) {
    throw NumericalError("a density is NaN or infinite" + in_period(t - 1));
  }
  return total;
}

double Cloud::normalise(Index t) {
  const ScaledSum total = weigh(t);
  weights *= 1 / total.sum;
  log_weights -= total.log();
  return total.log();
}

void Cloud::moments(VectorSpan mean, MatrixSpan cov) const {
  // Two passes over each block while it is in the cache, and Chan's rule for joining the blocks.
  constexpr Index kBlock = 1024;
  const Index d = points.cols();
  Vector centre(d);
  double joined = 0;
  mean.setZero();
  cov.setZero();
  for (Index first = 0; first < size(); first += kBlock) {
    const Index count = std::min(kBlock, size() - first);
    const double* w = &weights[first];
    const double mass = sum_over(count, [=](Index i) { return w[i]; });
    if (mass == 0) continue;
    const double share = mass / (joined + mass);
    for (Index j = 0; j < d; ++j) {
      const double* x = &points(first, j);
      centre[j] = sum_over(count, [=](Index i) { return w[i] * x[i]; }) / mass;
      for (Index l = 0; l <= j; ++l) {
        const double* y = &points(first, l);
        const double within = sum_over(count, [=, a = centre[j], b = centre[l]](Index i) {
          return w[i] * (x[i] - a) * (y[i] - b);
        });
        cov(l, j) = cov(j, l) +=
            within + joined * share * (centre[j] - mean[j]) * (centre[l] - mean[l]);
      }
    }
    mean += share * (centre - mean);
    joined += mass;
  }
}

void require_finite_moments(const MomentSeries& moments, Index t) {
  if (!moments.cov(t - 1).allFinite())
    throw NumericalError("the state overflows" + in_period(t - 1));
}

Sink moment_sink(const MomentSeries& out) {
  return [out](Index t, const Cloud& cloud) {
    if (t == 0) return;
    cloud.moments(out.mean(t - 1), out.cov(t - 1));
    require_finite_moments(out, t);
  };
}

Sink quantile_sink(std::vector<double> probabilities, bool discrete, double* out) {
  return [probabilities = std::move(probabilities), discrete, out](Index t, const Cloud& cloud) {
    if (t == 0) return;
    if (!cloud.points.allFinite()) throw NumericalError("the state overflows" + in_period(t - 1));
    const Index d = cloud.points.cols();
    double* target = out + (t - 1) * static_cast<Index>(probabilities.size()) * d;
    for (Index j = 0; j < d; ++j) {
      std::vector<std::pair<double, double>> sorted;
      for (Index i = 0; i < cloud.size(); ++i) {
        if (cloud.weights[i] > 0) sorted.emplace_back(cloud.points(i, j), cloud.weights[i]);
      }
      std::sort(sorted.begin(), sorted.end());
      // A continuous state's distribution function passes through the middle of each step.
      std::vector<double> values;
      std::vector<double> levels;
      double below = 0;
      for (auto point = sorted.begin(); point != sorted.end();) {
        values.push_back(point->first);
        double step = 0;
        for (; point != sorted.end() && point->first == values.back(); ++point)
          step += point->second;
        levels.push_back(below + (discrete ? step : step / 2));
        below += step;
      }
      for (std::size_t q = 0; q < probabilities.size(); ++q) {
        const double p = probabilities[q];
        const auto i = std::lower_bound(levels.begin(), levels.end() - 1, p) - levels.begin();
        double value = values[i];
        if (!discrete && i > 0 && levels[i] > p) {
          value -= (values[i] - values[i - 1]) * (levels[i] - p) / (levels[i] - levels[i - 1]);
        }
        target[static_cast<Index>(q) * d + j] = value;
      }
    }
  };
}

}  // namespace tvpkit

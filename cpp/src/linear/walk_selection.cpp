#include "tvpkit/linear/walk_selection.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "tvpkit/errors.hpp"

namespace tvpkit {
namespace {

using FourModels = Eigen::Array<double, 4, 1>;

// The Kalman filter of one equation, for four sets of drift variances at once.
FourModels regression_likelihoods(const std::vector<WalkPrior>& priors, const Matrix& x,
                                  const Array& y, const Array& precisions,
                                  const std::vector<FourModels>& drifts) {
  const Index m = x.rows();
  std::vector<FourModels> mean(m);
  std::vector<FourModels> projected(m);
  std::vector<FourModels> cov(m * (m + 1) / 2, FourModels::Zero());  // its lower triangle, by rows
  for (Index i = 0; i < m; ++i) {
    mean[i].setConstant(priors[i].initial_mean);
    cov[i * (i + 3) / 2].setConstant(priors[i].initial_variance);
  }
  FourModels twice = FourModels::Zero();
  for (Index t = 0; t < x.cols(); ++t) {
    const double* regressors = &x(0, t);
    FourModels error = FourModels::Constant(y[t]);
    FourModels spread = FourModels::Zero();
    FourModels* row = cov.data();
    for (Index i = 0; i < m; row += ++i) {
      FourModels sum = FourModels::Zero();
      for (Index j = 0; j < i; ++j) {
        sum += row[j] * regressors[j];
        projected[j] += row[j] * regressors[i];
      }
      projected[i] = sum + row[i] * regressors[i];
      spread += (sum + projected[i]) * regressors[i];
      error -= mean[i] * regressors[i];
    }
    FourModels growth = 1 + spread * precisions[t];
    const FourModels weight = precisions[t] / growth;
    row = cov.data();
    for (Index i = 0; i < m; row += ++i) {
      const FourModels gain = projected[i] * weight;
      mean[i] += gain * error;
      for (Index j = 0; j <= i; ++j) row[j] -= gain * projected[j];
      row[i] += drifts[i];
    }
    double* logs = growth.data();
#pragma omp simd
    for (int lane = 0; lane < 4; ++lane) logs[lane] = positive_log(logs[lane]);
    twice -= growth + weight * error.square();
  }
  return 0.5 * twice;
}

// Chooses by these log weights, which it overwrites.
template <class Weights>
Index draw_by_log_weight(Generator& rng, Weights& weights) {
  const double largest = weights.maxCoeff();
  for (double& weight : weights) weight = inline_exp(weight - largest);
  if (!std::isfinite(weights.sum()))
    throw NumericalError("the likelihood of a drift is not finite");
  return draw_index(rng, weights.data(), weights.size(), weights.sum());
}

}  // namespace

bool select_pair(Generator& rng, const std::vector<WalkPrior>& priors, const Matrix& x,
                 const Array& y, const Array& precisions, double* variances) {
  const Index m = x.rows();
  std::vector<FourModels> drifts(m);
  for (Index i = 0; i < m; ++i) drifts[i].setConstant(variances[i]);
  const Index first = rng.below(m);
  const std::array<Index, 2> pair{first, (first + 1 + rng.below(m - 1)) % m};
  FourModels weights = FourModels::Zero();
  for (const Index i : pair) {
    const WalkPrior& prior = priors[i];
    const double candidate =
        variances[i] > 0 ? variances[i] : prior.drift.rate / draw_gamma(rng, prior.drift.shape);
    for (int model = 0; model < 4; ++model) {
      const bool drifts_here = (i == first ? model % 2 : model / 2) == 1;
      drifts[i][model] = drifts_here ? candidate : 0;
      const double chance = candidate < prior.drift.upper ? prior.chance : 0;
      weights[model] += std::log(drifts_here ? chance : 1 - prior.chance);
    }
  }
  weights += regression_likelihoods(priors, x, y, precisions, drifts);
  const Index chosen = draw_by_log_weight(rng, weights);
  bool changed = false;
  for (const Index i : pair) {
    changed = changed || variances[i] != drifts[i][chosen];
    variances[i] = drifts[i][chosen];
  }
  return changed;
}

// A scalar Kalman filter in each lane. Its variance is kept as a ratio, so that no division waits
// for another, and the denominator is then the product that the likelihood needs.
WalkSelection::Lanes WalkSelection::log_likelihoods(const WalkPrior& prior,
                                                    const Lanes& variances) const {
  constexpr Index kStretch = 16;  // short enough for the product not to overflow
  Lanes mean = Lanes::Constant(prior.initial_mean);
  Lanes numerator = Lanes::Constant(prior.initial_variance);
  Lanes twice = Lanes::Zero();
  for (Index first = 0; first < pull.size(); first += kStretch) {
    Lanes denominator = Lanes::Ones();
    for (Index t = first; t < std::min(first + kStretch, pull.size()); ++t) {
      denominator += numerator * information[t];
      const Lanes score = pull[t] - mean * information[t];
      const Lanes step = numerator / denominator * score;
      twice += mean * (score + pull[t]) + step * score;
      mean += step;
      numerator += variances * denominator;
    }
    numerator /= denominator;
    double* products = denominator.data();
#pragma omp simd
    for (int lane = 0; lane < 4; ++lane) products[lane] = positive_log(products[lane]);
    twice -= denominator;
  }
  return 0.5 * twice;
}

void WalkSelection::draw_path(Generator& rng, const WalkPrior& prior, double variance,
                              Array& path) {
  const Index periods = pull.size();
  filtered_means_.resize(periods);
  filtered_variances_.resize(periods);
  double mean = prior.initial_mean;
  double spread = prior.initial_variance;
  for (Index t = 0; t < periods; ++t) {
    spread /= 1 + spread * information[t];
    mean += spread * (pull[t] - mean * information[t]);
    filtered_means_[t] = mean;
    filtered_variances_[t] = spread;
    spread += variance;
  }
  path.resize(periods);
  if (variance == 0) {
    path.setConstant(mean + std::sqrt(spread) * rng.normal());
    return;
  }
  rng.fill_normal(path);
  path[periods - 1] = mean + std::sqrt(filtered_variances_[periods - 1]) * path[periods - 1];
  for (Index t = periods - 2; t >= 0; --t) {
    const double weight = filtered_variances_[t] / (filtered_variances_[t] + variance);
    path[t] = (1 - weight) * filtered_means_[t] + std::sqrt(weight * variance) * path[t] +
              weight * path[t + 1];
  }
}

bool WalkSelection::update(Generator& rng, const WalkPrior& prior, double& variance, Array& path) {
  constexpr int kLanes = Lanes::SizeAtCompileTime;
  Lanes candidates;
  for (int i = 0; i < kLanes; ++i) {
    candidates[i] =
        i == 0 && variance > 0 ? variance : prior.drift.rate / draw_gamma(rng, prior.drift.shape);
  }
  // The last weight is that of a constant.
  Eigen::Array<double, kLanes + 1, 1> weights;
  const Lanes drifting = log_likelihoods(prior, candidates) + std::log(prior.chance / kLanes);
  weights.head<kLanes>() = (candidates < prior.drift.upper).select(drifting, -kInfinity);
  const double all_information = information.sum();
  const double score = pull.sum() - prior.initial_mean * all_information;
  const double gain = prior.initial_variance * all_information;
  weights[kLanes] = std::log1p(-prior.chance) - 0.5 * std::log1p(gain) +
                    prior.initial_mean * (score + 0.5 * prior.initial_mean * all_information) +
                    0.5 * prior.initial_variance * score * score / (1 + gain);
  const Index chosen = draw_by_log_weight(rng, weights);
  const double drawn = chosen < kLanes ? candidates[chosen] : 0;
  if (drawn == variance) return false;
  variance = drawn;
  draw_path(rng, prior, variance, path);
  return true;
}

}  // namespace tvpkit

#include "tvpkit/linear/walk_selection.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "tvpkit/errors.hpp"

namespace tvpkit {
namespace {

constexpr Index kRatioSpan = 12;  // periods, too few for a product over them to overflow

// The Kalman filter of one equation, for four sets of drift variances at once. One pass over the
// covariance makes a period's update and the next period's projection.
template <Index kRoom, bool kFull>
Lanes filter_lanes(const std::vector<WalkPrior>& priors, const Matrix& x, const Array& y,
                   const Array& precisions, const std::vector<Lanes>& drifts) {
  const Index m = kFull ? kRoom : x.rows();
  require(m <= kRoom, "too many walks to select among");
  std::array<Lanes, kRoom> mean;
  std::array<Lanes, kRoom> projected;
  std::array<Lanes, kRoom> earlier;              // the period before's projection
  std::array<Lanes, kRoom*(kRoom + 1) / 2> cov;  // its lower triangle, by rows
  cov.fill(Lanes::Zero());
  for (Index i = 0; i < m; ++i) {
    mean[i].setConstant(priors[i].initial_mean);
    earlier[i].setZero();
    cov[i * (i + 3) / 2].setConstant(priors[i].initial_variance);
  }
  Lanes twice = Lanes::Zero();
  Lanes weight = Lanes::Zero();
  Lanes error = Lanes::Zero();
  std::vector<Lanes> growths(x.cols());
  for (Index t = 0; t < x.cols(); ++t) {
    const double* regressors = &x(0, t);
    Lanes fitted = Lanes::Zero();
    Lanes spread = Lanes::Zero();
#pragma GCC unroll 12
    for (Index i = 0; i < m; ++i) {
      Lanes* row = &cov[i * (i + 1) / 2];
      const Lanes gain = earlier[i] * weight;
      const Lanes own = Lanes::Constant(regressors[i]);
      Lanes sum = Lanes::Zero();
#pragma GCC unroll 12
      for (Index j = 0; j < i; ++j) {
        row[j] -= gain * earlier[j];
        sum += row[j] * regressors[j];
        projected[j] += row[j] * own;
      }
      row[i] -= gain * earlier[i];
      if (t > 0) row[i] += drifts[i];
      projected[i] = sum + row[i] * own;
      spread += (sum + projected[i]) * own;
      mean[i] += gain * error;
      fitted += mean[i] * own;
    }
    std::copy_n(projected.begin(), m, earlier.begin());
    growths[t] = 1 + spread * precisions[t];
    weight = precisions[t] / growths[t];
    error = y[t] - fitted;
    twice -= weight * error.square();
  }
  return 0.5 * (twice - sum_of_logs(growths[0].data(), x.cols()));
}

// Narrow equations get loops of a fixed length.
template <Index kWidth = 2>
Lanes regression_likelihoods(const std::vector<WalkPrior>& priors, const Matrix& x, const Array& y,
                             const Array& precisions, const std::vector<Lanes>& drifts) {
  if constexpr (kWidth > 12) {
    return filter_lanes<kWidestSelection, false>(priors, x, y, precisions, drifts);
  } else {
    if (x.rows() == kWidth) return filter_lanes<kWidth, true>(priors, x, y, precisions, drifts);
    return regression_likelihoods<kWidth + 1>(priors, x, y, precisions, drifts);
  }
}

// Chooses by these log weights, which it overwrites. NaN marks a candidate so large that its
// likelihood has underflowed.
template <class Weights>
Index draw_by_log_weight(Generator& rng, Weights& weights) {
  for (double& weight : weights) weight = std::isnan(weight) ? -kInfinity : weight;
  const double largest = weights.maxCoeff();
  for (double& weight : weights) weight = inline_exp(weight - largest);
  if (!std::isfinite(weights.sum()))
    throw NumericalError("the likelihood of a drift is not finite");
  return draw_index(rng, weights.data(), weights.size(), weights.sum());
}

// The mass of a variance of zero, or else the density of its log.
double log_prior_of_log(const WalkPrior& prior, double variance) {
  if (variance == 0) return std::log1p(-prior.chance);
  if (!(variance < prior.drift.upper)) return -kInfinity;
  const double ratio = prior.drift.rate / variance;
  return std::log(prior.chance) + prior.drift.shape * std::log(ratio) - ratio -
         std::lgamma(prior.drift.shape);
}

}  // namespace

double draw_candidate(Generator& rng, const InverseGamma& law) {
  const double root = rng.normal();
  return law.rate / (root * root + 1e-300);
}

double log_candidate_weight(const InverseGamma& law, double variance) {
  if (!(variance < law.upper)) return -kInfinity;
  const double square = law.rate / variance;
  return (law.shape - 0.5) * std::log(square) - 0.5 * square + kHalfLogTwoPi -
         std::lgamma(law.shape);
}

// Each model's weight includes the chance that it would have led to this pair.
bool select_pair(Generator& rng, const std::vector<WalkPrior>& priors, const Matrix& x,
                 const Array& y, const Array& precisions, double* variances) {
  const Index m = x.rows();
  std::vector<Lanes> drifts(m);
  std::vector<Index> drifting;
  for (Index i = 0; i < m; ++i) {
    drifts[i].setConstant(variances[i]);
    if (variances[i] > 0) drifting.push_back(i);
  }
  if (drifting.empty()) return false;
  const Index first = drifting[rng.below(static_cast<Index>(drifting.size()))];
  const std::array<Index, 2> pair{first, (first + 1 + rng.below(m - 1)) % m};
  const double others = static_cast<double>(drifting.size()) - (variances[pair[1]] > 0 ? 2 : 1);
  const double alone = -std::log(others + 1);
  Lanes weights(-kInfinity, alone, alone, std::log(2 / (others + 2)));
  for (const Index i : pair) {
    const WalkPrior& prior = priors[i];
    const double candidate = variances[i] > 0 ? variances[i] : draw_candidate(rng, prior.drift);
    const double log_weight = std::log(prior.chance) + log_candidate_weight(prior.drift, candidate);
    for (int model = 0; model < 4; ++model) {
      const bool drifts_here = (i == first ? model % 2 : model / 2) == 1;
      drifts[i][model] = drifts_here ? candidate : 0;
      weights[model] += drifts_here ? log_weight : std::log1p(-prior.chance);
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

// The lanes hold the cyclic shifts of the effects within a group. The chance of drawing that group
// is proportional to the sum of its effects, and so the same from every lane. A shift keeps the
// volume of the log variances.
bool exchange_drifts(Generator& rng, const std::vector<WalkPrior>& priors, const Matrix& x,
                     const Array& y, const Array& precisions, double* variances) {
  const Index m = x.rows();
  Array information = Array::Zero(m);
  for (Index t = 0; t < x.cols(); ++t) information += precisions[t] * x.col(t).array().square();
  const Array effects = information * Eigen::Map<const Array>(variances, m);
  if (!(information.minCoeff() > 0 && effects.sum() > 0)) return false;
  const Index count = std::min<Index>(m, 4);
  std::vector<Index> group(m);
  std::iota(group.begin(), group.end(), 0);
  std::swap(group[0], group[draw_index(rng, effects.data(), m, effects.sum())]);
  for (Index s = 1; s < count; ++s) std::swap(group[s], group[s + rng.below(m - s)]);

  std::vector<Lanes> drifts(m);
  for (Index i = 0; i < m; ++i) drifts[i].setConstant(variances[i]);
  Lanes weights = Lanes::Constant(-kInfinity);
  for (Index shift = 0; shift < count; ++shift) {
    weights[shift] = 0;
    for (Index s = 0; s < count; ++s) {
      const Index i = group[s];
      if (shift > 0) drifts[i][shift] = effects[group[(s + shift) % count]] / information[i];
      weights[shift] += log_prior_of_log(priors[i], drifts[i][shift]);
    }
  }
  weights += regression_likelihoods(priors, x, y, precisions, drifts);
  const Index chosen = draw_by_log_weight(rng, weights);
  for (Index i = 0; i < m; ++i) variances[i] = drifts[i][chosen];
  return chosen > 0;
}

// A scalar Kalman filter in each lane. Its variance is kept as a ratio, so that no division waits
// for another, and the denominator is then the product that the likelihood needs.
Lanes WalkSelection::log_likelihoods(const WalkPrior& prior, const Lanes& variances) const {
  Lanes mean = Lanes::Constant(prior.initial_mean);
  Lanes numerator = Lanes::Constant(prior.initial_variance);
  Lanes twice = Lanes::Zero();
  for (Index first = 0; first < pull.size(); first += kRatioSpan) {
    Lanes denominator = Lanes::Ones();
    for (Index t = first; t < std::min(first + kRatioSpan, pull.size()); ++t) {
      denominator += numerator * information[t];
      const Lanes score = pull[t] - mean * information[t];
      const Lanes step = numerator / denominator * score;
      twice += mean * (score + pull[t]) + step * score;
      mean += step;
      numerator += variances * denominator;
    }
    numerator /= denominator;
    twice -= log_of_lanes(denominator);
  }
  return 0.5 * twice;
}

void WalkSelection::draw_path(Generator& rng, const WalkPrior& prior, double variance,
                              Array& path) {
  const Index periods = pull.size();
  filtered_means_.resize(periods);
  filtered_variances_.resize(periods);
  path.resize(periods);
  if (variance == 0) {
    const double spread = 1 / (1 / prior.initial_variance + information.sum());
    const double score = pull.sum() - prior.initial_mean * information.sum();
    path.setConstant(prior.initial_mean + spread * score + std::sqrt(spread) * rng.normal());
    return;
  }
  double mean = prior.initial_mean;
  double numerator = prior.initial_variance;  // as in log_likelihoods
  for (Index first = 0; first < periods; first += kRatioSpan) {
    double denominator = 1;
    for (Index t = first; t < std::min(first + kRatioSpan, periods); ++t) {
      denominator += numerator * information[t];
      const double spread = filtered_variances_[t] = numerator / denominator;
      filtered_means_[t] = mean = (1 - spread * information[t]) * mean + spread * pull[t];
      numerator += variance * denominator;
    }
    numerator /= denominator;
  }
  rng.fill_normal(path);
  const double last = mean + std::sqrt(filtered_variances_[periods - 1]) * path[periods - 1];
  filtered_variances_ /= filtered_variances_ + variance;
  const Array& weights = filtered_variances_;  // of the next period's value
  path = (1 - weights) * filtered_means_ + (variance * weights).sqrt() * path;
  path[periods - 1] = last;
  for (Index t = periods - 2; t >= 0; --t) path[t] += weights[t] * path[t + 1];
}

bool WalkSelection::update(Generator& rng, const WalkPrior& prior, double& variance, Array& path) {
  constexpr int kLanes = Lanes::SizeAtCompileTime;
  Lanes candidates;
  for (int i = 0; i < kLanes; ++i)
    candidates[i] = i == 0 && variance > 0 ? variance : draw_candidate(rng, prior.drift);
  // The last weight is that of a constant.
  Eigen::Array<double, kLanes + 1, 1> weights;
  weights.head<kLanes>() = log_likelihoods(prior, candidates) + std::log(prior.chance / kLanes);
  for (int i = 0; i < kLanes; ++i) weights[i] += log_candidate_weight(prior.drift, candidates[i]);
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

#include "tvpkit/tvp/shrinkage.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "tvpkit/errors.hpp"
#include "tvpkit/sampling/slice.hpp"

namespace tvpkit {
namespace {

// With a lower shape the scale sinks until drift cannot be told from none, and the chain stalls.
constexpr double kDriftScaleShape = 6;

}  // namespace

Shrinkage::Shrinkage(ShrinkagePrior prior)
    : value_scales(prior.median_scales),
      prior_(std::move(prior)),
      locals_(Vector::Ones(prior_.variances.size())),
      normal_variances_(prior_.variances) {
  Index groups = 0;
  for (const Index group : prior_.drift_groups) groups = std::max(groups, group + 1);
  drift_shares.setConstant(groups, 0.5);
  drift_scales.setOnes(groups);
  require(static_cast<Index>(prior_.value_groups.size()) == prior_.variances.size() &&
              prior_.drift_groups.size() == prior_.drifts.size() &&
              std::all_of(prior_.value_groups.begin(), prior_.value_groups.end(),
                          [&](Index group) { return group < value_scales.size(); }),
          "the groups do not match the shrinkage prior");
}

void Shrinkage::check(Index values, Index drifting) const {
  require(!is_active() || (prior_.variances.size() == values &&
                           static_cast<Index>(prior_.drifts.size()) == drifting),
          "the shrinkage prior does not match the model");
}

void Shrinkage::add_blocks(const std::string& name, std::vector<Block>& blocks) {
  if (!is_active()) return;
  blocks.push_back(block((name + "_scale").c_str(), value_scales, true));
  blocks.push_back(block((name + "_drift_share").c_str(), drift_shares, true));
  blocks.push_back(block((name + "_drift_scale").c_str(), drift_scales, true));
}

void Shrinkage::start(Generator& rng) {
  for (Index g = 0; g < value_scales.size(); ++g)
    value_scales[g] = prior_.median_scales[g] * std::exp(rng.normal());
}

double Shrinkage::cauchy_square(Index i) const {
  const Index group = prior_.value_groups[i];
  return prior_.variances[i] * (group < 0 ? 1 : value_scales[group] * value_scales[group]);
}

// The density is that of the scale's log.
double Shrinkage::log_prior_of_scale(Index group, double log_ratio) const {
  const double relative = value_scales[group] * std::exp(log_ratio) / prior_.median_scales[group];
  return log_ratio - std::log1p(relative * relative);
}

void Shrinkage::draw_value_scale(Generator& rng, Index group, const Vector& values) {
  std::vector<double> squares;
  for (Index i = 0; i < values.size(); ++i) {
    if (prior_.value_groups[i] == group)
      squares.push_back(values[i] * values[i] / cauchy_square(i));
  }
  const auto count = static_cast<Index>(squares.size());
  const auto size = static_cast<double>(count);
  value_scales[group] *= std::exp(slice_step(rng, 0, 8 / std::sqrt(size + 1), 4, [&](double u) {
    const double shrink = std::exp(-2 * u);
    return log_prior_of_scale(group, u) - size * u -
           sum_over(count, [&](Index i) { return positive_log(1 + shrink * squares[i]); });
  }));
}

void Shrinkage::update(Generator& rng, const Vector& values, const Vector& drift_variances) {
  for (Index group = 0; group < value_scales.size(); ++group) draw_value_scale(rng, group, values);
  for (Index i = 0; i < values.size(); ++i) {
    if (prior_.value_groups[i] < 0) continue;
    locals_[i] = 0.5 * (1 + values[i] * values[i] / cauchy_square(i)) / rng.exponential();
    normal_variances_[i] = locals_[i] * cauchy_square(i);
  }
  for (Index group = 0; group < drift_shares.size(); ++group) {
    double drifting = 1;
    double constant = 1;
    double shape = kDriftScaleShape;
    double rate = kDriftScaleShape;
    for (Index i = 0; i < drift_variances.size(); ++i) {
      if (prior_.drift_groups[i] != group) continue;
      ++(drift_variances[i] > 0 ? drifting : constant);
      if (drift_variances[i] == 0) continue;
      shape += prior_.drifts[i].shape;
      rate += prior_.drifts[i].rate / drift_variances[i];
    }
    drifting = draw_gamma(rng, drifting);
    drift_shares[group] = drifting / (drifting + draw_gamma(rng, constant));
    drift_scales[group] = draw_gamma(rng, shape) / rate;
  }
}

void Shrinkage::write(Index first, DriftPrior& prior) const {
  prior.initial_cov.diagonal() = normal_variances_.segment(first, prior.size());
  prior.chances.resize(prior.drifting());
  for (Index i = 0; i < prior.drifting(); ++i) {
    const Index group = prior_.drift_groups[first + i];
    prior.chances[i] = group < 0 ? 0 : drift_shares[group];
    prior.variances[i] = prior_.drifts[first + i];
    if (group >= 0) prior.variances[i].rate *= drift_scales[group];
  }
}

// Large values would pin the move down in their turn. So those whose local variance passes a random
// limit stay where they are, and count through their prior.
void Shrinkage::rescale_values(Generator& rng, Vector values,
                               const std::function<Line(const Vector&)>& along,
                               const std::function<void(const Vector&, double)>& follow) {
  Vector direction(values.size());
  // A large group has the turns to try several limits.
  std::vector<Index> turns;
  for (Index group = 0; group < value_scales.size(); ++group) {
    auto size = std::count(prior_.value_groups.begin(), prior_.value_groups.end(), group);
    for (; size > 0; size /= 8) turns.push_back(group);
  }
  for (const Index group : turns) {
    const double limit = std::pow(10.0 * static_cast<double>(values.size()), 2 * rng.uniform());
    double staying = 0;
    double energy = 0;
    direction.setZero();
    for (Index i = 0; i < values.size(); ++i) {
      if (prior_.value_groups[i] != group) continue;
      if (locals_[i] < limit) {
        direction[i] = values[i];
      } else {
        ++staying;
        energy += 0.5 * values[i] * values[i] / (locals_[i] * cauchy_square(i));
      }
    }
    const Line log_likelihood = along(direction);
    const double log_ratio = slice_step(rng, 0, 4 / std::sqrt(1 + staying), 2, [&](double u) {
      return log_prior_of_scale(group, u) - staying * u - energy * std::exp(-2 * u) +
             log_likelihood(std::expm1(u));
    });
    value_scales[group] *= std::exp(log_ratio);
    values += std::expm1(log_ratio) * direction;
    follow(direction, std::expm1(log_ratio));
  }
}

Shrinkage::Line gaussian_line(const Matrix& errors, const Matrix& effects,
                              const Matrix& precisions) {
  const double pull = (errors.array() * effects.array() * precisions.array()).sum();
  const double stiffness = (effects.array().square() * precisions.array()).sum();
  return [=](double step) { return step * (pull - 0.5 * step * stiffness); };
}

}  // namespace tvpkit

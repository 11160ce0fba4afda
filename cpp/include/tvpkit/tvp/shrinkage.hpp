// Global-local shrinkage of a set of random walks, learned from the data.
//
// A first value is Cauchy around zero, with its own sd times its group's scale, which is half
// Cauchy. A drift variance is zero, or else inverse gamma with a rate that its group's scale
// multiplies. A group's share of walks that drift is uniform, and its scale is gamma with mean 1.
#pragma once

#include <functional>
#include <vector>

#include "tvpkit/sampling/chains.hpp"
#include "tvpkit/tvp/drifting_coefficients.hpp"

namespace tvpkit {

// An empty one shrinks nothing. Group -1 keeps its normal first value, or never drifts.
struct ShrinkagePrior {
  Vector variances;  // (n), of the first values at a scale of 1
  std::vector<Index> value_groups;
  Vector median_scales;              // for each of those groups
  std::vector<InverseGamma> drifts;  // (p), at a scale of 1
  std::vector<Index> drift_groups;
};

class Shrinkage {
 public:
  explicit Shrinkage(ShrinkagePrior prior);

  // The state, by group.
  Vector value_scales;
  Vector drift_shares;
  Vector drift_scales;

  [[nodiscard]] bool is_active() const { return prior_.variances.size() > 0; }
  void check(Index values, Index drifting) const;
  void add_blocks(const std::string& name, std::vector<Block>& blocks);
  void start(Generator& rng);

  // Draws the groups' parameters, and then each first value's normal variance: a Cauchy is a
  // mixture of those. They are not part of the state, so every sweep draws them before their use.
  void update(Generator& rng, const Vector& values, const Vector& drift_variances);
  [[nodiscard]] const Vector& normal_variances() const { return normal_variances_; }
  // The square of a first value's Cauchy scale.
  [[nodiscard]] double cauchy_square(Index i) const;
  // Writes the conditional prior of the walks from `first` on.
  void write(Index first, DriftPrior& prior) const;

  // A scale is pinned down by its many small values, so this multiplies them all with it.
  // `along(direction)` gives the log likelihood of values + step * direction, as a function of the
  // step, and `follow(direction, step)` must take that step.
  using Line = std::function<double(double)>;
  void rescale_values(Generator& rng, Vector values,
                      const std::function<Line(const Vector&)>& along,
                      const std::function<void(const Vector&, double)>& follow);

 private:
  void draw_value_scale(Generator& rng, Index group, const Vector& values);
  [[nodiscard]] double log_prior_of_scale(Index group, double log_ratio) const;

  ShrinkagePrior prior_;
  Vector locals_;  // (n): a normal variance over its cauchy_square
  Vector normal_variances_;
};

// The log likelihood of errors - step * effects, which have these precisions.
Shrinkage::Line gaussian_line(const Matrix& errors, const Matrix& effects,
                              const Matrix& precisions);

}  // namespace tvpkit

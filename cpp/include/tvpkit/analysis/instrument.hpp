// A shock that an external instrument identifies.
//
// The shock is a fixed combination w'u_t of the residuals, so its impact is proportional to S_t w,
// for the residual covariance S_t. An instrument z_t that is unrelated to the other shocks has
// E[z_t u_t] proportional to that impact. So E[z_t S_t^-1 u_t] is proportional to w at every date,
// however the instrument's relevance changes, and so is its sum over any dates.
#pragma once

#include <utility>

#include "tvpkit/analysis/identification.hpp"
#include "tvpkit/analysis/var_paths.hpp"

namespace tvpkit {

// One slice of (1 + k, k): the sum of z_t S_t^-1 u_t, and then the sum of z_t^2 S_t^-1, which is
// the covariance of its error given z. `instrument` is 0 at the dates that it does not cover.
Slices first_stage(const VarPaths& paths, const VarSample& sample, const Vector& instrument);

class FixedCombination : public Identification {
 public:
  // k x draws: each draw's w.
  explicit FixedCombination(Matrix weights) : weights_(std::move(weights)) {}

  [[nodiscard]] Index shocks(const VarShape& shape) const override;
  bool rotate(const ReducedForm& form, Matrix& rotation, Tally& tally) const override;

 private:
  Matrix weights_;
};

}  // namespace tvpkit

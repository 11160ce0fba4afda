// Means and covariances over time, as the filters and smoothers report them.
#pragma once

#include "tvpkit/linear/kalman.hpp"
#include "tvpkit/products.hpp"

namespace tvpkit {

// Views of (T, size) means and (T, size, size) covariances.
struct MomentSeries {
  double* means = nullptr;
  double* covs = nullptr;
  Index size = 0;

  [[nodiscard]] VectorSpan mean(Index t) const { return {means + t * size, size}; }
  [[nodiscard]] MatrixSpan cov(Index t) const { return {covs + t * size * size, size, size}; }
};

// Marks the elements of period t that load on a free direction of the basis, and so are not
// identified: a mean and covariances of NaN, and an infinite variance.
// `terms` is the size of the terms that were summed into `loadings`.
void mark_unidentified(const MatrixIn& loadings, const MatrixIn& terms, const Basis& basis,
                       const MomentSeries& out, Index t);

// Writes the moments of the state, or of y_t, to period `slot` of `out`.
void write_state(const FilterState& state, const MomentSeries& out, Index slot);
void write_observation(const LinearModel& model, Index t, const FilterState& state,
                       const MomentSeries& out, Index slot);

// Filters the p x T `y` from `state`, which is left at the prediction for the next period.
// `errors` (T, p) receives the standardised prediction errors.
void filter(const LinearModel& model, const MatrixView& y, FilterState& state,
            const MomentSeries& filtered, double* errors);

// The moments of each period t given y up to t - steps.
void predict(const LinearModel& model, const MatrixView& y, Index steps, const MomentSeries& states,
             const MomentSeries& observations);

// The moments of the periods that follow y, given all of it.
void forecast(const LinearModel& model, const MatrixView& y, Index steps,
              const MomentSeries& states, const MomentSeries& observations);

}  // namespace tvpkit

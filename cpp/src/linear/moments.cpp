#include "tvpkit/linear/moments.hpp"

#include <algorithm>

#include "tvpkit/cholesky.hpp"

namespace tvpkit {
namespace {

// Completes the moments of a vector that is N(mean (x, 1), out.cov(slot)) given x.
// It is the state, or else y with this design.
void integrate_unknowns(const MatrixIn& mean, const Matrix* design, const FilterState& state,
                        const MomentSeries& out, Index slot) {
  const Index d = state.unknowns();
  if (d == 0) {
    out.mean(slot) = mean.col(0);
    return;
  }
  const Basis basis = state.information.basis();
  const Matrix standard = product(mean, basis.map);
  out.mean(slot) = standard.col(d);
  add_symmetric_product(out.cov(slot), standard.leftCols(d), standard.leftCols(d));
  if (state.information.is_complete()) return;
  Matrix terms = state.mean.topRows(state.states()).cwiseAbs() + state.mean_terms;
  if (design != nullptr) terms = product(design->cwiseAbs(), terms);
  mark_unidentified(mean, terms, basis, out, slot);
}

}  // namespace

void mark_unidentified(const MatrixIn& loadings, const MatrixIn& terms, const Basis& basis,
                       const MomentSeries& out, Index t) {
  for (Index j = 0; j < basis.free.size(); ++j) {
    if (!basis.free[j]) continue;
    const Matrix effects = product(loadings, basis.map.col(j));
    const Matrix sizes = product(terms, basis.map.col(j).cwiseAbs());
    for (Index i = 0; i < out.size; ++i) {
      if (unless_rounding(effects(i, 0), sizes(i, 0)) == 0) continue;
      out.mean(t)[i] = kNaN;
      out.cov(t).row(i).setConstant(kNaN);
      out.cov(t).col(i).setConstant(kNaN);
      out.cov(t)(i, i) = kInfinity;
    }
  }
}

void write_state(const FilterState& state, const MomentSeries& out, Index slot) {
  out.cov(slot) = state.cov.topRows(out.size);
  integrate_unknowns(state.mean.topRows(out.size), nullptr, state, out, slot);
}

void write_observation(const LinearModel& model, Index t, const FilterState& state,
                       const MomentSeries& out, Index slot) {
  const Index n = model.states();
  const Matrix design = model.design.matrix(t);
  Matrix mean = product(design, state.mean.topRows(n));
  mean.rightCols(1) += model.obs_intercept.vector(t);
  out.cov(slot) = sandwich(design, state.cov.topRows(n)) + model.obs_cov.transposed(t);
  integrate_unknowns(mean, &design, state, out, slot);
}

void filter(const LinearModel& model, const MatrixView& y, FilterState& state,
            const MomentSeries& filtered, double* errors) {
  model.require_periods(y.cols());
  std::fill_n(errors, y.size(), kNaN);
  KalmanFilter kalman(model, state);
  for (Index t = 0; t < y.cols(); ++t) {
    kalman.update(t, y.col(t).data(), errors + t * y.rows());
    write_state(kalman.state, filtered, t);
    kalman.predict(t);
  }
  state = kalman.state;
}

void predict(const LinearModel& model, const MatrixView& y, Index steps, const MomentSeries& states,
             const MomentSeries& observations) {
  model.require_periods(y.cols());
  KalmanFilter kalman(model, FilterState(model));
  KalmanFilter ahead = kalman;
  for (Index t = 0; t < y.cols(); ++t) {
    const Index origin = t - steps;
    if (origin >= 0) {
      kalman.update(origin, y.col(origin).data());
      kalman.predict(origin);
    }
    ahead.state = kalman.state;
    for (Index s = std::max<Index>(origin + 1, 0); s < t; ++s) ahead.predict(s);
    write_state(ahead.state, states, t);
    write_observation(model, t, ahead.state, observations, t);
  }
}

void forecast(const LinearModel& model, const MatrixView& y, Index steps,
              const MomentSeries& states, const MomentSeries& observations) {
  model.require_periods(y.cols() + steps);
  KalmanFilter kalman(model, FilterState(model));
  for (Index t = 0; t < y.cols() + steps; ++t) {
    if (t < y.cols()) {
      kalman.update(t, y.col(t).data());
    } else {
      write_state(kalman.state, states, t - y.cols());
      write_observation(model, t, kalman.state, observations, t - y.cols());
    }
    kalman.predict(t);
  }
}

}  // namespace tvpkit

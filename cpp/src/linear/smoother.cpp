#include "tvpkit/linear/smoother.hpp"

#include <algorithm>

#include "tvpkit/cholesky.hpp"
#include "tvpkit/errors.hpp"
#include "tvpkit/linear/curvature.hpp"

namespace tvpkit {
namespace {

// Runs a tape backwards. All that depends on the unknowns x is written in terms of their
// smoothed standard form z: each mean is a matrix that multiplies (z, 1).
class BackwardPass {
 public:
  BackwardPass(const LinearModel& model, const FilterTape& tape, const FilterState& last,
               const SmootherOutput& out)
      : model_(model),
        tape_(tape),
        out_(out),
        n_(model.states()),
        with_covs_(out.states.covs != nullptr),
        may_be_exact_(ScalarObservations(model).may_be_exact()),
        equation_(model),
        basis_(last.information.basis()),
        mean_terms_(last.mean_terms),
        scores_(Matrix::Zero(n_, basis_.map.cols())),
        curvature_(n_),
        filtered_cov_(n_, n_),
        updates_end_(tape.updates.data() + tape.updates.size()),
        means_end_(tape.means.data() + tape.means.size()),
        updates_left_(tape.update_count),
        change_(tape.changes.rbegin()) {}

  // The tape starts at period `first`. Writes the periods before `written_end`.
  void run(Index first, Index written_end) {
    for (auto i = static_cast<Index>(tape_.period_ends.size()) - 1; i >= 0; --i) {
      const Index t = first + i;
      if (next_change_is(t, true)) undo_change();
      equation_.move_to(t);
      if (out_.disturbances.means != nullptr) start_disturbance(t);
      undo_transition();
      means_end_ -= n_ * basis_.map.cols();
      if (t < written_end) {
        std::copy_n(tape_.covariances + i * n_ * n_, n_ * n_, filtered_cov_.data());
        write(t, MatrixView(means_end_, n_, basis_.map.cols()),
              MatrixView(filtered_cov_.data(), n_, n_));
      }
      const Index earlier_updates = i > 0 ? tape_.period_ends[i - 1] : 0;
      for (;;) {
        while (next_change_is(t, false) && change_->updates == updates_left_) undo_change();
        if (updates_left_ == earlier_updates) break;
        undo_update();
      }
      if (n_ > 50 || i % 256 == 255) heartbeat();
    }
  }

 private:
  [[nodiscard]] Index unknowns() const { return basis_.map.cols() - 1; }
  [[nodiscard]] bool next_change_is(Index t, bool between_periods) const {
    return change_ != tape_.changes.rend() && change_->period == t &&
           change_->between_periods == between_periods;
  }

  void undo_change() {
    if (change_->folded.size() > 0) unfold(change_->folded);
    basis_.map = product_without_rounding(change_->map, basis_.map);
    ++change_;
  }

  // With loadings A, x given y is N(A' r, I - A' N A) = N(A' r, C C'). Given x as well, N grows
  // to N + W W' for W = N A C^-T, and r moves by -W for each unit of z.
  void unfold(const Matrix& loadings) {
    const Index d = loadings.cols();
    const Matrix transposed = loadings.transpose();
    const Matrix pull = product(transposed, curvature_.matrix);
    Matrix cov = Matrix::Identity(d, d);
    add_symmetric_product(cov, pull, transposed, -1);
    // Later data may fix x exactly in some direction. Nothing else then covaries with it.
    for (Index j = 0; j < d; ++j) cov(j, j) = cov(j, j) > kRounding ? cov(j, j) : 0;
    const Ldl ldl(cov);
    Matrix factor = ldl.lower;
    Matrix shift = solve_lower(ldl.lower, pull).transpose();
    for (Index j = 0; j < d; ++j) {
      const double sd = ldl.pivots[j] > kRounding ? std::sqrt(ldl.pivots[j]) : 0;
      factor.col(j) *= sd;
      shift.col(j) *= sd > 0 ? 1 / sd : 0;
    }
    basis_ = {Matrix::Identity(d + 1, d + 1), decltype(Basis::free)::Zero(d + 1)};
    basis_.map.topRows(d) << factor, product(transposed, scores_);
    add_symmetric_product(curvature_.matrix, shift, shift);
    Matrix scores(n_, d + 1);
    scores << -shift, scores_;
    scores_ = scores;
  }

  // r <- T' r and N <- T' N T.
  void undo_transition() {
    if (equation_.is_identity) return;
    transposed_ = equation_.transition.transpose();
    work_.setZero(n_, scores_.cols());
    add_product(work_, transposed_, scores_);
    scores_ = work_;
    if (!needs_curvature()) return;
    square_.setZero(n_, n_);
    add_product(square_, transposed_, curvature_.matrix);
    curvature_.matrix.setZero();
    add_symmetric_product(curvature_.matrix, square_, transposed_);
  }

  [[nodiscard]] bool needs_curvature() const { return with_covs_ || !tape_.changes.empty(); }

  // With L = I - k z': r <- z v / F + L' r and N <- z z' / F + L' N L.
  void undo_update() {
    const Index d = unknowns();
    updates_end_ -= 2 * n_ + d + 2;
    --updates_left_;
    const double* z = updates_end_;
    const double* gain = z + n_;
    const double precision = gain[n_];
    const double* error_row = gain + n_ + 1;
    for (Index j = 0; j <= d; ++j) {
      if (basis_.free[j]) continue;
      const double error = dot(error_row, &basis_.map(0, j), d + 1);
      add_scaled(&scores_(0, j), error * precision - dot(gain, &scores_(0, j), n_), z, n_);
    }
    if (needs_curvature()) curvature_.undo_update(z, gain, precision);
  }

  // Given x, u_t has mean Q R' r and covariance Q - Q R' N R Q.
  void start_disturbance(Index t) {
    const Index d = unknowns();
    const MatrixView state_cov = model_.state_cov.transposed(t);
    const Matrix loading = product(state_cov, model_.selection.transposed(t));
    const Matrix pull = product(loading, curvature_.matrix);
    disturbance_ = product(loading, scores_);
    disturbance_pull_ = product(pull, equation_.transition);
    MatrixSpan cov = out_.disturbances.cov(t);
    cov = state_cov;
    add_symmetric_product(cov, pull, loading, -1);
    add_symmetric_product(cov, disturbance_.leftCols(d), disturbance_.leftCols(d));
    out_.disturbances.mean(t) = disturbance_.col(d);
  }

  // Given x, a_t has mean X (x, 1) + P r and covariance P - P N P, in the filtered X and P.
  void write(Index t, const MatrixView& mean, const MatrixView& cov) {
    const Index d = unknowns();
    if (d == 0) {
      double* smoothed = out_.states.mean(t).data();
      for (Index i = 0; i < n_; ++i)
        smoothed[i] = mean(i, 0) + dot(cov.col(i).data(), scores_.data(), n_);
    } else {
      work_.setZero(n_, d + 1);
      add_product(work_, mean, basis_.map);
      add_product(work_, cov, scores_);
      out_.states.mean(t) = work_.col(d);
    }
    if (!with_covs_) return;
    MatrixSpan smoothed_cov = out_.states.cov(t);
    curvature_.smooth(cov.data(), smoothed_cov.data());
    if (d > 0) {
      add_symmetric_product(smoothed_cov, work_.leftCols(d), work_.leftCols(d));
      if (basis_.free.any())
        mark_unidentified(mean, mean.cwiseAbs() + mean_terms_, basis_, out_.states, t);
    }
    if (out_.imprecise != nullptr) check_precision(cov, smoothed_cov);
    if (out_.disturbances.means == nullptr) return;
    const Index g = model_.disturbances();
    MatrixSpan cross(out_.disturbance_state_covs + t * g * n_, n_, g);
    cross.setZero();
    add_product_transposed(cross, cov, disturbance_pull_, -1);
    if (d > 0) add_product_transposed(cross, work_.leftCols(d), disturbance_.leftCols(d));
  }

  // The relative error is about the precision times the square of the ratio of the variances. A
  // state can rightly be smoothed to nothing by error-free observations.
  void check_precision(const MatrixView& filtered, const MatrixSpan& smoothed) const {
    for (Index i = 0; i < n_; ++i) {
      const double noise = equation_.noise_cov(i, i);
      const bool known = may_be_exact_ && unless_rounding(smoothed(i, i), filtered(i, i)) == 0;
      if (!known && filtered(i, i) > 1e5 * std::max(smoothed(i, i), noise)) {
        *out_.imprecise = true;
      }
    }
  }

  const LinearModel& model_;
  const FilterTape& tape_;
  const SmootherOutput& out_;
  Index n_;
  bool with_covs_;
  bool may_be_exact_;
  StateEquation equation_;
  Basis basis_;  // (x, 1) = map (z, 1), for the x in use at this point of the tape
  Matrix mean_terms_;
  Matrix scores_;  // r: n x (d + 1)
  Curvature curvature_;
  Matrix work_;
  Matrix square_;
  Matrix filtered_cov_;  // a copy, since the output may hold the tape's
  Matrix transposed_;
  Matrix disturbance_;       // g x (d + 1)
  Matrix disturbance_pull_;  // Q R' N T
  const double* updates_end_;
  const double* means_end_;
  Index updates_left_;
  std::vector<FilterTape::Change>::const_reverse_iterator change_;
};

// Filters periods [first, end) from `start`, and smooths those before `written_end`.
FilterState smooth_window(const LinearModel& model, const MatrixView& y, const FilterState& start,
                          Index first, Index end, Index written_end, const SmootherOutput& out) {
  const Index n = model.states();
  const Index periods = end - first;
  FilterTape tape;
  tape.updates.reserve(periods * model.observations() * (2 * n + start.unknowns() + 2));
  tape.period_ends.reserve(periods);
  tape.means.reserve(periods * n * (start.unknowns() + 1));
  // Fresh memory costs as much as the arithmetic, so the output holds the filtered covariances.
  const bool in_place = out.states.covs != nullptr && written_end == end;
  Vector scratch(in_place ? 0 : periods * n * n);
  tape.covariances = in_place ? out.states.cov(first).data() : scratch.data();
  KalmanFilter kalman(model, start, &tape);
  for (Index t = first; t < end; ++t) {
    kalman.update(t, y.col(t).data());
    if (t + 1 < end) kalman.predict(t);
  }
  BackwardPass(model, tape, kalman.state, out).run(first, written_end);
  return kalman.state;
}

}  // namespace

double smooth(const LinearModel& model, const MatrixView& y, const SmootherOutput& out) {
  model.require_periods(y.cols());
  return smooth_window(model, y, FilterState(model), 0, y.cols(), y.cols(), out).loglike();
}

void smooth_fixed_lag(const LinearModel& model, const MatrixView& y, Index lag,
                      const MomentSeries& states) {
  const Index periods = y.cols();
  model.require_periods(periods);
  KalmanFilter kalman(model, FilterState(model));
  Index t = 0;
  for (; lag < periods - 1 - t; ++t) {
    smooth_window(model, y, kalman.state, t, t + lag + 1, t + 1, {states, {}});
    kalman.update(t, y.col(t).data());
    kalman.predict(t);
  }
  smooth_window(model, y, kalman.state, t, periods, periods, {states, {}});
}

// With the observed elements first and H = L D L', e = L w for independent w. The observed part
// of w follows from y - d - Z a, and the rest keeps its prior.
void smooth_measurement_errors(const LinearModel& model, const MatrixView& y,
                               const MomentSeries& states, const MomentSeries& errors) {
  const Index p = model.observations();
  std::vector<Index> order(p);
  for (Index t = 0; t < y.cols(); ++t) {
    for (Index i = 0; i < p; ++i) order[i] = i;
    const auto is_observed = [&](Index i) { return !std::isnan(y(i, t)); };
    const Index seen =
        std::stable_partition(order.begin(), order.end(), is_observed) - order.begin();
    const Ldl ldl(submatrix(model.obs_cov.transposed(t), order));
    Matrix lower(p, p);
    Matrix design(seen, model.states());
    Vector residuals(seen);
    for (Index i = 0; i < p; ++i) lower.row(order[i]) = ldl.lower.row(i);
    for (Index i = 0; i < seen; ++i) {
      design.row(i) = model.design.transposed(t).col(order[i]);
      residuals[i] = y(order[i], t) - model.obs_intercept.at(t)[order[i]];
    }
    add_product(residuals, design, states.mean(t), -1);
    const Matrix map =
        product(lower.leftCols(seen),
                solve_lower(ldl.lower.topLeftCorner(seen, seen), Matrix::Identity(seen, seen)));
    errors.mean(t) = product(map, residuals);
    errors.cov(t) = sandwich(product(map, design), states.cov(t));
    for (Index i = seen; i < p; ++i) {
      add_symmetric_product(errors.cov(t), lower.col(i), lower.col(i), ldl.pivots[i]);
    }
    if (t % 256 == 255) heartbeat();
  }
}

// For simulated (a+, y+), a+ - E(a | y+) has the distribution of a - E(a | y). That error does
// not change if a+ and the filter's mean are shifted together, so each period takes the mean out
// of both. An explosive a+ would otherwise swamp the error.
void draw_states(const LinearModel& model, const MatrixView& y, Index count, const Seed& seed,
                 const Execution& execution, double* out) {
  const Index n = model.states();
  const Index periods = y.cols();
  model.require_periods(periods);
  Matrix mean(n, periods);
  const FilterState last = smooth_window(model, y, FilterState(model), 0, periods, periods,
                                         {{mean.data(), nullptr, n}, {}});
  require(last.information.is_complete(),
          "the data do not identify every diffuse state, so the states cannot be drawn");
  run_tasks(count, execution, [&](Index draw) {
    Generator rng(seed.child(draw));
    MatrixSpan states(out + draw * n * periods, n, periods);
    Simulator simulator(model, rng);
    Vector scratch(periods * n * n);
    FilterTape tape;
    tape.covariances = scratch.data();
    KalmanFilter kalman(model, FilterState(model), &tape);
    Vector simulated(y.rows());
    for (Index t = 0;; ++t) {
      states.col(t) = simulator.state;
      simulator.observe(t, simulated.data());
      simulated += 0 * y.col(t);  // NaN where y is missing
      kalman.update(t, simulated.data());
      if (t + 1 == periods) break;
      auto filtered = kalman.state.mean.col(kalman.state.unknowns()).head(n);
      simulator.state -= filtered;
      filtered.setZero();
      simulator.advance(t);
      kalman.predict(t);
    }
    Matrix smoothed(n, periods);
    const SmootherOutput output{{smoothed.data(), nullptr, n}, {}};
    BackwardPass(model, tape, kalman.state, output).run(0, periods);
    states += mean - smoothed;
    heartbeat(1);
  });
}

}  // namespace tvpkit

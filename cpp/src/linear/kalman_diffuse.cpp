// The steps of the Kalman filter that concern the unknown part x of the first state.
#include <algorithm>
#include <cmath>

#include "tvpkit/cholesky.hpp"
#include "tvpkit/errors.hpp"
#include "tvpkit/linear/kalman.hpp"

namespace tvpkit {
namespace {

// x is folded into P once its covariance, measured against P, has a trace below this.
constexpr double kFoldLimit = 100;
// x is recentred once its estimate lies this many standard errors from zero, before X (x, 1)
// starts to cancel. If that recurs, the filter is unstable given x (a non-invertible moving
// average is), and folding x in steadies it.
constexpr double kRecentreLimit = 1e3;
// How far an error-free observation may be from a state that is already known.
constexpr double kContradiction = 1e-7;

// Whether loadings loadings' <= kFoldLimit cov.
bool is_dominated(const MatrixIn& loadings, const MatrixIn& cov) {
  const Index n = cov.rows();
  for (Index i = 0; i < n; ++i) {
    if (!(loadings.row(i).squaredNorm() <= kFoldLimit * cov(i, i))) return false;
  }
  const Ldl ldl(cov);
  const Matrix independent = solve_lower(ldl.lower, loadings);
  double trace = 0;
  for (Index i = 0; i < n; ++i) {
    const double squares = independent.row(i).squaredNorm();
    if (ldl.pivots[i] > 0) {
      trace += squares / ldl.pivots[i];
    } else if (squares > kRounding * kRounding * cov(i, i)) {
      return false;
    }
  }
  return trace <= kFoldLimit;
}

}  // namespace

void KalmanFilter::write_error_row(const ScalarObservation& observation) {
  const Index n = state.states();
  const Index d = state.unknowns();
  error_row_.resize(d + 1);
  error_terms_.resize(d + 1);
  for (Index j = 0; j <= d; ++j) {
    const double* column = &state.mean(0, j);
    double sum = j == d ? observation.value : 0;
    double terms = j == d ? observation.size : 0;
#pragma omp simd reduction(+ : sum, terms)
    for (Index i = 0; i < n; ++i) {
      sum -= observation.design[i] * column[i];
      terms += std::abs(observation.design[i] * column[i]);
    }
    error_row_[j] = sum;
    error_terms_[j] = terms;
  }
}

// Updates the first d columns of X and the information. Returns the standardised error.
double KalmanFilter::update_unknowns(const ScalarObservation& observation, double inverse_sd) {
  const Index d = state.unknowns();
  write_error_row(observation);
  for (Index j = 0; j < d; ++j) {
    double* column = &state.mean(0, j);
    if (!state.information.is_complete()) {
      auto terms = state.mean_terms.col(j);
      terms = terms.cwiseMax(error_terms_[j] * gain_.head(terms.size()).cwiseAbs());
    }
    if (observation.variance > 0) {
      add_scaled(column, error_row_[j], gain_.data(), gain_.size());
      continue;
    }
    for (Index i = 0; i < gain_.size(); ++i) {
      column[i] = unless_rounding(column[i] + error_row_[j] * gain_[i], std::abs(column[i]));
    }
  }
  if (tape_ != nullptr)
    tape_->updates.insert(tape_->updates.end(), error_row_.begin(), error_row_.end());
  error_row_ *= inverse_sd;
  error_terms_ *= inverse_sd;
  return state.information.add(error_row_.data(), error_terms_.data());
}

// An observation with no variance given x is an exact equation for one element of x.
double KalmanFilter::impose(Index t, const ScalarObservation& observation) {
  const Index d = state.unknowns();
  write_error_row(observation);
  Index pivot = -1;
  for (Index j = 0; j < d; ++j) {
    error_row_[j] = unless_rounding(error_row_[j], error_terms_[j]);
    if (std::abs(error_row_[j]) > (pivot < 0 ? 0 : std::abs(error_row_[pivot]))) pivot = j;
  }
  if (pivot < 0) {
    if (std::abs(error_row_[d]) <= kContradiction * error_terms_[d]) return kNaN;
    throw NumericalError("the data are impossible under the model: element " +
                         std::to_string(observation.element + 1) + " of y" +
                         in_period(state.periods) +
                         " has no variance, yet differs from its forecast");
  }
  const Basis basis = state.information.basis();
  const Vector effects = product_without_rounding(error_row_.transpose(), basis.map).transpose();
  const bool predictable = !(basis.free && effects.array() != 0).any();

  Vector solution = error_row_ / -error_row_[pivot];
  if (!state.information.is_complete()) {
    state.constraints.push_back(solution);
    state.eliminated.push_back(pivot);
  }
  solution[pivot] = 0;
  Matrix map = Matrix::Identity(d + 1, d + 1);
  map.row(pivot) = solution;
  state.mean = product_without_rounding(state.mean, map);
  state.deviance +=
      state.information.eliminate(pivot, solution) + 2 * std::log(std::abs(error_row_[pivot]));
  ++state.observations;
  if (tape_ != nullptr) tape_->changes.push_back({t, tape_->update_count, false, map, {}});
  return predictable ? effects[d] / effects.head(d).norm() : kNaN;
}

// Over a run of missing first periods the loadings would turn towards the transition's dominant
// direction and lose their rank. A flat prior is flat in any basis, so the diffuse states
// themselves become the unknowns again, at the price of a Jacobian.
void KalmanFilter::restart_diffuse(Index t) {
  const Index d = state.unknowns();
  const Index count = std::count(model_->diffuse.begin(), model_->diffuse.end(), true);
  if (count == 0) return;
  Matrix loadings(count, count);
  SquareRootInformation volume(count);
  for (Index i = 0, j = 0; i < state.states(); ++i) {
    if (!model_->diffuse[i]) continue;
    Vector row = state.mean.row(i).tail(count + 1);
    loadings.row(j++) = row.head(count);
    volume.add(row.data());
  }
  const std::optional<Matrix> undo = inverse(loadings);
  if (!undo) return;
  Matrix map = Matrix::Identity(d + 1, d + 1);
  map.block(d - count, d - count, count, count) = *undo;
  state.mean = product_without_rounding(state.mean, map);
  state.deviance += 2 * volume.log_determinant();
  if (tape_ != nullptr) tape_->changes.push_back({t, tape_->update_count, true, map, {}});
}

// Folds x into P if that is safe, and otherwise recentres it if that is needed.
void KalmanFilter::review_unknowns(Index t) {
  const Index n = state.states();
  const Index d = state.unknowns();
  const bool off_centre = state.information.rows().row(d).cwiseAbs().maxCoeff() > kRecentreLimit;
  if (!off_centre && state.periods < state.next_review) return;
  state.next_review = state.periods + std::max(d, state.periods / 4);

  const Matrix map = state.information.basis().map;
  const Matrix mean = product(state.mean, map);
  const auto loadings = mean.topLeftCorner(n, d);
  const bool unstable = off_centre && state.recentred && !equation_.is_identity;
  const bool fold = unstable || is_dominated(loadings, state.cov.topRows(n));
  if (!fold && !off_centre) return;
  state.recentred = true;

  state.deviance += 2 * state.information.log_determinant();
  state.information = SquareRootInformation(fold ? 0 : d);
  for (Index j = 0; j < state.unknowns(); ++j) state.information.add_standard_normal(j);
  state.mean = mean.rightCols(state.unknowns() + 1);
  if (fold) add_symmetric_product(state.cov.topRows(n), loadings, loadings);
  if (tape_ != nullptr) {
    tape_->changes.push_back(
        {t, tape_->update_count, true, map, fold ? Matrix(loadings) : Matrix()});
  }
}

}  // namespace tvpkit

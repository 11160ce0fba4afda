#include "tvpkit/linear/kalman.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "tvpkit/cholesky.hpp"
#include "tvpkit/errors.hpp"
#include "tvpkit/linear/rank_one.hpp"
#include "tvpkit/parallel.hpp"

namespace tvpkit {
namespace {

// A first-period variance this many times the state's own noise is kept out of P.
constexpr double kVague = 1e4;

}  // namespace

FilterState::FilterState(const LinearModel& model) {
  const Index n = model.states();
  const Vector noise = StateEquation(model).noise_cov.diagonal();
  const bool vague = (model.initial_cov.diagonal().array() > kVague * noise.array()).any();
  const Matrix factor = vague ? semidefinite_factor(model.initial_cov) : Matrix(n, 0);
  const Index d = factor.cols() + std::count(model.diffuse.begin(), model.diffuse.end(), true);
  information = SquareRootInformation(d);
  cov.setZero(padded(n), n);
  if (!vague) cov.topRows(n) = model.initial_cov;
  mean.setZero(padded(n), d + 1);
  mean_terms.setZero(n, d + 1);
  mean.topLeftCorner(n, factor.cols()) = factor;
  for (Index j = 0; j < factor.cols(); ++j) information.add_standard_normal(j);
  for (Index i = 0, j = factor.cols(); i < n; ++i) {
    if (model.diffuse[i]) mean(i, j++) = 1;
  }
  mean.col(d).head(n) = model.initial_mean;
}

// With x flat in directions that the data never reach, det(U' U) is taken over the others only.
double FilterState::loglike() const {
  double half_log_determinant = 0;
  if (information.is_complete()) {
    half_log_determinant = information.log_determinant();
  } else {
    const Index d = unknowns();
    std::vector<Vector> rows = constraints;
    for (Index j = 0; j < d; ++j) {
      const bool unused = std::count(eliminated.begin(), eliminated.end(), j) > 0;
      if (information.rows()(j, j) != 0 && !unused) rows.emplace_back(information.rows().col(j));
    }
    const auto rank = static_cast<Index>(rows.size());
    SquareRootInformation gram(rank);
    Vector column = Vector::Zero(rank + 1);
    for (Index j = 0; j < d; ++j) {
      for (Index i = 0; i < rank; ++i) column[i] = rows[i][j];
      gram.add(column.data());
    }
    half_log_determinant = gram.log_determinant();
  }
  const double value =
      -half_log_determinant - 0.5 * (deviance + std::log(variance_product) +
                                     static_cast<double>(observations) * 2 * kHalfLogTwoPi);
  if (std::isnan(value)) throw NumericalError("the likelihood overflows");
  return value;
}

KalmanFilter::KalmanFilter(const LinearModel& model, FilterState start, FilterTape* tape)
    : state(std::move(start)),
      model_(&model),
      tape_(tape),
      observations_(model),
      equation_(model),
      heartbeat_interval_(state.states() < 50 ? 255 : 0),
      gain_(Vector::Zero(state.cov.rows())) {
  require(state.states() == model.states(), "the filter is of a model with other states");
}

void KalmanFilter::update(Index t, const double* y, double* errors) {
  observations_.for_each(t, y, [&](const ScalarObservation& observation) {
    const double error = update(t, observation);
    if (errors != nullptr) errors[observation.element] = error;
  });
  if (tape_ == nullptr) return;
  const Index n = state.states();
  double* cov = tape_->covariances + static_cast<Index>(tape_->period_ends.size()) * n * n;
  tape_->period_ends.push_back(tape_->update_count);
  for (Index j = 0; j < state.mean.cols(); ++j) {
    tape_->means.insert(tape_->means.end(), &state.mean(0, j), &state.mean(0, j) + n);
  }
  MatrixSpan(cov, n, n) = state.cov.topRows(n);
}

double KalmanFilter::update(Index t, const ScalarObservation& observation) {
  const Index n = state.states();
  const Index d = state.unknowns();
  const Index stride = state.cov.rows();
  const double* z = observation.design;
  double* gain = gain_.data();
  double* mean = &state.mean(0, d);

  project(state.cov, z, gain);
  double variance = observation.variance;
  double error = observation.value;
  for (Index i = 0; i < n; ++i) {
    variance += z[i] * gain[i];
    error -= z[i] * mean[i];
  }
  if (observations_.may_be_exact()) state_terms_ = state.cov.diagonal();
  if (observation.variance == 0) {
    double spread = 0;
    for (Index i = 0; i < n; ++i) spread += std::abs(z[i]) * std::sqrt(state_terms_[i]);
    if (variance <= kRounding * spread * spread) return impose(t, observation);
  }
  if (!(variance > 0 && variance < kInfinity && std::abs(error) < kInfinity)) {
    throw NumericalError("the forecast of y has overflowed or lost its precision" +
                         in_period(state.periods));
  }

  // P -= P z z' P / F, through a square root so that P stays exactly symmetric.
  const double precision = 1 / variance;
  const double inverse_sd = std::sqrt(variance) * precision;
  subtract_square(state.cov, gain, inverse_sd);
  for (Index row = 0; row < stride; row += kPacket) Slot(gain + row) *= precision;
  if (observation.variance == 0) clear_known_states();

  if (tape_ != nullptr) {
    tape_->updates.insert(tape_->updates.end(), z, z + n);
    tape_->updates.insert(tape_->updates.end(), gain, gain + n);
    tape_->updates.push_back(precision);
    if (d == 0) tape_->updates.push_back(error);
    ++tape_->update_count;
  }
  double standardised = error * inverse_sd;
  if (d > 0) standardised = update_unknowns(observation, inverse_sd);
  for (Index row = 0; row < stride; row += kPacket) Slot(mean + row) += Slot(gain + row) * error;

  ++state.observations;
  if (!std::isnan(standardised)) state.deviance += standardised * standardised;
  const double product = state.variance_product * variance;
  if (product > 1e-200 && product < 1e200) {
    state.variance_product = product;
  } else {
    state.deviance += std::log(variance) + std::log(std::exchange(state.variance_product, 1));
  }
  return standardised;
}

// A variance that has cancelled is made exactly zero, or a later error-free observation of that
// state would be divided by rounding noise.
void KalmanFilter::clear_known_states() {
  for (Index i = 0; i < state.states(); ++i) {
    if (state.cov(i, i) > kRounding * state_terms_[i]) continue;
    state.cov.row(i).setZero();
    state.cov.col(i).setZero();
  }
}

void KalmanFilter::predict(Index t) {
  const Index n = state.states();
  equation_.move_to(t);
  if (!equation_.is_identity) apply_transition();
  if (equation_.noise_is_diagonal) {
    for (Index i = 0; i < n; ++i) state.cov(i, i) += equation_.noise_cov(i, i);
  } else {
    for (Index j = 0; j < n; ++j) add_scaled(&state.cov(0, j), 1, &equation_.noise_cov(0, j), n);
  }
  if (equation_.has_intercept) {
    add_scaled(&state.mean(0, state.unknowns()), 1, model_->state_intercept.at(t), n);
  }
  ++state.periods;
  if (state.observations == 0 && state.periods >= 4 && !equation_.is_identity) restart_diffuse(t);
  if (state.unknowns() > 0 && state.information.is_complete()) review_unknowns(t);
  if ((state.periods & heartbeat_interval_) == 0) heartbeat();
}

void KalmanFilter::apply_transition() {
  const Index n = state.states();
  const Matrix& transition = equation_.transition;
  if (n == 1) {
    state.mean.row(0) *= transition(0, 0);
    state.cov(0, 0) *= transition(0, 0) * transition(0, 0);
    return;
  }
  auto mean = state.mean.topRows(n);
  auto cov = state.cov.topRows(n);
  if (state.information.is_complete()) {
    moved_.setZero(n, mean.cols());
    add_product(moved_, transition, mean);
  } else {
    moved_ = product_without_rounding(transition, mean);
  }
  mean = moved_;
  if (observations_.may_be_exact()) {
    state_terms_ =
        transition.cwiseAbs().lazyProduct(cov.diagonal().cwiseAbs().cwiseSqrt()).cwiseAbs2();
  }
  work_.setZero(n, n);
  add_product(work_, transition, cov);
  state.cov.setZero();
  add_symmetric_product(cov, work_, transition);
  if (observations_.may_be_exact()) clear_known_states();
}

double loglike(const LinearModel& model, const MatrixView& y) {
  model.require_periods(y.cols());
  KalmanFilter filter(model, FilterState(model));
  for (Index t = 0; t < y.cols(); ++t) {
    filter.update(t, y.col(t).data());
    filter.predict(t);
  }
  return filter.state.loglike();
}

}  // namespace tvpkit

#include "tvpkit/linear/information_smoother.hpp"

#include <cmath>
#include <string>

#include "tvpkit/cholesky.hpp"
#include "tvpkit/errors.hpp"
#include "tvpkit/parallel.hpp"

namespace tvpkit {
namespace {

[[noreturn]] void refuse(const std::string& cause) {
  throw std::invalid_argument("the information smoother cannot be used because " + cause +
                              "; method='kalman' can");
}

SquareRootInformation initial_information(const LinearModel& model) {
  const Index n = model.states();
  std::vector<Index> proper;
  for (Index i = 0; i < n; ++i) {
    if (!model.diffuse[i]) proper.push_back(i);
  }
  const auto count = static_cast<Index>(proper.size());
  const Ldl ldl(submatrix(MatrixView(model.initial_cov.data(), n, n), proper));
  const Matrix whitening = solve_lower(ldl.lower, Matrix::Identity(count, count));
  SquareRootInformation information(n);
  for (Index i = 0; i < count; ++i) {
    if (ldl.pivots[i] == 0) refuse("the initial covariance is singular");
    Vector row = Vector::Zero(n + 1);
    for (Index j = 0; j <= i; ++j) row[proper[j]] = whitening(i, j) / std::sqrt(ldl.pivots[i]);
    row[n] = -dot(row.data(), model.initial_mean.data(), n);
    information.add(row.data());
  }
  return information;
}

void observe(ScalarObservations& observations, const MatrixView& y, Index t,
             SquareRootInformation& information) {
  const Index n = information.unknowns();
  Vector row(n + 1);
  observations.for_each(t, y.col(t).data(), [&](const ScalarObservation& observation) {
    if (observation.variance == 0) refuse("obs_cov is singular" + in_period(t));
    row << VectorView(observation.design, n), -observation.value;
    row /= std::sqrt(observation.variance);
    information.add(row.data());
  });
}

// From information on a, that on b, where a = map (w, b, 1) and w ~ N(0, I) is integrated out.
SquareRootInformation move_information(const SquareRootInformation& from, const Matrix& map) {
  const Index n = from.unknowns();
  const Index noises = map.cols() - n - 1;
  Matrix rows = product(map.transpose(), from.rows().topRows(n));
  rows.bottomRows(1) += from.rows().bottomRows(1);
  SquareRootInformation joint(noises + n);
  for (Index j = 0; j < noises; ++j) joint.add_standard_normal(j);
  for (Index i = 0; i < n; ++i) joint.add(&rows(0, i));
  rows = joint.rows().bottomRightCorner(n + 1, n);
  SquareRootInformation to(n);
  for (Index i = 0; i < n; ++i) to.add(&rows(0, i));
  heartbeat();
  return to;
}

// a_{t+1} = map (w, a_t, 1)
Matrix forward_map(const LinearModel& model, Index t) {
  const Matrix noise =
      product(model.selection.matrix(t), semidefinite_factor(model.state_cov.transposed(t)));
  Matrix map(model.states(), noise.cols() + model.states() + 1);
  map.leftCols(noise.cols()) = noise;
  map.middleCols(noise.cols(), model.states()) = model.transition.matrix(t);
  map.rightCols(1) = model.state_intercept.vector(t);
  return map;
}

// a_t = map (w, a_{t+1}, 1)
Matrix backward_map(const LinearModel& model, Index t) {
  const Index n = model.states();
  const std::optional<Matrix> undo = inverse(model.transition.matrix(t));
  if (!undo) refuse("the transition is singular" + in_period(t));
  Matrix map = -product(*undo, forward_map(model, t));
  map.middleCols(map.cols() - n - 1, n) = *undo;
  return map;
}

}  // namespace

double smooth_information(const LinearModel& model, const MatrixView& y,
                          const MomentSeries& states) {
  const Index n = model.states();
  const Index periods = y.cols();
  model.require_periods(periods);
  ScalarObservations observations(model);
  KalmanFilter kalman(model, FilterState(model));  // for the likelihood and the rank alone

  std::vector<SquareRootInformation> forward{initial_information(model)};
  for (Index t = 0; t < periods; ++t) {
    observe(observations, y, t, forward[t]);
    kalman.update(t, y.col(t).data());
    if (t + 1 == periods) break;
    forward.push_back(move_information(forward[t], backward_map(model, t)));
    kalman.predict(t);
  }
  if (!kalman.state.information.is_complete()) refuse("the data do not identify every state");

  SquareRootInformation backward(n);  // from the periods after t
  for (Index t = periods - 1; t >= 0; --t) {
    Matrix rows = backward.rows();
    for (Index i = 0; i < n; ++i) forward[t].add(&rows(0, i));
    const Matrix map = forward[t].basis().map;
    if (!forward[t].is_complete() || !map.allFinite() || !forward[t].rows().allFinite()) {
      refuse("the information overflows" + in_period(t));
    }
    states.mean(t) = map.col(n).head(n);
    states.cov(t) = outer_square(map.topLeftCorner(n, n));
    observe(observations, y, t, backward);
    if (t > 0) backward = move_information(backward, forward_map(model, t - 1));
  }
  return kalman.state.loglike();
}

}  // namespace tvpkit

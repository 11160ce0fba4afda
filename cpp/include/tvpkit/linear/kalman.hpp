// The Kalman filter with an exact diffuse start.
//
// The unknown part x of the first state is carried as a regression (de Jong 1991): given x the
// state is N(X (x, 1), P), and an ordinary filter updates X and P. What the data say about x is
// kept in square-root information form, so nothing is squared while x is poorly determined. Once
// the uncertainty about x is no larger than a multiple of P, it is folded into P and only the
// plain covariance filter is left. A vague proper start is treated in the same way.
#pragma once

#include <vector>

#include "tvpkit/linear/model.hpp"
#include "tvpkit/linear/scalar_observations.hpp"
#include "tvpkit/linear/square_root_information.hpp"

namespace tvpkit {

// What the smoother needs of the filter's updates.
struct FilterTape {
  // A change of unknowns: (x before, 1) = map (x after, 1).
  struct Change {
    Index period;
    Index updates;         // how many came before it
    bool between_periods;  // after the prediction from `period`, or else among its updates
    Matrix map;
    Matrix folded;  // where x, by then N(0, I), was folded into P: its loadings, n x d
  };
  // For each scalar update: z (n), the gain (n), 1 / F, and the error's row (d + 1).
  std::vector<double> updates;
  Index update_count = 0;
  std::vector<Change> changes;
  // For each period: the updates so far, then X (n x (d + 1)) and P (n x n) after them.
  std::vector<Index> period_ends;
  std::vector<double> means;
  double* covariances = nullptr;  // the caller's memory, for all the periods
};

// Everything that the filter has learnt, which is all it takes to carry on.
struct FilterState {
  explicit FilterState(const LinearModel& model);

  Matrix mean;  // X: padded(n) x (d + 1)
  Matrix cov;   // P: padded(n) x n
  SquareRootInformation information;
  // n x (d + 1): the largest terms that updates have summed into X while x was not identified.
  Matrix mean_terms;
  Index periods = 0;
  Index next_review = 0;  // of whether x can be folded in
  bool recentred = false;
  // Parts of -2 log likelihood. The variances are multiplied up, as a log a period would be slow.
  double deviance = 0;
  double variance_product = 1;
  Index observations = 0;
  // The equations that error-free observations put on x, and the unknowns they removed.
  std::vector<Vector> constraints;
  std::vector<Index> eliminated;

  [[nodiscard]] Index states() const { return cov.cols(); }
  [[nodiscard]] Index unknowns() const { return information.unknowns(); }
  // Durbin and Koopman's diffuse log likelihood.
  [[nodiscard]] double loglike() const;
};

class KalmanFilter {
 public:
  KalmanFilter(const LinearModel& model, FilterState start, FilterTape* tape = nullptr);

  // Uses y_t. `errors`, if given, receives the standardised prediction errors of its elements.
  void update(Index t, const double* y, double* errors = nullptr);
  // Moves from period t to t + 1.
  void predict(Index t);

  FilterState state;

 private:
  double update(Index t, const ScalarObservation& observation);
  double update_unknowns(const ScalarObservation& observation, double inverse_sd);
  double impose(Index t, const ScalarObservation& observation);
  void write_error_row(const ScalarObservation& observation);
  void apply_transition();
  void restart_diffuse(Index t);
  void review_unknowns(Index t);
  void clear_known_states();

  const LinearModel* model_;
  FilterTape* tape_;
  ScalarObservations observations_;
  StateEquation equation_;
  Index heartbeat_interval_;
  Vector gain_;         // P z / F, padded
  Vector error_row_;    // the prediction error is error_row' (x, 1)
  Vector error_terms_;  // the size of the terms in it
  Vector state_terms_;  // the size of the terms in the diagonal of P
  Matrix work_;
  Matrix moved_;
};

double loglike(const LinearModel& model, const MatrixView& y);

}  // namespace tvpkit

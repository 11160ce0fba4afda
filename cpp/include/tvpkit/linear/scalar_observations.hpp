// One period's observed elements as scalar equations with independent errors (Koopman and Durbin
// 2000): with H = L D L' over those elements, L^-1 (y - d) = L^-1 Z a + N(0, D).
#pragma once

#include <cmath>
#include <vector>

#include "tvpkit/linear/model.hpp"

namespace tvpkit {

struct ScalarObservation {
  const double* design;  // (n)
  double value;          // less its intercept
  double variance;
  double size;    // of the terms that were summed into `value`
  Index element;  // of y_t
};

class ScalarObservations {
 public:
  explicit ScalarObservations(const LinearModel& model);

  // Calls visit(observation) for each element of the p-vector y that is not NaN.
  template <class Visit>
  void for_each(Index t, const double* y, const Visit& visit) {
    const Index p = model_->observations();
    const double* intercept = model_->obs_intercept.at(t);
    const double* design = model_->design.at(t);
    const double* cov = model_->obs_cov.at(t);
    if (!diagonal_) decorrelate(t, y);
    for (Index i = 0, row = 0; i < p; ++i) {
      if (std::isnan(y[i])) continue;
      visit(diagonal_ ? ScalarObservation{design + i * model_->states(), y[i] - intercept[i],
                                          cov[i * (p + 1)], std::abs(y[i]), i}
                      : ScalarObservation{&designs_(0, row), values_[row], variances_[row],
                                          sizes_[row], i});
      ++row;
    }
  }

  // Whether some combination of the observations can be free of error.
  [[nodiscard]] bool may_be_exact() const { return may_be_exact_; }

 private:
  void decorrelate(Index t, const double* y);

  const LinearModel* model_;
  bool diagonal_ = true;
  bool may_be_exact_ = false;
  std::vector<Index> observed_;  // the elements that `lower_` is for
  Matrix lower_;
  Matrix designs_;  // n x observed
  Vector values_;
  Vector sizes_;
  Vector variances_;
};

// The part of a symmetric matrix in these rows and columns.
Matrix submatrix(const MatrixView& symmetric, const std::vector<Index>& indices);

}  // namespace tvpkit

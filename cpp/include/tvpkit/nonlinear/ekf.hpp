// The extended Kalman filter and smoother. The model's conditional means are linearised by central
// differences, and its conditional covariances are taken at the point of linearisation.
#pragma once

#include <vector>

#include "tvpkit/nonlinear/model.hpp"

namespace tvpkit {

struct Gaussian {
  Vector mean;
  Matrix cov;
};

// Each vector is indexed by the period, from 0.
class ExtendedKalman {
 public:
  explicit ExtendedKalman(ModelView& view);

  [[nodiscard]] std::vector<Gaussian> smoothed() const;
  // Period t given the data up to t - steps.
  [[nodiscard]] std::vector<Gaussian> ahead(Index steps);

  std::vector<Gaussian> predicted;
  std::vector<Gaussian> filtered;
  double loglike = 0;

 private:
  Gaussian predict(Index t, const Gaussian& previous, Matrix& cross_cov);
  Gaussian update(Index t, const Gaussian& prior);

  ModelView& view_;
  std::vector<Matrix> cross_covs_;  // Cov(state t, state t - 1 | the data up to t - 1)
};

}  // namespace tvpkit

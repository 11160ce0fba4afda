// The Gibbs sweep of the TVP-VAR with stochastic volatility (Nakajima 2011, section 4.2):
//
//   y_t = (I_k (x) x_t') b_t + A_t^-1 diag(exp(h_t / 2)) e_t,   e_t ~ N(0, I_k),
//
// where x_t = (1, y_{t-1}', ..., y_{t-lags}')', and b_t, h_t and the free elements a_t of the unit
// lower-triangular A_t are random walks.
#pragma once

#include <vector>

#include "tvpkit/sampling/chains.hpp"
#include "tvpkit/tvp/drifting_coefficients.hpp"
#include "tvpkit/volatility/log_variance.hpp"

namespace tvpkit {

struct VarData {
  Matrix series;  // k x (lags + T)
  Index lags = 1;
  bool intercept = true;
  // (k). The model and its prior are those of series - centre; reported intercepts are for
  // the series themselves. Zero without an intercept.
  Vector centre;
};

struct VarPrior {
  DriftPrior coef;
  std::vector<DriftPrior> a;                 // rows 2, ..., k of A_t
  std::vector<RandomWalkVolatilityPrior> h;  // (k)
};

class VarSampler : public Sampler {
 public:
  VarSampler(const VarData& data, const VarPrior& prior);

  [[nodiscard]] std::unique_ptr<Sampler> clone() const override;
  std::vector<Block> blocks() override;
  void start(Generator& rng) override;
  void sweep(Generator& rng) override;
  void report(double* draw) const override;

 private:
  void update_noise();
  void update_residuals();
  void update_shocks();
  void draw_coefficients(Generator& rng);
  void rescale_coefficients(Generator& rng);
  void draw_relations(Generator& rng);
  void draw_volatilities(Generator& rng);

  Index k_;
  Index periods_;
  VarData data_;
  Matrix y_;          // k x T
  Matrix x_;          // m x T
  Matrix x_by_time_;  // T x m
  std::vector<RandomWalkVolatilityPrior> h_prior_;

  // The state.
  DriftingCoefficients coef_;
  Matrix a_;  // k (k - 1) / 2 x T, by rows of A_t
  Vector a_variances_;
  Matrix h_;  // k x T
  Vector h_variances_;

  // Functions of the state, and workspaces. Those that are T x k have time running fastest.
  Matrix sds_;           // T x k: exp(h_t / 2)
  Matrix precisions_;    // T x k: exp(-h_t)
  Matrix a_by_time_;     // T x k (k - 1) / 2
  Matrix noise_factor_;  // k^2 x T: A_t^-1 diag(exp(h_t / 2))
  Matrix residuals_;     // T x k: y_t - X_t b_t
  Matrix shocks_;        // T x k: A_t times the residuals
  std::vector<DriftingCoefficients> rows_;
  VolatilitySteps volatility_;
  EquationFit fit_;
};

}  // namespace tvpkit

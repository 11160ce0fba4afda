// Joint draws of drifting regression coefficients, by mean correction (Durbin and Koopman 2002):
//
//   y_t = (I_k (x) x_t') b_t + C_t e_t,   e_t ~ N(0, I_k),
//   b_{t+1} = M b_t + u_t,                u_t ~ N(0, Q),   b_1 ~ N(mean, P_1).
//
// With n = k m coefficients and M = I a draw costs O(T k n^2), and nothing of size n x n is stored
// or factorised a period. An M that is not a multiple of I adds O(T n^3).
#pragma once

#include "tvpkit/linear/covariance.hpp"
#include "tvpkit/random/generator.hpp"
#include "tvpkit/types.hpp"

namespace tvpkit {

// k equations on the same m regressors. A period with a NaN in y_t is unobserved.
struct Equations {
  const Matrix& y;             // k x T
  const Matrix& x;             // m x T
  const Matrix& noise_factor;  // k^2 x T: the lower-triangular C_t, by columns
};

struct StateLaw {
  Vector initial_mean;  // (n)
  Covariance initial;
  Covariance drift;
  Matrix transition;  // n x n; empty for the identity
};

class SimulationSmoother {
 public:
  // Writes a draw of b_1, ..., b_T given y to the n x T `path`.
  void draw(Generator& rng, const Equations& data, const StateLaw& law, Matrix& path);

 private:
  // Returns false, and does nothing, unless there is one equation with independent random walks.
  bool try_one_equation(Generator& rng, const Equations& data, const StateLaw& law, Matrix& path);
  template <int Packets>
  void draw_narrow(Generator& rng, const Equations& data, const StateLaw& law, Matrix& path);
  void draw_wide(Generator& rng, const Equations& data, const StateLaw& law, Matrix& path);
  [[noreturn]] static void fail_on_forecast_variance(Index t);
  template <int K>
  void filter(const Equations& data, const StateLaw& law, const Matrix& shocks);
  template <int K>
  void accumulate_scores(const Equations& data, const StateLaw& law);
  void apply_transition(const StateLaw& law);
  void project(const double* x, Index m);

  // With F_t = L_t L_t' the covariance of the forecast error v_t. Rows are padded to whole packets.
  Matrix covariance_;       // P_t
  Matrix padded_drift_;     // Q, where it is dense
  Matrix projected_;        // P_t X_t'
  Vector state_;            // the simulated state plus the filter's correction to it
  Matrix gains_;            // G_t = P_t X_t' L_t^-T, k columns a period
  Matrix error_factors_;    // k^2 x T: L_t, with its diagonal inverted
  Matrix whitened_errors_;  // k x T: L_t^-1 v_t
  Matrix noise_;            // k x T: the simulated e_t
  Matrix scores_;           // n x T: r_{t-1}
  Vector flat_;             // the narrow draw's regressors and normals
  bool scalar_transition_ = false;
  Vector moved_;       // a vector times M or M'
  Matrix half_moved_;  // M P_t
};

}  // namespace tvpkit

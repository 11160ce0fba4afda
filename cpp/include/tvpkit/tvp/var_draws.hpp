// A view of stored TVP-VAR draws, and the VAR that one of them implies at one date.
#pragma once

#include <vector>

#include "tvpkit/tvp/relations.hpp"
#include "tvpkit/types.hpp"

namespace tvpkit {

// The regressors are a constant where first_lag is 1, then the lags, then the exogenous variables.
struct VarDraws {
  const double* coef;  // (draw, time, equation, regressor)
  const double* a;     // (draw, time, pair)
  const double* h;     // (draw, time, variable)
  Index count;
  Index periods;
  Index k;
  Index regressors;
  Index first_lag;
  Index lags;

  [[nodiscard]] Index exogenous() const { return regressors - first_lag - k * lags; }
  [[nodiscard]] const double* coef_at(Index draw, Index t) const {
    return coef + (draw * periods + t) * k * regressors;
  }
  [[nodiscard]] const double* a_at(Index draw, Index t) const {
    return a + (draw * periods + t) * pairs_before(k);
  }
  [[nodiscard]] const double* h_at(Index draw, Index t) const {
    return h + (draw * periods + t) * k;
  }

  // Writes A_t^-1 diag(exp(h_t / 2)), the Cholesky factor of the residual covariance, k x k.
  void write_impact(Index draw, Index t, double* out) const;
  // out += the lag coefficients of period t times the columns before `now`, in a k-row array.
  void add_lags(Index draw, Index t, const double* now, double* out) const;
  // out += the intercept and the exogenous variables' part. `exog` has a column a period.
  void add_deterministic(Index draw, Index t, const Matrix& exog, double* out) const;
  // Writes the standardised structural shocks of period t. `series` is k x (lags + T).
  void write_shocks(Index draw, Index t, const Matrix& series, const Matrix& exog,
                    double* out) const;
  // Turns residuals of period t into standardised shocks, in place.
  void standardise(Index draw, Index t, double* residuals) const;

  // The largest modulus among the roots of the companion matrix, to about 1e-8.
  [[nodiscard]] double largest_root(Index draw, Index t) const;
  // Whether it exceeds 1, which takes much less work to tell.
  [[nodiscard]] bool is_explosive(Index draw, Index t) const;
};

// The data of a fit, with each draw's values for those that are missing.
struct VarSample {
  Matrix series;                    // k x (lags + T), NaN where missing
  Matrix exog;                      // a column for each of the T periods
  const double* imputed = nullptr;  // (draw, gap), in the order of `series`

  [[nodiscard]] Matrix completed(Index draw) const;
};

// The positions of the NaN elements, in storage order.
std::vector<Index> gaps_in(const Matrix& series);

}  // namespace tvpkit

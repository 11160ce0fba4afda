// The VAR of one date, whatever estimated it.
#pragma once

#include "tvpkit/analysis/relations.hpp"
#include "tvpkit/types.hpp"

namespace tvpkit {

// The regressors are a constant where first_lag is 1, then the lags, then the exogenous variables.
struct VarShape {
  Index k;
  Index regressors;
  Index first_lag;
  Index lags;

  [[nodiscard]] Index exogenous() const { return regressors - first_lag - k * lags; }
};

// A view. The residual covariance is A^-1 diag(exp(h)) A^-T, as any covariance can be written.
struct DatedVar : VarShape {
  const double* coef;  // (equation, regressor)
  const double* a;     // (pair)
  const double* h;     // (variable)

  // Writes A^-1 diag(exp(h / 2)), the Cholesky factor of the residual covariance, k x k.
  void write_impact(double* out) const;
  // out += the lag coefficients times the columns before `now`, in a k-row array.
  void add_lags(const double* now, double* out) const;
  // out += the intercept and the exogenous variables' part. `exog` has a column a period.
  void add_deterministic(const Matrix& exog, Index t, double* out) const;
  // Writes the standardised recursive shocks of period t. `series` is k x (lags + T).
  void write_shocks(const Matrix& series, const Matrix& exog, Index t, double* out) const;
  // Turns residuals into standardised shocks, in place.
  void standardise(double* residuals) const;

  [[nodiscard]] Matrix transposed_companion() const;
  // The largest modulus among the roots of the companion matrix, to about 1e-8.
  [[nodiscard]] double largest_root() const;
  // Whether it exceeds 1, which takes much less work to tell.
  [[nodiscard]] bool is_explosive() const;
};

// Writes the a and h of the covariance with this Cholesky factor.
void split_factor(const Matrix& factor, double* a, double* h);

}  // namespace tvpkit

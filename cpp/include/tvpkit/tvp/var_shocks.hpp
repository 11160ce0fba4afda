// A VAR's residuals and shocks, kept in step with each other while the coefficients move.
#pragma once

#include "tvpkit/tvp/walk_steps.hpp"

namespace tvpkit {

class VarShocks {
 public:
  VarShocks(Index periods, Index k);

  // All are T x k.
  Matrix residuals;   // y_t - X_t b_t
  Matrix values;      // A_t times the residuals
  Matrix sds;         // of those
  Matrix precisions;  // 1 / sds^2

  // `h` is k x T, and so are the `factors` of t shocks, or else empty.
  void set_volatilities(const Matrix& h, const Matrix& factors);
  // Each of these also brings `values` up to date. `a` has A_t's free elements in each column.
  void set_recursive(const Matrix& a);
  void set_dense(const Matrix& relations);
  void update_values() { write_shocks(residuals, values); }
  void write_shocks(const Matrix& errors, Matrix& shocks) const;
  // The precision of the residuals, averaged over some evenly spaced periods.
  [[nodiscard]] Matrix mean_precision() const;

  // The equation in the number that adds `direction` times itself to each period's fitted values.
  // Once its residuals have moved, follow() moves the VAR's.
  EquationFit& aim(const Vector& direction);
  void follow();

 private:
  Matrix a_;      // T x k (k - 1) / 2
  Matrix dense_;  // k x k, or empty
  Vector direction_;
  Index first_ = 0;  // the first shock that the direction enters
  Matrix effects_;   // T x k: A_t times the direction
  EquationFit fit_;
  Array aimed_residuals_;
};

}  // namespace tvpkit

// Identification: from the VAR of one date to the impact of its shocks. A scheme is a subclass.
#pragma once

#include "tvpkit/analysis/bands.hpp"
#include "tvpkit/analysis/dated_var.hpp"

namespace tvpkit {

// What a scheme is given. Responses are k x k (step + 1): by step, column i is variable i's
// response to the k recursive shocks of one sd. They reach the scheme's last step at least.
struct ReducedForm {
  DatedVar var;
  Index draw;
  const Matrix& frozen;    // with the coefficients of the date
  const Matrix& drifting;  // with those of the dates that follow
};

class Identification {
 public:
  virtual ~Identification() = default;
  // How many shocks it identifies in a VAR of this shape. Throws if it does not suit that.
  [[nodiscard]] virtual Index shocks(const VarShape& shape) const = 0;
  [[nodiscard]] virtual Index last_step() const { return 0; }
  // Writes k x shocks unit vectors, so that the impact is the Cholesky factor times `rotation`.
  // Returns false if the draw has none. Called from several threads at once.
  virtual bool rotate(const ReducedForm& form, Matrix& rotation, Tally& tally) const = 0;
  // Clears the rounding from responses that the scheme holds at zero: shocks x k (step + 1).
  virtual void clear_zeros(Index /*k*/, Matrix& /*responses*/) const {}
};

// Makes column `count` of `basis` a unit vector orthogonal to those before it. Returns the share of
// its square that was left, which is 0 where it cannot be done.
double extend_basis(Matrix& basis, Index count);

}  // namespace tvpkit

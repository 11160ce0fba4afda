// Where the VAR of one date would settle if its parameters stopped drifting.
#pragma once

#include <vector>

#include "tvpkit/analysis/identification.hpp"
#include "tvpkit/analysis/var_paths.hpp"

namespace tvpkit {

// Blanchard and Quah (1989): the sum of all the frozen responses is lower triangular, with a
// positive diagonal. It has a meaning only for draws that are stable.
class LongRun : public Identification {
 public:
  [[nodiscard]] Index shocks(const VarShape& shape) const override { return shape.k; }
  bool rotate(const ReducedForm& form, Matrix& rotation, Tally& tally) const override;
};

// Slices (date), each of (variable). Explosive draws are left out.
// The mean, with the exogenous variables held at column t of `exog`.
Slices local_means(const VarPaths& paths, const std::vector<Index>& dates, const Matrix& exog);
// The share of the variance around that mean which can be forecast `horizon` steps ahead (Cogley,
// Primiceri and Sargent 2010).
Slices persistence(const VarPaths& paths, const std::vector<Index>& dates, Index horizon);

}  // namespace tvpkit

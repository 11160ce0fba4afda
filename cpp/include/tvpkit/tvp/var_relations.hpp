// The free elements of a VAR's A_t. Row i is a regression of residual i on minus those before it.
#pragma once

#include <vector>

#include "tvpkit/tvp/shrinkage.hpp"
#include "tvpkit/tvp/var_coefficients.hpp"
#include "tvpkit/tvp/walk_steps.hpp"

namespace tvpkit {

class VarRelations {
 public:
  // The priors are those of rows 2, ..., k, all of one kind. With none, `path` stays zero.
  VarRelations(Index k, const std::vector<DriftPrior>& priors, ShrinkagePrior shrinkage_prior,
               Index periods);

  // The state: all the rows, end to end. What the model does not have is empty.
  Matrix path;  // k (k - 1) / 2 x T
  Vector level;
  Vector variances;
  Matrix covariance;  // block diagonal
  Shrinkage shrinkage;

  void start(Generator& rng);
  // The residuals, and the shocks' sds and precisions, are T x k.
  void draw(Generator& rng, const Matrix& residuals, const Matrix& sds, const Matrix& precisions);

 private:
  VarCoefficients& load_row(Index i);
  void store_row(Index i);
  void rescale_values(Generator& rng, const Matrix& residuals, const Matrix& precisions);

  std::vector<VarCoefficients> rows_;  // workspaces
  WalkSteps steps_;
  Regressors x_;
  EquationFit fit_;
};

}  // namespace tvpkit

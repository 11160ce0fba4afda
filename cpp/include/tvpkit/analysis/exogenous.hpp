// A change in an exogenous regressor, in place of a shock.
#pragma once

#include "tvpkit/analysis/identification.hpp"
#include "tvpkit/errors.hpp"

namespace tvpkit {

// Each regressor rises by 1 for one period, so its impact is its coefficients. The "rotation" is
// the recursive shocks that have the same impact. It is not of unit length, so it suits responses
// at ShockSize::kDate, and no decomposition.
class ExogenousImpulses : public Identification {
 public:
  [[nodiscard]] Index shocks(const VarShape& shape) const override {
    require(shape.exogenous() > 0, "the VAR has no exogenous regressors");
    return shape.exogenous();
  }

  bool rotate(const ReducedForm& form, Matrix& rotation, Tally& /*tally*/) const override {
    const DatedVar& var = form.var;
    rotation = MatrixView(var.coef, var.regressors, var.k).bottomRows(var.exogenous()).transpose();
    for (Index j = 0; j < rotation.cols(); ++j) var.standardise(&rotation(0, j));
    return true;
  }
};

}  // namespace tvpkit

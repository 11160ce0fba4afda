// For the bindings of an estimator's paths.
#pragma once

#include "convert.hpp"
#include "tvpkit/analysis/var_paths.hpp"

namespace tvpkit::bindings {

// The shape of a VAR with these (..., equation, regressor) coefficients.
VarShape var_shape(const Input& coef, Index first_lag, Index lags);

}  // namespace tvpkit::bindings

// Least squares in a rolling window.
#pragma once

#include <optional>

#include "tvpkit/types.hpp"

namespace tvpkit {

// A row of the data that the rows before it determine, within the window of that number.
struct Dependence {
  Index window;
  Index row;
};

// A column of `data` holds a period's regressors, of which the first is a constant, and then its k
// responses. For each window, writes the (equation, regressor) coefficients and the unbiased
// residual covariance. It stops at the first window that is singular.
std::optional<Dependence> rolling_least_squares(const Matrix& data, Index k, Index window,
                                                double* coef, double* covariances);

}  // namespace tvpkit

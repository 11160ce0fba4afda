// Symmetric matrices and their triangular factors.
#pragma once

#include "tvpkit/types.hpp"

namespace tvpkit {

// The lower-triangular L with L L' = matrix. Throws a NumericalError that names `what`.
Matrix cholesky(const Matrix& matrix, const char* what);

// factor * factor', exactly symmetric.
Matrix outer_square(const Matrix& factor);

}  // namespace tvpkit

// Factorisations of small dense matrices. No test in them depends on the units of a variable.
#pragma once

#include <cmath>
#include <optional>

#include "tvpkit/products.hpp"
#include "tvpkit/types.hpp"

namespace tvpkit {

// A sum that has cancelled to this fraction of its terms is zero but for rounding.
inline constexpr double kRounding = 1e-12;

inline double unless_rounding(double sum, double size_of_terms) {
  return std::abs(sum) <= kRounding * size_of_terms ? 0 : sum;
}

// a * b, with exact zeros where the terms cancel.
Matrix product_without_rounding(const MatrixIn& a, const MatrixIn& b);

// The lower-triangular L with L L' = matrix. Throws a NumericalError that names `what`.
Matrix cholesky(const MatrixIn& matrix, const char* what);

// matrix = L diag(pivots) L' for a positive semidefinite matrix, with L unit lower triangular.
// A variable that the ones before it determine gets a pivot of exactly zero.
struct Ldl {
  explicit Ldl(const MatrixIn& matrix);
  Matrix lower;
  Vector pivots;
};

// An n x rank matrix F with F F' = matrix, for a positive semidefinite matrix.
Matrix semidefinite_factor(const MatrixIn& matrix);

// lower^-1 * right
Matrix solve_lower(const MatrixIn& lower, Matrix right);

// Empty where the matrix is singular to rounding.
std::optional<Matrix> inverse(const MatrixIn& matrix);

}  // namespace tvpkit

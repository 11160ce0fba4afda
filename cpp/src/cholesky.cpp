#include "tvpkit/cholesky.hpp"

#include <cmath>

#include "tvpkit/errors.hpp"
#include "tvpkit/vector_math.hpp"

namespace tvpkit {

Matrix product_without_rounding(const MatrixIn& a, const MatrixIn& b) {
  Matrix out = product(a, b);
  const Matrix terms = product(a.cwiseAbs(), b.cwiseAbs());
  for (Index i = 0; i < out.size(); ++i) out(i) = unless_rounding(out(i), terms(i));
  return out;
}

Matrix cholesky(const MatrixIn& matrix, const char* what) {
  const Index n = matrix.rows();
  Matrix lower = matrix;
  for (Index j = 0; j < n; ++j) {
    add_product_transposed(lower.block(j, j, n - j, 1), lower.block(j, 0, n - j, j),
                           lower.block(j, 0, 1, j), -1);
    if (!(lower(j, j) > 0 && lower(j, j) < kInfinity)) {
      throw NumericalError(std::string(what) + " is not positive definite");
    }
    lower.col(j).head(j).setZero();
    lower.col(j).tail(n - j) *= 1 / std::sqrt(lower(j, j));
  }
  return lower;
}

Ldl::Ldl(const MatrixIn& matrix) : lower(matrix), pivots(matrix.rows()) {
  const Index n = matrix.rows();
  for (Index j = 0; j < n; ++j) {
    for (Index l = 0; l < j; ++l) {
      add_scaled(&lower(j, j), -pivots[l] * lower(j, l), &lower(j, l), n - j);
    }
    pivots[j] = lower(j, j) > kRounding * matrix(j, j) ? lower(j, j) : 0;
    lower.col(j).head(j).setZero();
    lower.col(j) *= pivots[j] > 0 ? 1 / pivots[j] : 0;
    lower(j, j) = 1;
  }
}

// Pivots on the variable with the largest share of its variance left, which reveals the rank.
Matrix semidefinite_factor(const MatrixIn& matrix) {
  const Index n = matrix.rows();
  Matrix rest = matrix;
  Matrix factor(n, n);
  Index rank = 0;
  for (; rank < n; ++rank) {
    Index pivot = -1;
    double largest = kRounding;
    for (Index i = 0; i < n; ++i) {
      if (matrix(i, i) > 0 && rest(i, i) > largest * matrix(i, i)) {
        largest = rest(i, i) / matrix(i, i);
        pivot = i;
      }
    }
    if (pivot < 0) break;
    factor.col(rank) = rest.col(pivot) / std::sqrt(rest(pivot, pivot));
    add_product_transposed(rest, factor.col(rank), factor.col(rank), -1);
  }
  return factor.leftCols(rank);
}

Matrix solve_lower(const MatrixIn& lower, Matrix right) {
  const Index n = lower.rows();
  for (Index c = 0; c < right.cols(); ++c) {
    double* x = right.data() + c * n;
    for (Index j = 0; j < n; ++j) {
      x[j] /= lower(j, j);
      add_scaled(x + j + 1, -x[j], lower.col(j).data() + j + 1, n - j - 1);
    }
  }
  return right;
}

// Gauss-Jordan on columns. `terms` bounds what has been summed into each entry.
std::optional<Matrix> inverse(const MatrixIn& matrix) {
  const Index n = matrix.rows();
  Matrix work(2 * n, n);
  work << matrix, Matrix::Identity(n, n);
  Matrix terms = matrix.cwiseAbs();
  for (Index j = 0; j < n; ++j) {
    Index pivot = -1;
    double largest = 0;
    for (Index c = j; c < n; ++c) {
      const double size = std::abs(work(j, c));
      if (size > largest && size > kRounding * terms(j, c)) {
        largest = size;
        pivot = c;
      }
    }
    if (pivot < 0) return std::nullopt;
    work.col(j).swap(work.col(pivot));
    terms.col(j).swap(terms.col(pivot));
    terms.col(j) /= largest;
    work.col(j) *= 1 / work(j, j);
    for (Index c = 0; c < n; ++c) {
      if (c == j) continue;
      add_scaled(&terms(0, c), std::abs(work(j, c)), &terms(0, j), n);
      add_scaled(&work(0, c), -work(j, c), &work(0, j), 2 * n);
    }
  }
  return work.bottomRows(n);
}

}  // namespace tvpkit

#pragma once

#include "tvpkit/random/generator.hpp"
#include "tvpkit/types.hpp"

namespace tvpkit {

// A diagonal or dense covariance, ready to multiply by and to draw from. A variable may have
// zero variance; the others must have a positive-definite covariance.
class Covariance {
 public:
  void set_diagonal(const Vector& variances);
  // `what` names the matrix if it cannot be factorised.
  void set(const Matrix& covariance, const char* what);

  [[nodiscard]] bool is_diagonal() const { return dense_.size() == 0; }
  [[nodiscard]] const Vector& variances() const { return variances_; }
  [[nodiscard]] const Matrix& dense() const { return dense_; }

  // Fills each column with a draw from N(0, covariance).
  void draw(Generator& rng, MatrixSpan out) const;
  // out += covariance * columns
  void add_product(const MatrixView& columns, MatrixSpan out) const;
  // Adds the covariance to the top left corner of `matrix`.
  void add_to(Matrix& matrix) const;

 private:
  Vector variances_;
  Vector sds_;
  Matrix dense_;   // empty when diagonal
  Matrix factor_;  // lower triangular
};

}  // namespace tvpkit

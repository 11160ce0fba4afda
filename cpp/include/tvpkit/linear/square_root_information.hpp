// What is known of d unknowns x, as a least-squares problem that Givens rotations keep in
// triangular form: the log density is -|U x + b|^2 / 2. It may start from no information at all.
#pragma once

#include "tvpkit/types.hpp"

namespace tvpkit {

// x = map (z, 1) for z ~ N(0, I), except that the elements of z marked `free` have a flat prior.
struct Basis {
  Matrix map;  // (d + 1) x (d + 1), with last row (0, ..., 0, 1)
  Eigen::Array<bool, Eigen::Dynamic, 1> free;
};

class SquareRootInformation {
 public:
  explicit SquareRootInformation(Index unknowns = 0);

  [[nodiscard]] Index unknowns() const { return rows_.cols(); }
  [[nodiscard]] bool is_complete() const { return rank_ == unknowns(); }
  // Column j is row j of (U, b). It is zero until something identifies x_j.
  [[nodiscard]] const Matrix& rows() const { return rows_; }

  // Adds the equation row' (x, 1) ~ N(0, 1), and uses up `row`. Returns its standardised
  // prediction error, or NaN if it could not be predicted and so raised the rank.
  //
  // `terms`, where given, holds the size of the terms summed into each element of the row. The
  // rotations carry it along, and what is left of an element raises the rank only if it stands
  // clear of that rounding.
  double add(double* row, double* terms = nullptr);
  // Adds x_j ~ N(0, 1).
  void add_standard_normal(Index j);
  // Substitutes x_j = map' (x, 1), where map_j is 0. x_j lives on as an unused standard normal.
  // Returns the sum of squares that the remaining unknowns can no longer fit.
  double eliminate(Index j, const Vector& map);

  // log det(U' U) / 2, when complete.
  [[nodiscard]] double log_determinant() const;
  [[nodiscard]] Basis basis() const;

 private:
  Matrix rows_;
  Matrix terms_;  // laid out as rows_; only kept up while the rank is short
  Index rank_ = 0;
};

}  // namespace tvpkit

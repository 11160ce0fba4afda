#include "tvpkit/linear/square_root_information.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "tvpkit/cholesky.hpp"
#include "tvpkit/vector_math.hpp"

namespace tvpkit {
namespace {

// Rounding builds up over the periods, so a new direction must clear it by this much.
constexpr double kRankMargin = 100;

double hypotenuse(double a, double b) {
  const double squares = a * a + b * b;
  return squares > 1e-280 && squares < 1e280 ? std::sqrt(squares) : std::hypot(a, b);
}

}  // namespace

SquareRootInformation::SquareRootInformation(Index unknowns)
    : rows_(Matrix::Zero(unknowns + 1, unknowns)), terms_(rows_) {}

double SquareRootInformation::add(double* row, double* terms) {
  const Index d = unknowns();
  const bool careful = terms != nullptr && !is_complete();
  for (Index j = 0; j < d; ++j) {
    double* own = &rows_(0, j);
    if (careful && own[j] == 0) row[j] = unless_rounding(row[j], kRankMargin * terms[j]);
    if (row[j] == 0 && !(careful && own[j] != 0)) continue;
    if (own[j] == 0) {
      const double sign = std::copysign(1.0, row[j]);
      for (Index l = j; l <= d; ++l) own[l] = sign * row[l];
      for (Index l = j; l < d; ++l) terms_(l, j) = careful ? terms[l] : std::abs(row[l]);
      ++rank_;
      return kNaN;
    }
    const double pivot = hypotenuse(own[j], row[j]);
    const double c = own[j] * (1 / pivot);
    const double s = row[j] * (1 / pivot);
#pragma omp simd
    for (Index l = j + 1; l <= d; ++l) {
      const double kept = c * own[l] + s * row[l];
      row[l] = c * row[l] - s * own[l];
      own[l] = kept;
    }
    own[j] = pivot;
    if (!careful) continue;
    // Errors rotate with the rows, and the error in the angle leaks the pivot row into the other.
    for (Index l = j; l < d; ++l) {
      const double kept = hypotenuse(c * terms_(l, j), s * terms[l]);
      terms[l] = hypotenuse(c * terms[l], s * terms_(l, j));
      if (l > j) terms[l] = std::max(terms[l], terms[j] * std::abs(own[l]) / pivot);
      terms_(l, j) = kept;
    }
  }
  return row[d];
}

void SquareRootInformation::add_standard_normal(Index j) {
  Vector row = Vector::Unit(unknowns() + 1, j);
  add(row.data());
}

double SquareRootInformation::eliminate(Index j, const Vector& map) {
  SquareRootInformation old(unknowns());
  std::swap(*this, old);
  double squares = 0;
  for (Index i = 0; i < unknowns(); ++i) {
    Vector row = old.rows_.col(i) + old.rows_(j, i) * map;
    Vector terms = old.terms_.col(i) + old.terms_(j, i) * map.cwiseAbs();
    row[j] = 0;
    terms[j] = 0;
    const double error = add(row.data(), old.is_complete() ? nullptr : terms.data());
    if (!std::isnan(error)) squares += error * error;
  }
  add_standard_normal(j);
  return squares;
}

double SquareRootInformation::log_determinant() const {
  double sum = 0;
  for (Index j = 0; j < unknowns(); ++j) sum += std::log(rows_(j, j));
  return sum;
}

// Back substitution in U x + b = z, with x_j = z_j where row j is empty.
Basis SquareRootInformation::basis() const {
  const Index d = unknowns();
  Basis basis{Matrix::Identity(d + 1, d + 1), decltype(Basis::free)::Zero(d + 1)};
  for (Index c = 0; c <= d; ++c) {
    basis.free[c] = c < d && rows_(c, c) == 0;
    double* x = &basis.map(0, c);
    for (Index j = std::min(c, d - 1); j >= 0; --j) {
      if (rows_(j, j) == 0) continue;
      double sum = x[j] - dot(&rows_(j + 1, j), x + j + 1, c - j);
      if (basis.free[c]) {
        double terms = 0;
        for (Index l = j + 1; l <= c; ++l) terms += terms_(l, j) * std::abs(x[l]);
        sum = unless_rounding(sum, kRankMargin * terms);
      }
      x[j] = sum / rows_(j, j);
    }
  }
  return basis;
}

}  // namespace tvpkit

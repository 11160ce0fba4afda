#include "tvpkit/analysis/identification.hpp"

#include <cmath>

#include "tvpkit/vector_math.hpp"

namespace tvpkit {

double extend_basis(Matrix& basis, Index count) {
  const Index k = basis.rows();
  double* added = &basis(0, count);
  const double before = dot(added, added, k);
  double after = before;
  // A second pass mends the rounding of a first that cancelled most of the vector.
  for (int pass = 0; pass < 2 && (pass == 0 || after < 1e-4 * before); ++pass) {
    for (Index j = 0; j < count; ++j)
      add_scaled(added, -dot(added, &basis(0, j), k), &basis(0, j), k);
    after = dot(added, added, k);
  }
  if (after <= 1e-24 * before) return 0;
  const double inverse_length = 1 / std::sqrt(after);
  for (Index i = 0; i < k; ++i) added[i] *= inverse_length;
  return after / before;
}

}  // namespace tvpkit

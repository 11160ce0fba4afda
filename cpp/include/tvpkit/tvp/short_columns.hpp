// Loops over the periods of matrices that have a short column for each. A loop down such a column
// costs more than its arithmetic, so the length is made a constant where it is small.
#pragma once

#include "tvpkit/products.hpp"

namespace tvpkit {

struct Columns {
  const double* data;
  Index stride;
};

// out_t += scale * a_t' b_t, for `count` columns of length `rows`.
void add_dots(Index rows, Index count, Columns a, Columns b, double scale, double* out);

// out_t += scale * x_t' b_t, where the coefficients b_t are `stride` apart.
inline void add_fitted(const Matrix& x, const double* coefficients, Index stride, double scale,
                       double* out) {
  add_dots(x.rows(), x.cols(), {x.data(), x.rows()}, {coefficients, stride}, scale, out);
}

void write_transposed(const MatrixIn& from, MatrixOut to);

}  // namespace tvpkit

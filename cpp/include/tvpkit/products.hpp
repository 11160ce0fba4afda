// Dense matrix products. One register-blocked kernel serves them all: on the small matrices of
// state-space models it beats Eigen's, which packs its operands first and is slow to compile.
#pragma once

#include "tvpkit/types.hpp"

namespace tvpkit {

using MatrixIn = Eigen::Ref<const Matrix>;
using MatrixOut = Eigen::Ref<Matrix>;

// out += scale * a * b, and out += scale * a * b'. `out` must not overlap a or b.
void add_product(MatrixOut out, const MatrixIn& a, const MatrixIn& b, double scale = 1);
void add_product_transposed(MatrixOut out, const MatrixIn& a, const MatrixIn& b, double scale = 1);

// The same as add_product_transposed, at half the work, where `out` and a * b' are symmetric.
// The result is exactly symmetric.
void add_symmetric_product(MatrixOut out, const MatrixIn& a, const MatrixIn& b, double scale = 1);

Matrix product(const MatrixIn& a, const MatrixIn& b);
Matrix product_transposed(const MatrixIn& a, const MatrixIn& b);
// factor * factor'
Matrix outer_square(const MatrixIn& factor);
// map * symmetric * map'
Matrix sandwich(const MatrixIn& map, const MatrixIn& symmetric);

}  // namespace tvpkit

#include "tvpkit/linear/constant_coefficients.hpp"

#include "tvpkit/cholesky.hpp"
#include "tvpkit/errors.hpp"
#include "tvpkit/parallel.hpp"

namespace tvpkit {

// Period t adds W_t (x) x x' and (W_t y) (x) x, where W_t = (C_t C_t')^-1.
void Information::add(const Equations& data) {
  const Index k = data.y.rows();
  const Index m = data.x.rows();
  const Index periods = data.y.cols();
  Matrix weights(k * k, periods);
  Matrix weighted_y = Matrix::Zero(k, periods);
  Matrix root(k, k);
  for (Index t = 0; t < periods; ++t) {
    root.setIdentity();
    root = solve_lower(MatrixView(&data.noise_factor(0, t), k, k), std::move(root));
    for (Index j = 0; j < k; ++j) {
      for (Index i = 0; i < k; ++i) {
        weights(i + j * k, t) = dot(&root(0, i), &root(0, j), k);
        weighted_y(i, t) += weights(i + j * k, t) * data.y(j, t);
      }
    }
  }
  add_product_transposed(MatrixSpan(pull.data(), m, k), data.x, weighted_y);
  Matrix weighted_x(m, periods);
  Matrix block(m, m);
  for (Index j = 0; j < k; ++j) {
    for (Index i = j; i < k; ++i) {
      weighted_x = data.x * weights.row(i + j * k).asDiagonal();
      block.setZero();
      add_symmetric_product(block, weighted_x, data.x);
      precision.block(i * m, j * m, m, m) += block;
      if (i != j) precision.block(j * m, i * m, m, m) += block;
    }
    if (k > 4) heartbeat();
  }
}

// With precision L L', the draw is L^-T (L^-1 pull + noise).
Vector Information::draw(Generator& rng, const char* what) const {
  const Index n = pull.size();
  const Matrix lower = cholesky(precision, what);
  Vector value(n);
  rng.fill_normal(value);
  value += solve_lower(lower, pull);
  for (Index j = n - 1; j >= 0; --j) {
    value[j] = (value[j] - dot(lower.col(j).data() + j + 1, value.data() + j + 1, n - j - 1)) /
               lower(j, j);
  }
  return value;
}

Matrix invert_covariance(const Matrix& cov, const char* what) {
  const Index n = cov.rows();
  return outer_square(solve_lower(cholesky(cov, what), Matrix::Identity(n, n)).transpose());
}

}  // namespace tvpkit

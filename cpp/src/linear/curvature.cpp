#include "tvpkit/linear/curvature.hpp"

#include "tvpkit/products.hpp"
#include "tvpkit/vector_math.hpp"

namespace tvpkit {

Curvature::Curvature(Index states) : matrix(Matrix::Zero(states, states)), spread_(states) {
  choose_size<6>();
}

template <int N>
void Curvature::choose_size() {
  if constexpr (N != Eigen::Dynamic) {
    if (matrix.rows() != N) return choose_size<(N > 1 ? N - 1 : Eigen::Dynamic)>();
  }
  undo_update_ = &Curvature::undo_update_sized<N>;
  smooth_ = &Curvature::smooth_sized<N>;
}

// With s = N gain - z (1 / F + gain' N gain) / 2, the step is N -= z s' + s z'.
template <int N>
void Curvature::undo_update_sized(const double* z, const double* gain, double precision) {
  if constexpr (N == Eigen::Dynamic) {
    const Index n = matrix.rows();
    double* spread = spread_.data();
    spread_.setZero();
    add_product(spread_, matrix, VectorView(gain, n));
    add_scaled(spread, -0.5 * (precision + dot(spread, gain, n)), z, n);
    for (Index j = 0; j < n; ++j) {
      double* column = &matrix(0, j);
      const double z_j = z[j];
      const double spread_j = spread[j];
#pragma omp simd
      for (Index i = 0; i < n; ++i) column[i] -= z[i] * spread_j + spread[i] * z_j;
    }
  } else {
    using Column = Eigen::Matrix<double, N, 1>;
    Eigen::Map<Eigen::Matrix<double, N, N>> curvature(matrix.data());
    const Column design(z);
    Column spread = curvature.col(0) * gain[0];
    for (int j = 1; j < N; ++j) spread += curvature.col(j) * gain[j];
    spread -= 0.5 * (precision + spread.dot(Column(gain))) * design;
    for (int j = 0; j < N; ++j) curvature.col(j) -= design * spread[j] + spread * design[j];
  }
}

template <int N>
void Curvature::smooth_sized(const double* filtered, double* out) {
  const Index n = N == Eigen::Dynamic ? matrix.rows() : N;
  if constexpr (N == Eigen::Dynamic) {
    const MatrixView cov(filtered, n, n);
    MatrixSpan smoothed(out, n, n);
    smoothed = cov;
    square_.setZero(n, n);
    add_product(square_, cov, matrix);
    add_symmetric_product(smoothed, square_, cov, -1);
  } else {
    using Column = Eigen::Matrix<double, N, 1>;
    using Square = Eigen::Matrix<double, N, N>;
    const Eigen::Map<const Square> cov(filtered);
    const Eigen::Map<const Square> curvature(matrix.data());
    for (int j = 0; j < N; ++j) {
      Column pulled = curvature.col(0) * cov(0, j);
      for (int l = 1; l < N; ++l) pulled += curvature.col(l) * cov(l, j);
      Column column = cov.col(j);
      for (int l = 0; l < N; ++l) column -= cov.col(l) * pulled[l];
      for (int i = j; i < N; ++i) out[i + j * n] = out[j + i * n] = column[i];
    }
  }
}

}  // namespace tvpkit

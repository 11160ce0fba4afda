#include "tvpkit/linear/covariance.hpp"

#include <algorithm>

#include "tvpkit/cholesky.hpp"

namespace tvpkit {

void Covariance::set_diagonal(const Vector& variances) {
  variances_ = variances;
  sds_ = variances.cwiseSqrt();
  dense_.resize(0, 0);
}

void Covariance::set(const Matrix& covariance, const char* what) {
  set_diagonal(covariance.diagonal());
  if ((covariance.array() != 0).count() == (variances_.array() != 0).count()) return;
  dense_ = covariance;
  // A variable with no variance has a zero row and column, so it can stand in as a unit one.
  const Vector constant = (variances_.array() == 0).cast<double>();
  factor_ = covariance;
  factor_.diagonal() += constant;
  factor_ = cholesky(factor_, what);
  factor_.diagonal() -= constant;
}

void Covariance::draw(Generator& rng, MatrixSpan out) const {
  rng.fill_normal(out);
  if (!is_diagonal()) {
    // By strips of rows, each of which needs only the normals up to its end.
    const Matrix normals = out;
    out.setZero();
    for (Index row = 0; row < out.rows(); row += 8) {
      const Index end = std::min(row + 8, out.rows());
      tvpkit::add_product(out.middleRows(row, end - row), factor_.block(row, 0, end - row, end),
                          normals.topRows(end));
    }
    return;
  }
  const Index n = out.rows();
  for (Index t = 0; t < out.cols(); ++t) {
    double* column = out.data() + t * n;
#pragma omp simd
    for (Index i = 0; i < n; ++i) column[i] *= sds_[i];
  }
}

void Covariance::add_product(const MatrixView& columns, MatrixSpan out) const {
  if (!is_diagonal()) {
    tvpkit::add_product(out, dense_, columns);
    return;
  }
  const Index n = out.rows();
  for (Index t = 0; t < out.cols(); ++t) {
#pragma omp simd
    for (Index i = 0; i < n; ++i) out(i, t) += variances_[i] * columns(i, t);
  }
}

void Covariance::add_to(Matrix& matrix) const {
  const Index n = variances_.size();
  if (is_diagonal()) {
    matrix.diagonal().head(n) += variances_;
  } else {
    matrix.topLeftCorner(n, n) += dense_;
  }
}

}  // namespace tvpkit

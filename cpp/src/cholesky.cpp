#include "tvpkit/cholesky.hpp"

#include <Eigen/Cholesky>

#include "tvpkit/errors.hpp"

namespace tvpkit {

Matrix cholesky(const Matrix& matrix, const char* what) {
  const Eigen::LLT<Matrix> llt(matrix);
  if (llt.info() != Eigen::Success || !llt.matrixLLT().diagonal().allFinite()) {
    throw NumericalError(std::string(what) + " is not positive definite");
  }
  return llt.matrixL();
}

Matrix outer_square(const Matrix& factor) {
  Matrix square = Matrix::Zero(factor.rows(), factor.rows());
  if (factor.size() > 0) square.selfadjointView<Eigen::Lower>().rankUpdate(factor);
  return square.selfadjointView<Eigen::Lower>();
}

}  // namespace tvpkit

// Array types. Time runs along the columns: a C-ordered NumPy array (T, n) is an n x T Matrix.
#pragma once

#include <Eigen/Core>

#include <limits>

namespace tvpkit {

using Eigen::Index;
using Array = Eigen::ArrayXd;
using Vector = Eigen::VectorXd;
using Matrix = Eigen::MatrixXd;
using VectorView = Eigen::Map<const Vector>;
using MatrixView = Eigen::Map<const Matrix>;
using VectorSpan = Eigen::Map<Vector>;
using MatrixSpan = Eigen::Map<Matrix>;

// Eigen's own resize() divides to check for overflow, even where the shape stays.
inline void reshape(Matrix& matrix, Index rows, Index cols) {
  if (matrix.rows() != rows || matrix.cols() != cols) matrix.resize(rows, cols);
}

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
inline constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();
inline constexpr double kHalfLogTwoPi = 0.91893853320467274;

}  // namespace tvpkit

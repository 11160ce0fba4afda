#include "tvpkit/products.hpp"

#include <array>

namespace tvpkit {
namespace {

struct Product {
  double* out;
  Index out_stride;
  const double* a;
  Index a_stride;
  const double* b;  // element (l, j) is at l * b_step + j * b_stride
  Index b_step;
  Index b_stride;
  Index rows;
  Index depth;
  double scale;
};

// Leaves out the first `skipped` rows of the tile.
template <int Rows, int Columns>
EIGEN_ALWAYS_INLINE void add_tile(const Product& p, Index row, Index column, int skipped = 0) {
  using Strip = Eigen::Array<double, Rows, 1>;
  std::array<Strip, Columns> sums;
  for (Strip& sum : sums) sum.setZero();
  const double* a = p.a + row;
  const double* b = p.b + column * p.b_stride;
  for (Index l = 0; l < p.depth; ++l, a += p.a_stride, b += p.b_step) {
    const Strip strip = Eigen::Map<const Strip>(a);
    for (int j = 0; j < Columns; ++j) sums[j] += strip * b[j * p.b_stride];
  }
  for (int j = 0; j < Columns; ++j) {
    double* out = p.out + (column + j) * p.out_stride + row;
    if (skipped == 0) {
      Eigen::Map<Strip>{out} += p.scale * sums[j];
    } else {
      const Strip sum = sums[j];  // NOLINT(performance-*): a copy lets sums stay in registers.
      for (int i = skipped; i < Rows; ++i) out[i] += p.scale * sum[i];
    }
  }
}

template <int Columns>
void add_panel(const Product p, Index row, Index column) {
#ifdef EIGEN_VECTORIZE_AVX
  for (; row + 12 <= p.rows; row += 12) add_tile<12, Columns>(p, row, column);
#endif
  for (; row + 8 <= p.rows; row += 8) add_tile<8, Columns>(p, row, column);
  for (; row + 4 <= p.rows; row += 4) add_tile<4, Columns>(p, row, column);
  if (row + 1 < p.rows && p.rows > 4) {
    return add_tile<4, Columns>(p, p.rows - 4, column, static_cast<int>(row + 4 - p.rows));
  }
  for (; row < p.rows; ++row) add_tile<1, Columns>(p, row, column);
}

void add_panels(MatrixOut& out, const MatrixIn& a, const MatrixIn& b, bool transposed, double scale,
                bool lower_only) {
  eigen_assert(out.rows() == a.rows() && a.cols() == (transposed ? b.cols() : b.rows()) &&
               out.cols() == (transposed ? b.rows() : b.cols()));
  const Product p{out.data(),
                  out.outerStride(),
                  a.data(),
                  a.outerStride(),
                  b.data(),
                  transposed ? b.outerStride() : 1,
                  transposed ? 1 : b.outerStride(),
                  a.rows(),
                  a.cols(),
                  scale};
  if (p.depth == 0) return;
  Index column = 0;
  for (; column + 4 <= out.cols(); column += 4) add_panel<4>(p, lower_only ? column : 0, column);
  for (; column < out.cols(); ++column) add_panel<1>(p, lower_only ? column : 0, column);
}

void mirror_lower_triangle(MatrixOut& out) {
  const Index size = out.cols();
  const Index whole = size / 4 * 4;
  for (Index j = 4; j < whole; j += 4) {
    for (Index i = 0; i < j; i += 4) {
      Eigen::Matrix4d square = out.block<4, 4>(j, i);
      square.transposeInPlace();  // in registers
      out.block<4, 4>(i, j) = square;
    }
  }
  for (Index j = 1; j < size; ++j) {
    for (Index i = j < whole ? j / 4 * 4 : 0; i < j; ++i) out(i, j) = out(j, i);
  }
}

}  // namespace

void add_product(MatrixOut out, const MatrixIn& a, const MatrixIn& b, double scale) {
  add_panels(out, a, b, false, scale, false);
}

void add_product_transposed(MatrixOut out, const MatrixIn& a, const MatrixIn& b, double scale) {
  add_panels(out, a, b, true, scale, false);
}

void add_symmetric_product(MatrixOut out, const MatrixIn& a, const MatrixIn& b, double scale) {
  add_panels(out, a, b, true, scale, true);
  mirror_lower_triangle(out);
}

Matrix product(const MatrixIn& a, const MatrixIn& b) {
  Matrix out = Matrix::Zero(a.rows(), b.cols());
  add_product(out, a, b);
  return out;
}

Matrix product_transposed(const MatrixIn& a, const MatrixIn& b) {
  Matrix out = Matrix::Zero(a.rows(), b.rows());
  add_product_transposed(out, a, b);
  return out;
}

Matrix outer_square(const MatrixIn& factor) {
  Matrix out = Matrix::Zero(factor.rows(), factor.rows());
  add_symmetric_product(out, factor, factor);
  return out;
}

Matrix sandwich(const MatrixIn& map, const MatrixIn& symmetric) {
  Matrix out = Matrix::Zero(map.rows(), map.rows());
  add_symmetric_product(out, product(map, symmetric), map);
  return out;
}

}  // namespace tvpkit

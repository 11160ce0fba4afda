#include "tvpkit/tvp/short_columns.hpp"

#include <algorithm>
#include <type_traits>

#ifdef __AVX2__
#include <immintrin.h>
#endif

namespace tvpkit {
namespace {

// Calls work() with an Eigen column of that many rows, of fixed size if it is at most Most.
template <int Most = 13, class Work>
void with_column(Index rows, const Work& work) {
  if constexpr (Most == 0) {
    work(Vector());
  } else if (rows == Most) {
    work(Eigen::Matrix<double, Most, 1>::Zero().eval());
  } else {
    with_column<Most - 1>(rows, work);
  }
}

EIGEN_ALWAYS_INLINE void transpose_four(const double* from, Index from_stride, double* to,
                                        Index to_stride) {
#ifdef __AVX2__
  // Strides this long defeat the processor's own prefetch.
  for (Index j = 0; j < 4; ++j) {
    _mm_prefetch(reinterpret_cast<const char*>(from + j * from_stride + 12), _MM_HINT_T0);
    _mm_prefetch(reinterpret_cast<const char*>(to + (j + 4) * to_stride), _MM_HINT_T0);
  }
  for (Index i = 0; i < 4; i += 2) {
    const auto halves = [&](Index j) {
      return _mm256_set_m128d(_mm_loadu_pd(from + i + (j + 2) * from_stride),
                              _mm_loadu_pd(from + i + j * from_stride));
    };
    const __m256d even = halves(0);
    const __m256d odd = halves(1);
    _mm256_storeu_pd(to + i * to_stride, _mm256_unpacklo_pd(even, odd));
    _mm256_storeu_pd(to + (i + 1) * to_stride, _mm256_unpackhi_pd(even, odd));
  }
#else
  for (Index i = 0; i < 4; ++i) {
    for (Index j = 0; j < 4; ++j) to[j + i * to_stride] = from[i + j * from_stride];
  }
#endif
}

}  // namespace

void add_dots(Index rows, Index count, Columns a, Columns b, double scale, double* out) {
  with_column(rows, [=](const auto& column) {
    using View = Eigen::Map<const std::decay_t<decltype(column)>>;
    for (Index t = 0; t < count; ++t) {
      out[t] += scale * View(a.data + t * a.stride, rows).dot(View(b.data + t * b.stride, rows));
    }
  });
}

// By squares of four, the last of which overlap. Each band of columns uses its cache lines up.
void write_transposed(const MatrixIn& from, MatrixOut to) {
  constexpr Index kBand = 64;
  const Index rows = from.rows();
  const Index cols = from.cols();
  const Index from_stride = from.outerStride();
  const Index to_stride = to.outerStride();
  const double* in = from.data();
  double* out = to.data();
  if (rows < 4) {
    for (Index i = 0; i < rows; ++i) {
      for (Index j = 0; j < cols; ++j) out[j + i * to_stride] = in[i + j * from_stride];
    }
  } else if (cols < 4) {
    for (Index j = 0; j < cols; ++j) {
      for (Index i = 0; i < rows; ++i) out[j + i * to_stride] = in[i + j * from_stride];
    }
  } else {
    for (Index band = 0; band < cols; band += kBand) {
      for (Index row = 0; row < rows; row += 4) {
        const Index i = std::min(row, rows - 4);
        for (Index column = band; column < std::min(band + kBand, cols); column += 4) {
          const Index j = std::min(column, cols - 4);
          transpose_four(in + i + j * from_stride, from_stride, out + j + i * to_stride, to_stride);
        }
      }
    }
  }
}

}  // namespace tvpkit

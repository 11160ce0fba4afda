#include "tvpkit/tvp/short_columns.hpp"

#include <type_traits>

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

}  // namespace

void add_dots(Index rows, Index count, Columns a, Columns b, double scale, double* out) {
  with_column(rows, [=](const auto& column) {
    using View = Eigen::Map<const std::decay_t<decltype(column)>>;
    for (Index t = 0; t < count; ++t) {
      out[t] += scale * View(a.data + t * a.stride, rows).dot(View(b.data + t * b.stride, rows));
    }
  });
}

void copy_columns(const Matrix& from, double* to, Index stride) {
  with_column(from.rows(), [=, rows = from.rows(), count = from.cols(),
                            data = from.data()](const auto& column) {
    using Column = std::decay_t<decltype(column)>;
    for (Index t = 0; t < count; ++t) {
      Eigen::Map<Column>(to + t * stride, rows) = Eigen::Map<const Column>(data + t * rows, rows);
    }
  });
}

void copy_strided(const double* from, Index from_stride, Index count, double* to, Index to_stride) {
#pragma GCC unroll 4
  for (Index t = 0; t < count; ++t) to[t * to_stride] = from[t * from_stride];
}

}  // namespace tvpkit

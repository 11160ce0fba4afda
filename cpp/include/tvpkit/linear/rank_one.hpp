// The two passes over P in a scalar Kalman update. Several packets of rows go through each at once,
// so that no sum waits for its last term. P is stride x n, and vectors are padded to the stride.
#pragma once

#include <array>
#include <type_traits>

#include "tvpkit/linear/downdate.hpp"

namespace tvpkit {

// Calls work(packets, first row) on bands that cover the rows. `packets` is a constant.
template <int Packets = 5, class Work>
EIGEN_ALWAYS_INLINE void in_bands(Index stride, const Work& work, Index row = 0) {
  for (; row + Packets * kPacket <= stride; row += Packets * kPacket)
    work(std::integral_constant<int, Packets>(), row);
  if constexpr (Packets > 1) in_bands<Packets - 1>(stride, work, row);
}

// out = P z
EIGEN_ALWAYS_INLINE void project(const Matrix& cov, const double* z, double* out) {
  in_bands(cov.rows(),
           [=, p = cov.data(), stride = cov.rows(), n = cov.cols()](auto packets, Index row) {
             std::array<Packet, packets> sums;
             for (Packet& sum : sums) sum.setZero();
             for (Index j = 0; j < n; ++j) {
               const double* column = p + j * stride + row;
               for (int i = 0; i < packets; ++i) sums[i] += ConstSlot(column + i * kPacket) * z[j];
             }
             for (int i = 0; i < packets; ++i) Slot(out + row + i * kPacket) = sums[i];
           });
}

// P -= (scale v) (scale v)', which leaves it exactly symmetric.
EIGEN_ALWAYS_INLINE void subtract_square(Matrix& cov, const double* v, double scale) {
  in_bands(cov.rows(),
           [=, p = cov.data(), stride = cov.rows(), n = cov.cols()](auto packets, Index row) {
             std::array<Packet, packets> held;
             for (int i = 0; i < packets; ++i) held[i] = ConstSlot(v + row + i * kPacket) * scale;
             for (Index j = 0; j < n; ++j) {
               double* column = p + j * stride + row;
               const double weight = v[j] * scale;
               for (int i = 0; i < packets; ++i) Slot(column + i * kPacket) -= held[i] * weight;
             }
           });
}

}  // namespace tvpkit

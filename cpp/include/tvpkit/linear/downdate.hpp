// The kernel that dominates a sweep: the Kalman covariance update, fused with the product that
// the next period needs, so that the covariance passes through the registers once a period.
#pragma once

#include <array>

#include "tvpkit/types.hpp"

namespace tvpkit {

inline constexpr Index kPacket = 4;
using Packet = Eigen::Array<double, kPacket, 1>;
using Slot = Eigen::Map<Packet>;
using ConstSlot = Eigen::Map<const Packet>;
inline Index padded(Index rows) { return (rows + kPacket - 1) / kPacket * kPacket; }

// All matrices have `stride` rows, a multiple of kPacket, and are zero below row n.
struct Downdate {
  double* covariance;  // P, n x n, with n = groups * group_size
  double* projected;   // receives P (I (x) x), n x groups
  const double* x;     // (group_size)
  Index stride;
  Index groups;
  Index group_size;
  const double* drift = nullptr;  // Q, laid out as P, to add to it; optional
};

namespace detail {

// Rows [row, row + Tiles * kPacket) of P -= G G', with those rows of G held in registers.
template <int Rank, int Tiles, bool WithDrift>
EIGEN_ALWAYS_INLINE void downdate_rows(const Downdate& job, const double* gain, Index row) {
  const Index stride = job.stride;
  const Index group_size = job.group_size;
  const double* x = job.x;
  std::array<std::array<Packet, Tiles>, Rank> held;
  for (int r = 0; r < Rank; ++r) {
    for (int i = 0; i < Tiles; ++i) {
      held[r][i] = ConstSlot(gain + r * stride + row + i * kPacket);
    }
  }
  double* column = job.covariance + row;
  for (Index group = 0; group < job.groups; ++group) {
    std::array<Packet, Tiles> sum;
    for (int i = 0; i < Tiles; ++i) sum[i].setZero();
    for (Index j = 0; j < group_size; ++j, column += stride, ++gain) {
      std::array<double, Rank> weight{};
      for (int r = 0; r < Rank; ++r) weight[r] = gain[r * stride];
      const double regressor = x[j];
      for (int i = 0; i < Tiles; ++i) {
        Packet p = Slot(column + i * kPacket);
        if (WithDrift) p += ConstSlot(job.drift + (column - job.covariance) + i * kPacket);
        for (int r = 0; r < Rank; ++r) p -= held[r][i] * weight[r];
        Slot(column + i * kPacket) = p;
        sum[i] += p * regressor;
      }
    }
    for (int i = 0; i < Tiles; ++i) {
      Slot(job.projected + group * stride + row + i * kPacket) = sum[i];
    }
  }
}

template <int Rank, bool WithDrift>
void downdate(const Downdate job, const double* gain) {
  constexpr int kTiles = Rank <= 2 ? 3 : 2;
  Index row = 0;
  for (; row + kTiles * kPacket <= job.stride; row += kTiles * kPacket) {
    downdate_rows<Rank, kTiles, WithDrift>(job, gain, row);
  }
  for (; row < job.stride; row += kPacket) downdate_rows<Rank, 1, WithDrift>(job, gain, row);
}

template <int Rank>
EIGEN_ALWAYS_INLINE void last_downdate(const Downdate& job, const double* gain) {
  if (job.drift != nullptr) return downdate<Rank, true>(job, gain);
  downdate<Rank, false>(job, gain);
}

}  // namespace detail

// P += Q - G G' for the n x rank matrix G, then projected = P (I (x) x). P stays exactly symmetric.
EIGEN_ALWAYS_INLINE void downdate(const Downdate& job, const double* gain, Index rank) {
  for (; rank > 4; rank -= 4, gain += 4 * job.stride) detail::downdate<4, false>(job, gain);
  switch (rank) {
    case 1:
      return detail::last_downdate<1>(job, gain);
    case 2:
      return detail::last_downdate<2>(job, gain);
    case 3:
      return detail::last_downdate<3>(job, gain);
    default:
      return detail::last_downdate<4>(job, gain);
  }
}

}  // namespace tvpkit

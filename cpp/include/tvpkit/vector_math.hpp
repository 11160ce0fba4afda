// Branch-free arithmetic that the compiler can vectorise inside any loop.
#pragma once

#include <cstdint>
#include <cstring>

#include "tvpkit/types.hpp"

namespace tvpkit {

template <class To, class From>
inline To bit_cast(From from) {
  To to;
  std::memcpy(&to, &from, sizeof(To));
  return to;
}

// exp(x) to two units in the last place for x from -708 to 709, and NaN for NaN.
EIGEN_ALWAYS_INLINE double unchecked_exp(double x) {
  // x = n log 2 + r with |r| <= log(2) / 2. Adding 1.5 * 2^52 leaves n in the low bits.
  constexpr double kRound = 0x1.8p52;
  const double shifted = x * 1.4426950408889634 + kRound;
  const double n = shifted - kRound;
  const double r = (x - n * 0x1.62e42fee00000p-1) - n * 0x1.a39ef35793c76p-33;
  const double r2 = r * r;
  const double r4 = r2 * r2;
  // Taylor terms 2 to 12 over r^2, grouped to shorten the dependency chain.
  const double low = (1.0 / 2 + r * (1.0 / 6)) + r2 * (1.0 / 24 + r * (1.0 / 120));
  const double middle = (1.0 / 720 + r * (1.0 / 5040)) + r2 * (1.0 / 40320 + r * (1.0 / 362880));
  const double high = (1.0 / 3628800 + r * (1.0 / 39916800)) + r2 * (1.0 / 479001600);
  const double series = 1 + (r + r2 * (low + r4 * (middle + r4 * high)));
  return series * bit_cast<double>((bit_cast<std::uint64_t>(shifted) + 1023) << 52);
}

// The same, with 0 below that range and infinity above it.
EIGEN_ALWAYS_INLINE double inline_exp(double x) {
  const double value = unchecked_exp(x);
  const double floored = x < -708 ? 0.0 : value;
  return x > 709 ? kInfinity : floored;
}

// log(x) for a normal positive x, to two units in the last place; minus infinity for 0.
EIGEN_ALWAYS_INLINE double inline_log(double x) {
  // x = 2^n m with m in [sqrt(1/2), sqrt(2)), and log m = 2 atanh(s) for s = (m - 1) / (m + 1).
  constexpr std::uint64_t kRootHalf = 0x3fe6a09e667f3bcdU;
  const std::uint64_t shifted = bit_cast<std::uint64_t>(x) + (0x3ff0000000000000U - kRootHalf);
  const double n = bit_cast<double>((shifted >> 52) | 0x4330000000000000U) - (0x1p52 + 1023);
  const auto m = bit_cast<double>((shifted & 0x000fffffffffffffU) + kRootHalf);
  const double s = (m - 1) / (m + 1);
  const double s2 = s * s;
  const double s4 = s2 * s2;
  const double s8 = s4 * s4;
  const double low = (2.0 / 3 + s2 * (2.0 / 5)) + s4 * (2.0 / 7 + s2 * (2.0 / 9));
  const double high = (2.0 / 11 + s2 * (2.0 / 13)) + s4 * (2.0 / 15 + s2 * (2.0 / 17));
  const double value =
      n * 0.6931471805599453 + (2 * s + s * s2 * (low + s8 * (high + s8 * (2.0 / 19))));
  return x == 0 ? -kInfinity : value;
}

inline double dot(const double* a, const double* b, Index n) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (Index i = 0; i < n; ++i) sum += a[i] * b[i];
  return sum;
}

// y += scale * x
inline void add_scaled(double* y, double scale, const double* x, Index n) {
#pragma omp simd
  for (Index i = 0; i < n; ++i) y[i] += scale * x[i];
}

}  // namespace tvpkit

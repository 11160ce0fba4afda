// Branch-free arithmetic that the compiler can vectorise inside any loop.
#pragma once

#include <array>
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
  // x = n log 2 + r with |r| <= log(2) / 2. The sum leaves n, biased, in its low bits.
  constexpr double kRound = 0x1.8p52 + 1023;
  const double shifted = x * 1.4426950408889634 + kRound;
  const double n = shifted - kRound;
  const double r = (x - n * 0x1.62e42fee00000p-1) - n * 0x1.a39ef35793c76p-33;
  const double r2 = r * r;
  // A Chebyshev fit to (exp(r) - 1 - r) / r^2, in two halves to shorten the dependency chain.
  const double even = 0.5000000000000001 +
                      r2 * (0.04166666666662416 +
                            r2 * (0.0013888888917199863 +
                                  r2 * (2.4801521317484083e-05 + r2 * 2.7620078203806394e-07)));
  const double odd = 0.16666666666666669 +
                     r2 * (0.008333333333330063 +
                           r2 * (0.00019841269863042963 +
                                 r2 * (2.7557268476553695e-06 + r2 * 2.5100377619606372e-08)));
  const double series = 1 + (r + r2 * (even + r * odd));
  return series * bit_cast<double>(bit_cast<std::uint64_t>(shifted) << 52);
}

// The same, with 0 below -708.8 and infinity above 709.5: there 2^n is itself 0 or infinite.
EIGEN_ALWAYS_INLINE double inline_exp(double x) {
  // Choosing afterwards keeps the comparisons out of the long chain of the series.
  const double value = unchecked_exp(x);
  const double above = x > 710 ? kInfinity : value;
  return x < -709 ? 0 : above;
}

// log(x) for a normal positive x, to two units in the last place.
EIGEN_ALWAYS_INLINE double positive_log(double x) {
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
  return n * 0.6931471805599453 + (2 * s + s * s2 * (low + s8 * (high + s8 * (2.0 / 19))));
}

// The same, with minus infinity for 0.
EIGEN_ALWAYS_INLINE double inline_log(double x) {
  const double value = positive_log(x);
  return x == 0 ? -kInfinity : value;
}

// term(0) + ... + term(count - 1), in enough running sums that none waits for another.
template <class Term>
EIGEN_ALWAYS_INLINE double sum_over(Index count, const Term& term) {
  constexpr Index kSums = 16;
  std::array<double, kSums> sums{};
  Index i = 0;
  for (; i + kSums <= count; i += kSums) {
#pragma omp simd
    for (Index s = 0; s < kSums; ++s) sums[s] += term(i + s);
  }
  double sum = 0;
  for (; i < count; ++i) sum += term(i);
  for (Index s = 0; s < 4; ++s) sum += (sums[s] + sums[s + 4]) + (sums[s + 8] + sums[s + 12]);
  return sum;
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

// The random number generator: four interleaved xoshiro256++ streams (Blackman and Vigna 2021).
#pragma once

#include <array>
#include <cmath>
#include <cstdint>

#include "tvpkit/types.hpp"
#include "tvpkit/vector_math.hpp"

namespace tvpkit {

// A node in a tree of independent streams. Work that is keyed by its position (chain, sweep,
// period) gives the same bits on any number of threads and after a restart.
struct Seed {
  std::array<std::uint64_t, 4> words{};
  [[nodiscard]] Seed child(Index index) const;
};

class Generator {
 public:
  explicit Generator(const Seed& seed);

  std::uint64_t bits() {
    if (used_ == kBuffered) refill();
    return buffer_[used_++];
  }
  // On the open interval (0, 1).
  double uniform() { return to_uniform(bits()); }
  // Uniform on 0, ..., count - 1.
  Index below(Index count) { return static_cast<Index>(uniform() * static_cast<double>(count)); }
  double exponential() { return -std::log(uniform()); }
  double normal() {
    double value = 0;
    fill_normal(&value, 1);
    return value;
  }
  // True with probability min(1, exp(log_ratio)); false for NaN.
  bool accept(double log_ratio) { return log_ratio >= 0 || exponential() > -log_ratio; }

  void fill_uniform(double* out, Index count);
  void fill_exponential(double* out, Index count);
  void fill_normal(double* out, Index count);
  template <class Dense>
  void fill_normal(Dense& out) {
    fill_normal(out.data(), out.size());
  }

 private:
  static constexpr int kLanes = 4;
  static constexpr int kBuffered = 256;

  static double to_uniform(std::uint64_t word);
  void refill();
  template <class Table>
  void fill_from(const Table& ziggurat, double* out, Index count);

  std::array<std::array<std::uint64_t, kLanes>, 4> state_{};
  std::array<std::uint64_t, kBuffered> buffer_{};
  Index used_ = kBuffered;
};

inline double Generator::to_uniform(std::uint64_t word) {
  // 52 bits fill the mantissa of a number in [1, 2); the half step keeps 0 and 1 out.
  return bit_cast<double>((word >> 12) | 0x3ff0000000000000U) - (1 - 0x1p-53);
}

}  // namespace tvpkit

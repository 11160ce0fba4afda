#include "tvpkit/random/generator.hpp"

#include <algorithm>

#ifdef __AVX2__
#include <immintrin.h>
#endif

namespace tvpkit {
namespace {

constexpr std::uint64_t kGoldenGamma = 0x9e3779b97f4a7c15U;

// The SplitMix64 finaliser: a bijection that spreads every input bit over the output.
std::uint64_t scramble(std::uint64_t z) {
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
  z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
  return z ^ (z >> 31);
}

// Marsaglia and Tsang's (2000) ziggurat: 256 layers of equal area under exp(-x^2 / 2).
// Layer i has half-width edge[i], and lies wholly under the curve for |x| < edge[i + 1].
struct Ziggurat {
  static constexpr int kLayers = 256;
  static constexpr double kTailStart = 3.6541528853610088;
  std::array<double, kLayers + 1> edge{};
  std::array<double, kLayers + 1> height{};

  Ziggurat() noexcept {
    height[1] = std::exp(-0.5 * kTailStart * kTailStart);
    const double tail = std::sqrt(std::acos(0.0)) * std::erfc(kTailStart / std::sqrt(2.0));
    const double area = kTailStart * height[1] + tail;
    edge[0] = area / height[1];
    edge[1] = kTailStart;
    for (int i = 2; i < kLayers; ++i) {
      height[i] = height[i - 1] + area / edge[i - 1];
      edge[i] = std::sqrt(-2 * std::log(height[i]));
    }
    height[kLayers] = 1;
  }

  static std::uint64_t layer(std::uint64_t word) { return word & (kLayers - 1); }
  // Uniform across the layer, from the top 52 bits: [2, 4) less 3.
  [[nodiscard]] double point(std::uint64_t word) const {
    return (bit_cast<double>((word >> 12) | 0x4000000000000000U) - 3) * edge[layer(word)];
  }
  [[nodiscard]] bool in_core(std::uint64_t word, double x) const {
    return std::abs(x) < edge[layer(word) + 1];
  }
#ifdef __AVX2__
  // point() and in_core() for four words at once. One load brings both edges of a layer.
  bool four_in_core(const std::uint64_t* words, double* out) const {
    const auto edges = [&](int i) { return _mm_loadu_pd(&edge[layer(words[i])]); };
    const __m256d even = _mm256_set_m128d(edges(2), edges(0));
    const __m256d odd = _mm256_set_m128d(edges(3), edges(1));
    const __m256i top =
        _mm256_srli_epi64(_mm256_loadu_si256(reinterpret_cast<const __m256i*>(words)), 12);
    const __m256d across =
        _mm256_sub_pd(_mm256_or_pd(_mm256_castsi256_pd(top), _mm256_set1_pd(2)), _mm256_set1_pd(3));
    const __m256d x = _mm256_mul_pd(across, _mm256_unpacklo_pd(even, odd));
    _mm256_storeu_pd(out, x);
    const __m256d size = _mm256_andnot_pd(_mm256_set1_pd(-0.0), x);
    return _mm256_movemask_pd(_mm256_cmp_pd(size, _mm256_unpackhi_pd(even, odd), _CMP_LT_OQ)) == 15;
  }
#endif
};

const Ziggurat kZiggurat;

}  // namespace

Seed Seed::child(Index index) const {
  Seed out;
  std::uint64_t carry = scramble(static_cast<std::uint64_t>(index) + kGoldenGamma);
  for (const std::uint64_t word : words) carry = scramble(carry + word + kGoldenGamma);
  for (std::size_t i = 0; i < words.size(); ++i) {
    carry = scramble(carry + words[i] + kGoldenGamma);
    out.words[i] = carry;
  }
  return out;
}

Generator::Generator(const Seed& seed) {
  for (int lane = 0; lane < kLanes; ++lane) {
    const Seed stream = seed.child(-1 - lane);
    for (int word = 0; word < 4; ++word) state_[word][lane] = stream.words[word];
  }
}

void Generator::refill() {
#ifdef __AVX2__
  const auto row = [](std::uint64_t* words) { return reinterpret_cast<__m256i*>(words); };
  const auto rotate = [](__m256i x, int by) {
    return _mm256_or_si256(_mm256_slli_epi64(x, by), _mm256_srli_epi64(x, 64 - by));
  };
  __m256i s0 = _mm256_loadu_si256(row(state_[0].data()));
  __m256i s1 = _mm256_loadu_si256(row(state_[1].data()));
  __m256i s2 = _mm256_loadu_si256(row(state_[2].data()));
  __m256i s3 = _mm256_loadu_si256(row(state_[3].data()));
  for (int i = 0; i < kBuffered; i += kLanes) {
    _mm256_storeu_si256(row(&buffer_[i]),
                        _mm256_add_epi64(rotate(_mm256_add_epi64(s0, s3), 23), s0));
    const __m256i shifted = _mm256_slli_epi64(s1, 17);
    s2 = _mm256_xor_si256(s2, s0);
    s3 = _mm256_xor_si256(s3, s1);
    s1 = _mm256_xor_si256(s1, s2);
    s0 = _mm256_xor_si256(s0, s3);
    s2 = _mm256_xor_si256(s2, shifted);
    s3 = rotate(s3, 45);
  }
  _mm256_storeu_si256(row(state_[0].data()), s0);
  _mm256_storeu_si256(row(state_[1].data()), s1);
  _mm256_storeu_si256(row(state_[2].data()), s2);
  _mm256_storeu_si256(row(state_[3].data()), s3);
#else
  const auto rotate_left = [](std::uint64_t x, int by) { return (x << by) | (x >> (64 - by)); };
  auto s = state_;
  for (int i = 0; i < kBuffered; i += kLanes) {
#pragma omp simd
    for (int lane = 0; lane < kLanes; ++lane) {
      buffer_[i + lane] = rotate_left(s[0][lane] + s[3][lane], 23) + s[0][lane];
      const std::uint64_t shifted = s[1][lane] << 17;
      s[2][lane] ^= s[0][lane];
      s[3][lane] ^= s[1][lane];
      s[1][lane] ^= s[2][lane];
      s[0][lane] ^= s[3][lane];
      s[2][lane] ^= shifted;
      s[3][lane] = rotate_left(s[3][lane], 45);
    }
  }
  state_ = s;
#endif
  used_ = 0;
}

void Generator::fill_uniform(double* out, Index count) {
  while (count > 0) {
    if (used_ == kBuffered) refill();
    const Index batch = std::min(count, kBuffered - used_);
    for (Index i = 0; i < batch; ++i) out[i] = to_uniform(buffer_[used_ + i]);
    used_ += batch;
    out += batch;
    count -= batch;
  }
}

void Generator::fill_exponential(double* out, Index count) {
  fill_uniform(out, count);
#pragma omp simd
  for (Index i = 0; i < count; ++i) out[i] = -inline_log(out[i]);
}

void Generator::fill_normal(double* out, Index count) {
  while (count > 0) {
    if (used_ == kBuffered) refill();
    const Index batch = std::min(count, kBuffered - used_);
    const std::uint64_t* words = &buffer_[used_];
    Index done = 0;
#ifdef __AVX2__
    while (done + 4 <= batch && kZiggurat.four_in_core(words + done, out + done)) done += 4;
#endif
    for (; done < batch; ++done) {
      out[done] = kZiggurat.point(words[done]);
      if (!kZiggurat.in_core(words[done], out[done])) break;
    }
    used_ += done;
    if (done < batch) out[done++] = normal_outside_core(bits());
    out += done;
    count -= done;
  }
}

double Generator::normal_outside_core(std::uint64_t word) {
  for (;; word = bits()) {
    const double x = kZiggurat.point(word);
    if (kZiggurat.in_core(word, x)) return x;
    const std::uint64_t layer = Ziggurat::layer(word);
    if (layer == 0) {
      double excess = exponential() / Ziggurat::kTailStart;
      while (2 * exponential() < excess * excess) excess = exponential() / Ziggurat::kTailStart;
      return std::copysign(Ziggurat::kTailStart + excess, x);
    }
    const double bottom = kZiggurat.height[layer];
    const double y = bottom + uniform() * (kZiggurat.height[layer + 1] - bottom);
    if (y < inline_exp(-0.5 * x * x)) return x;
  }
}

}  // namespace tvpkit

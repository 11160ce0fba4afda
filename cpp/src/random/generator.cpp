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

// The right half of a density, scaled to a peak of 1. kTailStart makes the top layer end there.
struct NormalCurve {
  static constexpr bool kSymmetric = true;
  static constexpr int kLayers = 256;
  static constexpr double kTailStart = 3.6541528853610088;
  static double log_height(double x) { return -0.5 * x * x; }
  static double at_height(double height) { return std::sqrt(-2 * std::log(height)); }
  static double tail_area() {
    return std::sqrt(std::acos(0.0)) * std::erfc(kTailStart / std::sqrt(2.0));
  }
  static double draw_excess(Generator& rng) {
    double excess = rng.exponential() / kTailStart;
    while (2 * rng.exponential() < excess * excess) excess = rng.exponential() / kTailStart;
    return excess;
  }
};

struct ExponentialCurve {
  static constexpr bool kSymmetric = false;
  static constexpr int kLayers = 1024;
  static constexpr double kTailStart = 9.256164544265543;
  static double log_height(double x) { return -x; }
  static double at_height(double height) { return -std::log(height); }
  static double tail_area() { return std::exp(-kTailStart); }
  static double draw_excess(Generator& rng) { return rng.exponential(); }
};

// Marsaglia and Tsang's (2000) ziggurat: layers of equal area under a curve.
// Layer i reaches to edge[i], and lies wholly under the curve for |x| < edge[i + 1].
template <class Curve>
struct Ziggurat {
  // A word's top 52 bits make a number in [2, 4) less 3, or one in [1, 2) less 1.
  static constexpr double kLowest = Curve::kSymmetric ? 2 : 1;
  static constexpr double kOrigin = Curve::kSymmetric ? 3 : 1;
  std::array<double, Curve::kLayers + 1> edge{};
  std::array<double, Curve::kLayers + 1> height{};

  Ziggurat() noexcept {
    height[1] = std::exp(Curve::log_height(Curve::kTailStart));
    const double area = Curve::kTailStart * height[1] + Curve::tail_area();
    edge[0] = area / height[1];
    edge[1] = Curve::kTailStart;
    for (int i = 2; i < Curve::kLayers; ++i) {
      height[i] = height[i - 1] + area / edge[i - 1];
      edge[i] = Curve::at_height(height[i]);
    }
    height[Curve::kLayers] = 1;
  }

  static std::uint64_t layer(std::uint64_t word) { return word & (Curve::kLayers - 1); }
  [[nodiscard]] double point(std::uint64_t word) const {
    const auto across = bit_cast<double>((word >> 12) | bit_cast<std::uint64_t>(kLowest));
    return (across - kOrigin) * edge[layer(word)];
  }
  [[nodiscard]] bool in_core(std::uint64_t word, double x) const {
    return std::abs(x) < edge[layer(word) + 1];
  }

  // Turns words into draws until one falls outside its layer's core, and returns how many did not.
  Index take_core(const std::uint64_t* words, Index count, double* out) const {
    Index done = 0;
#ifdef __AVX2__
    for (; done + 4 <= count; done += 4) {
      // One load brings both edges of a layer.
      const auto edges = [&](int i) { return _mm_loadu_pd(&edge[layer(words[done + i])]); };
      const __m256d even = _mm256_set_m128d(edges(2), edges(0));
      const __m256d odd = _mm256_set_m128d(edges(3), edges(1));
      const __m256i top =
          _mm256_srli_epi64(_mm256_loadu_si256(reinterpret_cast<const __m256i*>(words + done)), 12);
      const __m256d across = _mm256_or_pd(_mm256_castsi256_pd(top), _mm256_set1_pd(kLowest));
      const __m256d x = _mm256_mul_pd(_mm256_sub_pd(across, _mm256_set1_pd(kOrigin)),
                                      _mm256_unpacklo_pd(even, odd));
      _mm256_storeu_pd(out + done, x);
      const __m256d size = Curve::kSymmetric ? _mm256_andnot_pd(_mm256_set1_pd(-0.0), x) : x;
      const int outside =
          _mm256_movemask_pd(_mm256_cmp_pd(size, _mm256_unpackhi_pd(even, odd), _CMP_GE_OQ));
      if (outside != 0) return done + _tzcnt_u32(outside);
    }
#endif
    for (; done < count; ++done) {
      out[done] = point(words[done]);
      if (!in_core(words[done], out[done])) break;
    }
    return done;
  }

  double draw(Generator& rng) const {
    for (;;) {
      const std::uint64_t word = rng.bits();
      const double x = point(word);
      if (in_core(word, x)) return x;
      const std::uint64_t i = layer(word);
      if (i == 0) return std::copysign(Curve::kTailStart + Curve::draw_excess(rng), x);
      const double y = height[i] + rng.uniform() * (height[i + 1] - height[i]);
      if (y < unchecked_exp(Curve::log_height(x))) return x;
    }
  }
};

const Ziggurat<NormalCurve> kNormals;
const Ziggurat<ExponentialCurve> kExponentials;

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

template <class Table>
void Generator::fill_from(const Table& ziggurat, double* out, Index count) {
  while (count > 0) {
    if (used_ == kBuffered) refill();
    const Index batch = std::min(count, kBuffered - used_);
    Index done = ziggurat.take_core(&buffer_[used_], batch, out);
    used_ += done;
    if (done < batch) out[done++] = ziggurat.draw(*this);
    out += done;
    count -= done;
  }
}

void Generator::fill_exponential(double* out, Index count) { fill_from(kExponentials, out, count); }

void Generator::fill_normal(double* out, Index count) { fill_from(kNormals, out, count); }

}  // namespace tvpkit

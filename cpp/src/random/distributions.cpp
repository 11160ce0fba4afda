#include "tvpkit/random/distributions.hpp"

#include <algorithm>

#include "tvpkit/cholesky.hpp"
#include "tvpkit/errors.hpp"

namespace tvpkit {

// Marsaglia and Tsang (2000), with Gamma(a) = Gamma(a + 1) U^(1/a) below shape 1.
double draw_gamma(Generator& rng, double shape) {
  require(shape > 0 && shape < kInfinity, "a gamma shape must be positive and finite");
  const double boost = shape < 1 ? std::exp(-rng.exponential() / shape) : 1;
  const double d = (shape < 1 ? shape + 1 : shape) - 1.0 / 3;
  const double c = 1 / std::sqrt(9 * d);
  for (;;) {
    const double z = rng.normal();
    const double root = 1 + c * z;
    if (root <= 0) continue;
    const double v = root * root * root;
    const double u = rng.uniform();
    const double z2 = z * z;
    if (u < 1 - 0.0331 * z2 * z2 || std::log(u) < 0.5 * z2 + d * (1 - v + std::log(v))) {
      return boost * d * v;
    }
  }
}

// Large counts are split at an arrival time, which is gamma (Knuth 1997, section 3.4.1).
double draw_poisson(Generator& rng, double rate) {
  double count = 0;
  while (rate > 20) {
    const double arrivals = std::floor(0.875 * rate);
    const double time = draw_gamma(rng, arrivals);
    if (time > rate) return count + draw_binomial(rng, arrivals - 1, rate / time);
    count += arrivals;
    rate -= time;
  }
  const double limit = std::exp(-rate);
  double product = rng.uniform();
  for (; product > limit; ++count) product *= rng.uniform();
  return count;
}

// Many trials are split at their median uniform, which is beta.
double draw_binomial(Generator& rng, double trials, double probability) {
  double count = 0;
  while (trials > 30) {
    const double rank = std::floor(trials / 2) + 1;
    const double below = draw_gamma(rng, rank);
    const double median = below / (below + draw_gamma(rng, trials + 1 - rank));
    if (median >= probability) {
      trials = rank - 1;
      probability /= median;
    } else {
      count += rank;
      trials -= rank;
      probability = (probability - median) / (1 - median);
    }
  }
  for (int i = 0; i < static_cast<int>(trials); ++i) count += rng.uniform() < probability ? 1 : 0;
  return count;
}

Index draw_index(Generator& rng, const double* weights, Index count, double sum) {
  double rest = sum * rng.uniform();
  Index i = 0;
  for (; i + 8 < count; i += 8) {
    const double block = Eigen::Map<const Eigen::Array<double, 8, 1>>(weights + i).sum();
    if (rest < block) break;
    rest -= block;
  }
  for (; i + 1 < count && rest >= weights[i]; ++i) rest -= weights[i];
  while (i > 0 && weights[i] == 0) --i;  // rounding can carry the search past the last weight
  return i;
}

void InverseGamma::update(Generator& rng, Index count, double sum_of_squares,
                          double& variance) const {
  const double proposal =
      (rate + 0.5 * sum_of_squares) / draw_gamma(rng, shape + 0.5 * static_cast<double>(count));
  if (!(proposal < kInfinity)) throw NumericalError("the draw of a variance is not finite");
  if (proposal < upper) variance = proposal;
}

double InverseGamma::dispersed(Generator& rng) const {
  return std::min(rate / shape * std::exp(rng.normal()), 0.5 * upper);
}

// Bartlett: U U' is Wishart(degrees, I) for an upper-triangular U with normals above a chi
// diagonal. With scale = L L', the draw is F F' for the lower-triangular F = L U'^-1.
void draw_inverse_wishart_factor(Generator& rng, double degrees, Matrix& factor) {
  const Index n = factor.rows();
  Vector below(n);
  for (Index j = n - 1; j >= 0; --j) {
    rng.fill_normal(below.data() + j + 1, n - j - 1);
    for (Index i = j + 1; i < n; ++i) add_scaled(&factor(i, j), -below[i], &factor(i, i), n - i);
    factor.col(j) /=
        std::sqrt(2 * draw_gamma(rng, 0.5 * (degrees - static_cast<double>(n - 1 - j))));
  }
}

Matrix draw_inverse_wishart(Generator& rng, double degrees, const Matrix& scale) {
  Matrix factor = cholesky(scale, "the scale of an inverse-Wishart distribution");
  draw_inverse_wishart_factor(rng, degrees, factor);
  return outer_square(factor);
}

}  // namespace tvpkit
